import type { InFlight } from '../../contracts/index.js';
import type { Placement } from '../../parts/index.js';

export enum Step {
  Read,
  /** An address is being formed on a unit of its own. */
  Address,
  /** A load or store waits for its data, or for the memory unit's leave. */
  Access,
  Execute,
  /** Memory refused it; it is dealt with when it is the oldest. */
  Faulted,
}

/** The scoreboard's row for one busy unit. The registers Fi, Fj and Fk are those of its instruction. */
export class UnitStatus {
  step = Step.Read;
  placement: Placement | undefined = undefined;
  /** The unit that forms its address, until it has. */
  addressUnit: Placement | undefined = undefined;
  /** Q: by operand, the instruction that will write it. `awaited` has a bit for each that is set. */
  readonly producers: (InFlight | undefined)[] = [undefined, undefined, undefined];
  awaited = 0;
  /** R: a bit for each operand that is in its register and has not been read. */
  readFlags = 0;
  /** The first cycle in which it could take its next step had it needed no operand, and the first given those it has. */
  unhinderedCycle = 0;
  dueCycle = 0;
  /** The first cycle in which a store's data, which a memory channel reads late, can be read. */
  dataCycle = 0;
  dataGiven = false;
  /** Under `wawCheck: write`: an older writer of its destination that has yet to write. */
  olderWriter: InFlight | undefined = undefined;

  constructor(readonly record: InFlight) {}
}
