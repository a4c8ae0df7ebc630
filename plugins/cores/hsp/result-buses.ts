/** The buses that integer results compete for. They are booked at dispatch, so the older op always wins. */
import type { Statistics } from '../../../kernel/index.js';
import { counts, type Resource } from '../../contracts/index.js';

/** Further ahead than any result is booked: the longest latency, and a full window queued behind it. */
const HORIZON = 4096;

/** @onePerMachine */
export class ResultBuses {
  /** By cycle, modulo the horizon: which cycle the entry is for, and the buses taken in it. */
  private readonly cycles = counts(HORIZON, 0);
  private readonly taken = new Int32Array(HORIZON);
  private readonly uses: Float64Array;
  private denials = 0;

  constructor(
    private readonly buses: number,
    statistics: Statistics,
  ) {
    this.uses = new Float64Array(buses);
    statistics.group('resultBusUse', () => [...this.uses.entries()].filter(([, uses]) => uses > 0));
    statistics.gauge('resultBusDenials', () => this.denials);
  }

  get resource(): Resource {
    return { kind: 'buses', name: 'result', count: this.buses, total: () => this.allUses() };
  }

  /** Takes a bus in the first cycle from `wanted` that has one, and returns that cycle. */
  book(wanted: number): number {
    for (let cycle = wanted; ; cycle++) {
      const entry = cycle & (HORIZON - 1);
      if (this.cycles[entry] !== cycle) {
        this.cycles[entry] = cycle;
        this.taken[entry] = 0;
      }
      if (this.taken[entry] < this.buses) {
        this.uses[this.taken[entry]++]++;
        return cycle;
      }
      this.denials++;
    }
  }

  private allUses(): number {
    let total = 0;
    for (let bus = 0; bus < this.uses.length; bus++) total += this.uses[bus];
    return total;
  }

  /** Gives back the bus of an op that has been killed. */
  release(cycle: number): void {
    this.uses[--this.taken[cycle & (HORIZON - 1)]]--;
  }
}
