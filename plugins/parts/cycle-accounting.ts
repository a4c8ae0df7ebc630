/**
 * The one rule that charges every cycle to a cause, on every core. It follows the interval analysis of Eyerman, Eeckhout, Karkhanis
 * and Smith (A Performance Counter Architecture for Computing Accurate CPI Components, 2006).
 *
 * A cycle is useful if the first instruction to enter the core in it goes on to retire. The empty cycles before such an
 * instruction go to memory while the oldest instruction awaits a miss, then to whatever kept it out of the core, and
 * the rest to whatever made fetch late. The cycles after the last one has entered go to the delays of the last to finish.
 */
import { type Charges, type Core, counts, type InFlight, NEVER, Wait, WAIT_COUNT } from '../contracts/index.js';
import type { Retirement } from './retirement.js';

type ChargeListener = Parameters<NonNullable<Core['watchCharges']>>[0];

/** The empty cycles before an instruction are divided among at most this many waits. */
const MOST_SHARES = 4;

export class ChargeList implements Charges {
  useful = false;
  readonly lost = counts(2 * MOST_SHARES, 0);
  lostCount = 0;
}

/** @onePerMachine */
export class CycleAccounting {
  /** The cycles so far in which nothing entered the core and its oldest instruction awaited a miss. */
  missCycles = 0;

  /** By `Wait`; `Wait.None` holds the useful cycles. */
  private readonly cycles = new Float64Array(WAIT_COUNT);
  private readonly latest = new ChargeList();
  /** @steady */
  private watched = false;
  /** @steady */
  private listener: ChargeListener | undefined = undefined;
  /** The cycle that the charges reach, if they are laid end to end. */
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

  /** From now on, what it returns holds the charges of the latest instruction to retire. Call it before the first cycle. */
  watch(listener?: ChargeListener): Charges {
    this.listener = listener ?? this.listener;
    this.watched = true;
    return this.latest;
  }

  /** Call it before and after each step. Cycles slept through are like the step before them. */
  beginCycle(cycle: number): void {
    if (this.missSince !== NEVER) this.missCycles += cycle - this.missSince;
  }

  endCycle(cycle: number, idleUnderMiss: boolean): void {
    this.missSince = idleUnderMiss ? cycle : NEVER;
  }

  /** For an instruction that entered the core after all that have retired. */
  retired(record: InFlight, entryCycle = record.allocateCycle): void {
    this.retiredAfter(record, entryCycle - this.chargedThrough - 1, record.missCyclesBefore - this.missCyclesCharged);
  }

  /**
   * For a core that instructions may enter out of program order. `empty` cycles came before this one's entry, `missed` of
   * them under a miss. If another entered before it in the same cycle, `empty` is negative.
   */
  retiredAfter(record: InFlight, empty: number, missed: number): void {
    this.missCyclesRetired = this.missCycles;
    // With a reorder buffer, the last to retire may have finished long ago.
    if (record.endCycle >= this.lastEnd) {
      this.lastEnd = record.endCycle;
      this.lastToFinish = record;
    }
    if (this.watched) {
      this.latest.useful = empty >= 0;
      this.latest.lostCount = 0;
    }
    if (empty >= 0) this.charge(record, empty, missed);
    this.listener?.charged(record, this.latest);
  }

  private charge(record: InFlight, empty: number, missed: number): void {
    this.cycles[Wait.None]++;
    if (empty > 0) {
      let left = this.lose(empty, missed, Wait.DataMiss);
      left = this.lose(left, record.allocateDelay, record.allocateCause);
      left = this.lose(left, record.earlierDelay, record.earlierWait);
      this.lose(left, left, record.fetchWait || Wait.Fetch);
    }
    this.chargedThrough += empty + 1;
    this.missCyclesCharged += missed;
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

  /** Charges up to `delay` of the empty cycles to a wait, and returns how many are left. */
  private lose(empty: number, delay: number, wait: Wait): number {
    const share = shareOf(empty, delay, wait);
    if (share === 0) return empty;
    this.cycles[wait] += share;
    if (this.watched) {
      const { latest } = this;
      latest.lost[latest.lostCount++] = wait;
      latest.lost[latest.lostCount++] = share;
    }
    return empty - share;
  }

  private withDrain(): Float64Array {
    const cycles = this.cycles.slice();
    let left = this.retirement.lastCycle - this.chargedThrough;
    for (const [delay, wait] of this.delaysOfLast()) {
      const share = shareOf(left, delay, wait);
      cycles[wait] += share;
      left -= share;
    }
    // What remains is the depth of the pipeline, which like its filling counts against fetch.
    cycles[Wait.Fetch] += left;
    return cycles;
  }

  private delaysOfLast(): [number, Wait][] {
    const last = this.lastToFinish;
    if (last === undefined) return [];
    const execution = last.endCycle - last.startCycle - last.missDelay;
    return [
      [this.missCyclesRetired - this.missCyclesCharged, Wait.DataMiss],
      [last.writeDelay, last.writeWait],
      [last.startDelay, last.startWait],
      [last.operandDelay, Wait.Operand],
      [execution, last.operandDelay > 0 || last.allocateWait === Wait.Operand ? Wait.Operand : Wait.Unit],
    ];
  }
}

function shareOf(empty: number, delay: number, wait: Wait): number {
  return delay <= 0 || wait === Wait.None ? 0 : Math.min(empty, delay);
}
