import type { Statistics } from '../../kernel/index.js';
import { Wait, WAIT_COUNT, WAITS } from '../contracts/index.js';

/** Charges every cycle to one wait. Cycles that are slept through keep the wait of the one before. */
export class WaitLedger {
  private wait = Wait.Fetch;
  private since: number;
  private readonly cycles = new Float64Array(WAIT_COUNT);

  constructor(firstCycle: number) {
    this.since = firstCycle;
  }

  charge(wait: Wait, cycle: number): void {
    if (wait === this.wait) return;
    this.cycles[this.wait] += cycle - this.since;
    this.wait = wait;
    this.since = cycle;
  }

  /** By `Wait`. An engine runs on a little after its last retirement, to find that the program has ended; that is left out. */
  totals(throughCycle: number): Float64Array {
    const cycles = this.cycles.slice();
    cycles[this.wait] += throughCycle + 1 - this.since;
    let excess = 0;
    for (const wait of [this.wait, Wait.Fetch, Wait.Misprediction, Wait.Branch, ...cycles.keys()]) {
      const left = cycles[wait] - excess;
      cycles[wait] = Math.max(left, 0);
      excess = Math.max(-left, 0);
    }
    return cycles;
  }
}

/** The waits that have any cycles, as statistics name them. */
export function byWaitName(cycles: Float64Array): [name: string, cycles: number][] {
  return Array.from(cycles, (count, wait: Wait): [string, number] => [WAITS[wait].name, count]).filter(
    ([, count]) => count > 0,
  );
}

/** Registers `lostCycles`: of a run's cycles by `Wait`, all but the useful ones. */
export function reportLostCycles(statistics: Statistics, cyclesByWait: () => Float64Array): void {
  statistics.group('lostCycles', () => byWaitName(cyclesByWait().fill(0, Wait.None, Wait.None + 1)));
}
