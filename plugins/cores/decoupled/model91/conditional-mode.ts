import type { InFlight } from '../../../contracts/index.js';

/** Behind an undecided branch the instruction unit goes on decoding, but those operations wait at the heads of their queues. */
export class ConditionalMode {
  /** The branch that has put the unit in this mode. */
  branch: InFlight | undefined = undefined;

  holds(record: InFlight): boolean {
    return this.branch !== undefined && this.branch.sequence < record.sequence;
  }
}
