import { defineKind } from '../../kernel/index.js';
import type { InFlight } from './in-flight.js';
import type { Route } from './instruction.js';
import type { Table } from './tables.js';
import type { Wait } from './waits.js';

/** The core, as its memory unit sees it. */
export interface MemoryClient {
  /** Whether it can squash from a load and fetch it again. If not, `replay` is never called. */
  readonly canReplay: boolean;
  /** Whether its stores go to the cache as they execute, rather than when they commit. */
  readonly writesEarly: boolean;
  /**
   * Whether an access may hold a functional unit from `access` until `done`. If so, it must not be accepted while its
   * end depends on something older that has yet to start, be it an access or a branch.
   */
  readonly accessHoldsUnit: boolean;
  /**
   * The access ends in `lastCycle`, which is not in the past (an access of no cycles ends in the one before). A load's
   * bytes are now in its result slot, and `missDelay` is set. It may be called from within `access`. If it is called
   * in the `Core` phase but after the core's own step, `resume` follows.
   */
  done(access: InFlight, lastCycle: number): void;
  /** `mayAccess` refused this instruction, and it is worth asking again. */
  wake(access: InFlight): void;
  /** A refusal by `canAllocate` or `drain` may have ended. */
  resume(): void;
  /** This load read too early. The core squashes from it, later in this cycle, and fetches it again. */
  replay(load: InFlight): void;
  /** Whether a timeline or trace is being made. If so, a unit with queues of its own calls `heldInside` just before `done`. */
  readonly recordsWaits?: boolean;
  /** Beyond the time of a hit and any miss, the access has spent these cycles in the unit, behind `holder` if that is known. */
  heldInside?(access: InFlight, wait: Wait, cycles: number, holder: InFlight | undefined): void;
}

/**
 * Everything between a computed address and the data cache, the data included: it decides when each access may go,
 * finds a load's bytes, and is the only writer of guest memory for the stores that it is given.
 *
 * For each load and store the core calls `allocate` in program order; then `address` and, for a store, `storeData`, in
 * either order; then `mayAccess` until it agrees, and `access` at once or in a later cycle after asking again; and
 * after `done`, `commit` in program order. An instruction whose address memory refuses gets no call after `allocate`:
 * it is squashed in the end. Atomics, fences and system calls are not given to the unit; the core drains it first.
 *
 * 1. Each byte loaded comes from the youngest older store to it, and otherwise from memory.
 * 2. Guest memory changes only for committed stores.
 * 3. The oldest instruction can always proceed.
 */
export interface MemoryOrder {
  /** Called once, after the window has its size. */
  attach(client: MemoryClient): void;
  /** Whether it needs `branchSafe`. Read it after `attach`. */
  readonly watchesBranches: boolean;
  /** For the user, after `attach`: a sentence on any of its settings that can have no effect under this core. */
  idleSetting?(): string | undefined;

  canAllocate(access: InFlight): boolean;
  /** How many more loads or stores it could take. A unit that cannot tell is asked one access at a time. */
  room?(route: Route): number;
  allocate(access: InFlight): void;
  /** `access.address` is now known. */
  address(access: InFlight): void;
  /** The store's second operand is now known. */
  storeData(store: InFlight): void;
  /** After a refusal, the unit calls `wake` once the reason may have gone. */
  mayAccess(access: InFlight): boolean;
  /**
   * These three are for timelines and traces. Just after a refusal by `mayAccess`: the reason, which is otherwise `Wait.MemoryOrder`,
   * and the instruction that the access waits for. After one by `canAllocate`: the oldest instruction in flight with a place that it needs.
   */
  reasonForRefusal?(access: InFlight): Wait;
  blockerOf?(access: InFlight): InFlight | undefined;
  oldestInQueue?(route: Route): InFlight | undefined;
  /** Starts the access in this cycle. A hit takes `hitCycles`, this one included, unless the unit has stages of its own. */
  access(access: InFlight, hitCycles: number): void;
  /** Instructions before `sequence` have no unresolved branch ahead of them. After a squash it may move back. */
  branchSafe(sequence: number): void;
  commit(access: InFlight): void;
  /** Forgets the instruction with this sequence number and all younger ones. Their records are still intact. */
  squash(sequence: number): void;
  /**
   * With nothing uncommitted in it: writes out and forgets all that it holds, so that guest memory can be used
   * directly. Returns false while that is under way, and calls `resume` when it is worth asking again.
   */
  drain(): boolean;
  tables(): Table[];
}

/** The payload of the `memoryOrder` probe. */
export interface MemoryOrderEvent {
  /** A load took its bytes from a store; an access was refused; or a load turned out to have read too early. */
  readonly action: 'forward' | 'holdBack' | 'replay';
  readonly access: InFlight;
  /** The older access that is the reason, if one is. */
  readonly other: InFlight | undefined;
}

export const MEMORY_ORDER = defineKind<MemoryOrder>('memoryOrder', 'Load and store ordering', {
  sections: [
    { summary: 'How loads and stores are ordered.', presence: 'onDemand', fallback: 'forward', absent: {}, rank: 60 },
  ],
});
