import { type InFlight, type InstructionWindow, Route } from '../contracts/index.js';
import { Ring } from '../parts/index.js';

/** A memory unit's own state about the load or store in one window slot. */
export interface Tracked {
  readonly record: InFlight;
  /** Its place among the loads and stores. */
  position: number;
  started: boolean;
}

/** The uncommitted loads and stores in one list, oldest first. Positions only grow, apart from squashes. */
export class ProgramOrder<T extends Tracked> extends Ring<T> {
  private unstarted = 0;

  /** `bySlot` has the state for each slot of the window. */
  constructor(private readonly bySlot: readonly T[]) {
    super(bySlot.length, bySlot[0]);
  }

  /** The position of the oldest that has not started, or `tail`. */
  firstUnstarted(): number {
    let position = Math.max(this.unstarted, this.head);
    while (position < this.tail && this.at(position).started) position++;
    return (this.unstarted = position);
  }

  of(record: InFlight): T {
    return this.bySlot[record.slot];
  }

  add(record: InFlight): T {
    const access = this.of(record);
    access.position = this.tail;
    access.started = false;
    this.push(access);
    return access;
  }

  /** Removes the instruction with this sequence number and all younger ones. `at` still finds them until the next `add`. */
  truncate(sequence: number): void {
    while (this.length > 0 && this.at(this.tail - 1).record.sequence >= sequence) this.tail--;
    this.unstarted = Math.min(this.unstarted, this.tail);
  }
}

/** The branch at the boundary that `branchSafe` last gave. */
export function unsettledBranch(window: InstructionWindow, safeBefore: number): InFlight | undefined {
  const branch = window.at(safeBefore);
  return branch.route === Route.Control ? branch : undefined;
}
