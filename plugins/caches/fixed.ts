/**
 * A main memory with one latency, to which busy banks and a bus of limited width can add. It serves accesses in order
 * of arrival, and writes like reads. It has no rows, refresh or scheduling.
 */
import {
  type Counter,
  definePlugin,
  integer,
  limit,
  type Scheduler,
  type Statistics,
  type ValuesOf,
} from '../../kernel/index.js';
import { type Access, type Address, counts, MAIN_MEMORY, SCHEDULER } from '../contracts/index.js';
import { MainMemory, MAX_LATENCY_CYCLES } from './main-memory.js';

const cycles = { min: 0, max: MAX_LATENCY_CYCLES, unit: 'cycles' };

const parameters = {
  latencyCycles: integer({ ...cycles, default: 100, description: 'Time that an access adds for the level above' }),
  bytesPerCycle: limit({
    default: 'unlimited',
    min: 1,
    max: 4096,
    unit: 'bytes',
    description: 'Width of the bus; if it is limited, an access also takes the cycles of its transfer',
  }),
  banks: integer({ default: 1, min: 1, max: 4096, description: 'Banks, which work at the same time' }),
  bankBusyCycles: integer({
    ...cycles,
    default: 0,
    description: 'Time from the start of one access to a bank until the next can start',
  }),
  interleaveBytes: integer({
    default: 64,
    min: 1,
    max: 1 << 20,
    powerOfTwo: true,
    unit: 'bytes',
    description: 'Consecutive bytes that lie in one bank',
  }),
};

type MemoryParameters = ValuesOf<typeof parameters>;

class FixedLatencyMemory extends MainMemory {
  constructor(
    private readonly latencyCycles: number,
    statistics: Statistics,
  ) {
    super(statistics);
  }

  protected cyclesFor(): number {
    return this.latencyCycles;
  }
}

class BankedMemory extends MainMemory {
  /** By bank: the first cycle in which it can start an access. */
  private readonly bankFreeCycles: number[];
  private busFreeCycle = 0;
  private readonly bankWaitCycles: Counter;
  private readonly busWaitCycles: Counter;

  constructor(
    private readonly parameters: MemoryParameters,
    private readonly scheduler: Scheduler,
    statistics: Statistics,
  ) {
    super(statistics);
    this.bankFreeCycles = counts(parameters.banks, 0);
    this.bankWaitCycles = statistics.counter('bankWaitCycles');
    this.busWaitCycles = statistics.counter('busWaitCycles');
  }

  protected cyclesFor(_kind: Access, address: Address, bytes: number): number {
    const { latencyCycles, interleaveBytes, bytesPerCycle } = this.parameters;
    const { now } = this.scheduler;
    let end = now;
    // Each piece comes from its own bank. The bytes cross the bus in order, so a late piece delays all that follow it.
    for (let offset = 0; offset < bytes; offset += interleaveBytes - ((address + offset) & (interleaveBytes - 1))) {
      const start = this.claimBank((address + offset) | 0);
      end = Math.max(end, start + latencyCycles + this.transferCycles(bytes - offset));
    }
    this.bankWaitCycles.value += end - (now + latencyCycles + this.transferCycles(bytes));
    if (bytesPerCycle === 'unlimited') return end - now;
    this.busFreeCycle = Math.max(end, this.busFreeCycle + this.transferCycles(bytes));
    this.busWaitCycles.value += this.busFreeCycle - end;
    return this.busFreeCycle - now;
  }

  /** Returns the cycle in which the bank of `address` starts on it. */
  private claimBank(address: Address): number {
    const { banks, bankBusyCycles, interleaveBytes } = this.parameters;
    const bank = ((address >>> (31 - Math.clz32(interleaveBytes))) % banks) | 0;
    const start = Math.max(this.scheduler.now, this.bankFreeCycles[bank]);
    this.bankFreeCycles[bank] = start + bankBusyCycles;
    return start;
  }

  private transferCycles(bytes: number): number {
    const { bytesPerCycle } = this.parameters;
    return bytesPerCycle === 'unlimited' ? 0 : ((bytes + bytesPerCycle - 1) / bytesPerCycle) | 0;
  }
}

export const fixed = definePlugin({
  kind: MAIN_MEMORY,
  name: 'fixed',
  summary: 'A main memory with one latency, and optionally interleaved banks and limited bandwidth',
  parameters,
  needs: { scheduler: SCHEDULER },
  create: (values, { scheduler }, { statistics }) =>
    values.bytesPerCycle === 'unlimited' && values.bankBusyCycles === 0
      ? new FixedLatencyMemory(values.latencyCycles, statistics)
      : new BankedMemory(values, scheduler, statistics),
});
