/**
 * Charges cycles to each instruction, by the rule with which plugins/parts/cycle-accounting.ts charges them to
 * the whole run. A test holds the two together.
 */
import { type InFlight, NEVER, Wait } from '../../plugins/contracts/index.js';
import type { Derived } from '../trace/retired-encoder.js';

export class Charges {
  private chargedThrough: number;
  private missCyclesCharged = 0;

  constructor(firstCycle: number) {
    this.chargedThrough = firstCycle - 1;
  }

  retired(record: InFlight, derived: Derived): void {
    // On an untimed machine an instruction enters as it commits.
    const entry = record.allocateCycle === NEVER ? record.commitCycle : record.allocateCycle;
    const empty = entry - this.chargedThrough - 1;
    derived.lostCount = 0;
    derived.useful = empty >= 0;
    if (empty < 0) return;
    if (empty > 0) {
      let left = lose(derived, empty, record.missCyclesBefore - this.missCyclesCharged, Wait.DataMiss);
      left = lose(derived, left, record.allocateDelay, record.allocateCause);
      left = lose(derived, left, record.earlierDelay, record.earlierWait);
      lose(derived, left, left, record.fetchWait || Wait.Fetch);
    }
    this.chargedThrough = entry;
    this.missCyclesCharged = record.missCyclesBefore;
  }
}

/** Gives up to `delay` of the empty cycles to a wait, and returns how many are left. */
function lose(derived: Derived, empty: number, delay: number, wait: Wait): number {
  const share = Math.min(empty, delay);
  if (share <= 0 || wait === Wait.None) return empty;
  derived.lost[derived.lostCount++] = wait;
  derived.lost[derived.lostCount++] = share;
  return empty - share;
}
