/**
 * Charges every cycle to one cause, on a core that instructions enter in program order. It follows the interval analysis of Eyerman,
 * Eeckhout, Karkhanis and Smith (A Performance Counter Architecture for Computing Accurate CPI Components, 2006).
 *
 * A cycle is useful if an instruction that goes on to retire enters the core in it. The empty cycles before such an
 * instruction go to memory while the oldest instruction awaits a miss, then to whatever kept it out of the core, and
 * the rest to whatever made fetch late. The cycles after the last one has entered go to the delays of the last to finish.
 */
import { type InFlight, NEVER, Wait, WAIT_COUNT } from '../contracts/index.js';
import type { Retirement } from './retirement.js';

/** @onePerMachine */
export class CycleAccounting {
  /** The cycles so far in which nothing entered the core and its oldest instruction awaited a miss. */
  missCycles = 0;

  /** By `Wait`; `Wait.None` holds the useful cycles. */
  private readonly cycles = new Float64Array(WAIT_COUNT);
  private chargedThrough: number;
  private missCyclesCharged = 0;
  /** As of the last retirement. */
  private missCyclesRetired = 0;
  private missSince = NEVER;
  private lastToFinish: InFlight | undefined = undefined;
  private lastEnd = NEVER;

  constructor(private readonly retirement: Pick<Retirement, 'lastCycle'>) {
    this.chargedThrough = retirement.lastCycle;
  }

  /** Call it before and after each step. Cycles slept through are like the step before them. */
  beginCycle(cycle: number): void {
    if (this.missSince !== NEVER) this.missCycles += cycle - this.missSince;
  }

  endCycle(cycle: number, idleUnderMiss: boolean): void {
    this.missSince = idleUnderMiss ? cycle : NEVER;
  }

  retired(record: InFlight): void {
    this.missCyclesRetired = this.missCycles;
    // With a reorder buffer, the last to retire may have finished long ago.
    if (record.endCycle >= this.lastEnd) {
      this.lastEnd = record.endCycle;
      this.lastToFinish = record;
    }
    const empty = record.allocateCycle - this.chargedThrough - 1;
    if (empty < 0) return;
    const { cycles } = this;
    cycles[Wait.None]++;
    if (empty > 0) {
      let left = charge(cycles, empty, record.missCyclesBefore - this.missCyclesCharged, Wait.DataMiss);
      left = charge(cycles, left, record.allocateDelay, record.allocateCause);
      left = charge(cycles, left, record.earlierDelay, record.earlierWait);
      cycles[record.fetchWait || Wait.Fetch] += left;
    }
    this.chargedThrough = record.allocateCycle;
    this.missCyclesCharged = record.missCyclesBefore;
  }

  /** The machine has stood empty through `cycle`, and starts afresh. */
  restartAfter(cycle: number): void {
    this.cycles.set(this.totals(cycle, Wait.Fetch));
    this.chargedThrough = cycle;
    this.missCyclesCharged = this.missCycles;
    this.lastToFinish = undefined;
  }

  /** By `Wait`. Cycles after the last retirement, up to `throughCycle`, are charged to `pending`. */
  totals(throughCycle: number, pending: Wait): Float64Array {
    const cycles = this.withDrain();
    cycles[pending] += throughCycle - this.retirement.lastCycle;
    return cycles;
  }

  private withDrain(): Float64Array {
    const cycles = this.cycles.slice();
    const last = this.lastToFinish;
    if (last === undefined) return cycles;
    const execution = last.endCycle - last.startCycle - last.missDelay;
    const delays: [number, Wait][] = [
      [this.missCyclesRetired - this.missCyclesCharged, Wait.DataMiss],
      [last.writeDelay, last.writeWait],
      [last.startDelay, last.startWait],
      [last.operandDelay, Wait.Operand],
      [execution, last.operandDelay > 0 || last.allocateWait === Wait.Operand ? Wait.Operand : Wait.Unit],
    ];
    // What remains is the depth of the pipeline, which like its filling counts against fetch.
    const depth = delays.reduce(
      (left, [delay, wait]) => charge(cycles, left, delay, wait),
      this.retirement.lastCycle - this.chargedThrough,
    );
    cycles[Wait.Fetch] += depth;
    return cycles;
  }
}

/** Charges up to `delay` of the empty cycles to a wait, and returns how many are left. */
function charge(cycles: Float64Array, empty: number, delay: number, wait: Wait): number {
  if (delay <= 0 || wait === Wait.None) return empty;
  const share = Math.min(empty, delay);
  cycles[wait] += share;
  return empty - share;
}
