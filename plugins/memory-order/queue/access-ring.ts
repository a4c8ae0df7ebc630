import type { Address, InFlight } from '../../contracts/index.js';
import type { Ring } from '../../parts/index.js';

/** The queue's own state about the load or store in one window slot. */
export class QueuedAccess {
  address: Address = 0;
  bytes = 0;
  hasAddress = false;
  hasData = false;
  started = false;
  startCycle = 0;
  hitCycles = 0;
  /** The last cycle of its access; `someday` before it starts and while it misses. */
  endCycle = 0;
  holdsEntry = false;
  /** Where the two rings ended when it was allocated: everything before is older. */
  olderLoadsEnd = 0;
  olderStoresEnd = 0;
  /** For a load: the one store that supplies all its bytes, and whether it must gather them from several. */
  source: QueuedAccess | undefined = undefined;
  sourceSequence = -1;
  gathers = false;
  /** It is a load being replayed, which takes no risk this time. */
  cautious = false;
  /** While it has been refused: the access whose progress it awaits, if one is to blame. */
  refused = false;
  blocker: QueuedAccess | undefined = undefined;

  constructor(readonly record: InFlight) {}
}

/** Loads or stores in program order. */
export type AccessRing = Ring<QueuedAccess>;

/** Removes and returns the youngest, if it is `sequence` or younger. */
export function popFrom(ring: AccessRing, sequence: number): QueuedAccess | undefined {
  return ring.length > 0 && ring.at(ring.tail - 1).record.sequence >= sequence ? ring.pop() : undefined;
}
