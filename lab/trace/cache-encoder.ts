/** Encodes `CacheAccess` straight into a buffer, since a program may miss about as often as it retires. */
import type { Address } from '../../plugins/contracts/instruction.js';
import type { CacheAccess } from '../../plugins/contracts/memory-level.js';
import { Tag } from './format.js';
import type { RecordBuffer } from './record-buffer.js';
import { field, frame, FRAME_BYTES, zigzag } from './wire.js';

const MAX_BYTES = 64;

enum Field {
  CycleDelta = 1 << 3,
  Cache = 2 << 3,
  Access = 3 << 3,
  AddressDelta = 4 << 3,
  PcDelta = 5 << 3,
  Hit = 6 << 3,
}

export class CacheEncoder {
  private readonly caches = new Map<string, { readonly number: number; address: Address; pc: Address }>();
  private cycle = 0;

  constructor(private readonly out: RecordBuffer) {}

  encode({ cache: name, kind, address, pc, hit }: CacheAccess, cycle: number): void {
    const { out, caches } = this;
    const cycleDelta = cycle - this.cycle;
    this.cycle = cycle;
    const last = caches.get(name);
    if (last === undefined) {
      const cache = caches.size;
      caches.set(name, { number: cache, address, pc });
      return out.write({
        cacheAccess: { cycleDelta, cache, access: kind, addressDelta: address >>> 0, pcDelta: pc >>> 0, hit, name },
      });
    }
    const { bytes } = out;
    const start = out.reserve(MAX_BYTES);
    let at = field(bytes, start + FRAME_BYTES, Field.CycleDelta, cycleDelta);
    at = field(bytes, at, Field.Cache, last.number);
    at = field(bytes, at, Field.Access, kind);
    at = field(bytes, at, Field.AddressDelta, zigzag((address >>> 0) - (last.address >>> 0)));
    at = field(bytes, at, Field.PcDelta, zigzag((pc >>> 0) - (last.pc >>> 0)));
    if (hit) at = field(bytes, at, Field.Hit, 1);
    out.length = frame(bytes, start, at, Tag.RecordCacheAccess);
    last.address = address;
    last.pc = pc;
  }
}
