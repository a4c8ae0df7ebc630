import { counts, type Hold, type InFlight, NEVER } from '../contracts/index.js';

/** No more are kept for one cycle. */
const MOST_USERS = 4;

/** The instructions that have taken something that is shared out afresh in each cycle, such as buses or issue slots. */
export class CycleUsers {
  private readonly cycles: number[];
  private readonly lengths: number[];
  private readonly ids: number[];

  /** For something that is booked ahead, `horizon` is how many cycles are remembered: a power of two. */
  constructor(private readonly horizon = 1) {
    this.cycles = counts(horizon, NEVER);
    this.lengths = counts(horizon, 0);
    this.ids = counts(horizon * MOST_USERS, NEVER);
  }

  add(record: InFlight, cycle: number): void {
    const at = cycle & (this.horizon - 1);
    const length = this.cycles[at] === cycle ? this.lengths[at] : 0;
    if (length === MOST_USERS) return;
    this.cycles[at] = cycle;
    this.lengths[at] = length + 1;
    this.ids[at * MOST_USERS + length] = record.id;
  }

  /** Names those of `cycle` as holders, and returns whether there are any. */
  nameIn(hold: Hold, cycle: number): boolean {
    const at = cycle & (this.horizon - 1);
    if (this.cycles[at] !== cycle) return false;
    for (let index = 0; index < this.lengths[at]; index++) hold.nameById(this.ids[at * MOST_USERS + index]);
    return true;
  }
}
