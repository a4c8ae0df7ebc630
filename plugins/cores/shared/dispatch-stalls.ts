import type { Statistics } from '../../../kernel/index.js';
import { Wait, WAIT_COUNT } from '../../contracts/waits.js';
import { byWaitName } from './cycle-accounting.js';

/**
 * Charges each cycle to whatever stopped the oldest instruction left in the front end: `none` if a full group entered
 * the core, and `fetch` if there was no instruction. Cycles slept through keep the last reason.
 */
export class DispatchStalls {
  /** The reason of the latest cycle. */
  private wait = Wait.Fetch;
  private since: number;
  private readonly cycles = new Float64Array(WAIT_COUNT);

  constructor(firstCycle: number, statistics: Statistics, lastCycle: () => number) {
    this.since = firstCycle;
    statistics.group('dispatchStalls', () => {
      const cycles = this.cycles.slice();
      // The engine runs on a little after the last retirement, to find that the program has ended.
      cycles[this.wait] += lastCycle() + 1 - this.since;
      if (cycles[this.wait] < 0) [cycles[Wait.Fetch], cycles[this.wait]] = [cycles[Wait.Fetch] + cycles[this.wait], 0];
      return byWaitName(cycles).filter(([, count]) => count > 0);
    });
  }

  /** Call it once in each cycle that the engine runs. */
  endOfGroup(wait: Wait, cycle: number): void {
    if (wait === this.wait) return;
    this.cycles[this.wait] += cycle - this.since;
    this.wait = wait;
    this.since = cycle;
  }
}
