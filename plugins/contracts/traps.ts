/**
 * Interrupts and faults that the user injects, to see what state a machine's hardware would hand to a handler.
 *
 * Every core retires in program order into the hart's registers, but on many that is only the simulator's bookkeeping.
 * A core must therefore report its own register file here, never the hart's unless that is the file it models.
 *
 * No handler runs. The core abandons what is in flight and goes on with the program, which ends as it would have. A
 * precise machine goes on from the registers that it restored. An imprecise one could not, so the simulator mends it.
 */
import type { Address } from './instruction.js';
import type { Slot } from './values.js';

export interface TrapRequests {
  /** An interrupt arrives at the end of each of these cycles. */
  readonly interruptCycles: readonly number[];
  /** Whether an interrupt lets all that has issued finish. Otherwise it stops at the oldest unfinished instruction. */
  readonly drains: boolean;
  /**
   * Instructions, counted from 1 as they complete. Each faults once, when it would have written its result, and writes
   * nothing. It succeeds when it is run again, as after a page fault.
   */
  readonly faults: readonly number[];
}

/** What a handler would find. It is precise if it is the reference's state just before instruction `sequence`. */
export interface TrapState {
  readonly cause: 'interrupt' | 'fault';
  /** The entry of `interruptCycles` or `faults` that it answers. */
  readonly request: number;
  /** The sequence number of the instruction that faulted or, for an interrupt, of the one at `pc`. It never falls. */
  readonly sequence: number;
  /** The cycle in which the trap was taken, and the first in which the registers are ready for a handler. */
  readonly cycle: number;
  readonly readyCycle: number;
  /** The pc that the hardware saves. */
  readonly pc: Address;
  /** The first of REGISTER_COUNT slots among the hart's values. They need last only until the listener returns. */
  readonly registers: Slot;
  /** How many stores from `sequence` on have already written the cache. */
  readonly earlyStores: number;
}

export interface Traps {
  /** Called at most once, before the first cycle. Both lists are in rising order. */
  inject(requests: TrapRequests, taken: (state: TrapState) => void): void;
}

/** A core's registers, as a trap meets them. */
export interface TrapRegisters {
  /**
   * Whether the hardware takes back the work of abandoned instructions. If so `save` follows the squash. If not it
   * comes first, because what a squash does to these registers is the simulator's doing.
   */
  readonly restores: boolean;
  /**
   * Whether all that has entered the core must finish, since it could not be undone. An interrupt then stops at the next
   * instruction to enter. Otherwise it stops at the oldest that is unfinished.
   */
  readonly finishesAllocated?: boolean;
  /** After a squash, the first cycle in which they are right again, or `someday`. Without it that takes no time. */
  readonly repairedCycle?: number;
  /** Copies what a handler would read from each register to REGISTER_COUNT slots. */
  save(to: Slot): void;
}
