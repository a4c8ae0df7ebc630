import type { Counter, Statistics } from '../../kernel/index.js';
import { Access, type Address, type MemoryLevel } from '../contracts/index.js';

export const MAX_LATENCY_CYCLES = 100_000;

const PAGE_BYTES = 4096;

/** What every main memory does: it counts its traffic, and knows at once how long an access will take. */
export abstract class MainMemory implements MemoryLevel {
  readonly lineBytes = PAGE_BYTES;
  private readonly reads: Counter;
  private readonly writes: Counter;

  constructor(statistics: Statistics) {
    this.reads = statistics.counter('reads');
    this.writes = statistics.counter('writes');
  }

  access(address: Address, bytes: number, kind: Access): number {
    (kind === Access.Write ? this.writes : this.reads).value++;
    return this.cyclesFor(kind, address, bytes);
  }

  protected abstract cyclesFor(kind: Access, address: Address, bytes: number): number;
}
