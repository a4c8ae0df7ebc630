/**
 * The reorder buffer, as a count of entries. What they hold is in the window and the register state. A machine that has
 * none gets one so large that it does not fill, so that it too retires in order.
 */
import type { CommitPolicy, InFlight, InstructionWindow } from '../../contracts/index.js';
import { LOOKAHEAD } from '../../parts/index.js';

/** Room for committed instructions that have yet to write back or store. */
const RETIRING = 32;

/** The most instructions between issue and retirement. */
export function capacityUnder({ reorderBuffer }: CommitPolicy): number {
  return (reorderBuffer?.entries ?? LOOKAHEAD) + RETIRING;
}

/** @onePerMachine */
export class ReorderBuffer {
  /** The oldest instruction that has not committed. */
  head = 0;
  /** Whether the hardware has one. */
  readonly exists: boolean;
  readonly entries: number;
  private readonly firstEntry: number;

  constructor(
    private readonly window: Pick<InstructionWindow, 'head' | 'allocated'>,
    { reorderBuffer }: Pick<CommitPolicy, 'reorderBuffer'>,
  ) {
    this.exists = reorderBuffer !== undefined;
    this.entries = reorderBuffer?.entries ?? LOOKAHEAD;
    this.firstEntry = reorderBuffer?.firstEntry ?? 1;
  }

  get occupancy(): number {
    return this.window.allocated - this.head;
  }

  get hasRoom(): boolean {
    const { window, entries } = this;
    return window.allocated - this.head < entries && window.allocated - window.head < entries + RETIRING;
  }

  /** The number that tables give an instruction's entry. */
  numberOf({ sequence }: InFlight): number {
    return (sequence % this.entries) + this.firstEntry;
  }
}
