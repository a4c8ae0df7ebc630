/** A main memory that answers every access in the same time. It has no banks, rows, refresh or limit on bandwidth. */
import { type Counter, definePlugin, integer, type Statistics } from '../../kernel/index.js';
import type { Address } from '../contracts/instruction.js';
import { Access, MAIN_MEMORY, type MemoryLevel } from '../contracts/memory-level.js';

const PAGE_BYTES = 4096;

class FixedLatencyMemory implements MemoryLevel {
  readonly lineBytes = PAGE_BYTES;
  private readonly reads: Counter;
  private readonly writes: Counter;

  constructor(
    private readonly latencyCycles: number,
    statistics: Statistics,
  ) {
    this.reads = statistics.counter('reads');
    this.writes = statistics.counter('writes');
  }

  access(_address: Address, _bytes: number, kind: Access): number {
    (kind === Access.Write ? this.writes : this.reads).value++;
    return this.latencyCycles;
  }
}

export const fixed = definePlugin({
  kind: MAIN_MEMORY,
  name: 'fixed',
  summary: 'A main memory with one latency and unlimited bandwidth',
  parameters: {
    latencyCycles: integer({
      default: 100,
      min: 0,
      max: 100_000,
      unit: 'cycles',
      description: 'Time that an access adds for the level above',
    }),
  },
  create: ({ latencyCycles }, _, { statistics }) => new FixedLatencyMemory(latencyCycles, statistics),
});
