/**
 * A reference prediction table, after Chen and Baer ("Effective Hardware-Based Data Prefetching for High-Performance
 * Processors", 1995). Each memory instruction has an entry with its last address and its stride. A two-bit confidence
 * stands in for their four states, and there is no look-ahead program counter: `distance` says how far to run ahead.
 */
import { definePlugin, integer, type ValuesOf } from '../../kernel/index.js';
import { type Address, type Lookup, type Prefetcher, PREFETCHER, type PrefetchPort } from '../contracts/index.js';

const MAX_CONFIDENCE = 3;

const parameters = {
  entries: integer({
    default: 256,
    min: 1,
    max: 1 << 16,
    powerOfTwo: true,
    unit: 'instructions',
    description: 'Size of the direct-mapped table, which the pc indexes',
  }),
  degree: integer({ default: 2, min: 1, max: 64, unit: 'strides', description: 'How many addresses to ask for' }),
  distance: integer({
    default: 1,
    min: 1,
    max: 1024,
    unit: 'strides',
    description: 'How far ahead the first of them is; a stride shorter than a line counts as a line',
  }),
};

class Entry {
  valid = false;
  pc: Address = 0;
  address: Address = 0;
  stride = 0;
  confidence = 0;
}

class StridePrefetcher implements Prefetcher {
  private readonly table: readonly Entry[];
  private readonly degree: number;
  private readonly distance: number;

  constructor({ entries, degree, distance }: ValuesOf<typeof parameters>) {
    this.table = Array.from({ length: entries }, () => new Entry());
    this.degree = degree;
    this.distance = distance;
  }

  observe(address: Address, pc: Address, _lookup: Lookup, cache: PrefetchPort): void {
    // Instructions are two bytes apart at the least.
    const entry = this.table[(pc >>> 1) & (this.table.length - 1)];
    const stride = (address - entry.address) | 0;
    entry.address = address;
    if (!entry.valid || entry.pc !== pc) {
      entry.valid = true;
      entry.pc = pc;
      entry.stride = entry.confidence = 0;
    } else if (stride === 0) {
      // A load that is replayed, or waits on one location, says nothing about its stride.
    } else if (stride === entry.stride) {
      entry.confidence = Math.min(entry.confidence + 1, MAX_CONFIDENCE);
      this.runAhead(address, stride, cache);
    } else if (entry.confidence > 0) {
      entry.confidence--;
    } else {
      entry.stride = stride;
    }
  }

  private runAhead(address: Address, stride: number, cache: PrefetchPort): void {
    const step = stride > 0 ? Math.max(stride, cache.lineBytes) : Math.min(stride, -cache.lineBytes);
    for (let ahead = this.distance; ahead < this.distance + this.degree; ahead++) {
      cache.prefetch((address + Math.imul(ahead, step)) | 0);
    }
  }
}

export const stride = definePlugin({
  kind: PREFETCHER,
  name: 'stride',
  summary: 'Learns the distance between the addresses of each load or store, and prefetches along it',
  parameters,
  create: (values) => new StridePrefetcher(values),
});
