import type { InFlight } from '../../contracts/in-flight.js';
import type { Address } from '../../contracts/instruction.js';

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

/** Loads or stores in program order. Positions only grow, apart from squashes. */
export class AccessRing {
  head = 0;
  tail = 0;
  private readonly items: QueuedAccess[];
  private readonly mask: number;

  /** `accesses` has one for each window slot, a power of two. */
  constructor(accesses: readonly QueuedAccess[]) {
    this.items = [...accesses];
    this.mask = accesses.length - 1;
  }

  at(position: number): QueuedAccess {
    return this.items[position & this.mask];
  }

  push(access: QueuedAccess): void {
    this.items[this.tail++ & this.mask] = access;
  }

  /** Removes and returns the youngest, if it is `sequence` or younger. */
  popFrom(sequence: number): QueuedAccess | undefined {
    if (this.tail === this.head || this.at(this.tail - 1).record.sequence < sequence) return undefined;
    return this.at(--this.tail);
  }

  toArray(): QueuedAccess[] {
    return Array.from({ length: this.tail - this.head }, (_, offset) => this.at(this.head + offset));
  }
}
