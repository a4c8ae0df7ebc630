/**
 * The Model 91's instruction buffers. They run a few doublewords ahead of decoding, on cycles in which no operand needs
 * the address port. A short loop is held whole, in loop mode, and then needs no fetches at all.
 */
import type { Counter } from '../../../../kernel/index.js';
import { type Address, BranchKind, type Instruction } from '../../../contracts/index.js';
import { isBackward } from '../idioms.js';
import type { Model91Options } from './parameters.js';

/** Fetch aims five doublewords ahead, and takes the port from operands when it is down to less than three. */
const SLACK_DOUBLEWORDS = 2;

export class InstructionBuffers {
  /** The branch that closes the loop being held, in loop mode. */
  closingBranch: Instruction | undefined = undefined;
  private doubleword = -1;
  /** Doublewords decoded and not yet replaced, as of the cycle before `paidUntil`. */
  private owed = 0;
  private paidUntil = 0;

  constructor(
    private readonly options: Model91Options,
    private readonly loopModeEntries: Counter,
  ) {}

  /** Whether an operand may have the address port in this cycle. */
  portIsFree(cycle: number): boolean {
    this.owed = Math.max(0, this.owed - Math.max(0, cycle - this.paidUntil));
    this.paidUntil = Math.max(this.paidUntil, cycle);
    return this.owed <= SLACK_DOUBLEWORDS;
  }

  takePort(cycle: number): void {
    this.paidUntil = cycle + 1;
  }

  consume(pc: Address, cycle: number): void {
    const doubleword = pc >>> 3;
    this.portIsFree(cycle);
    if (doubleword !== this.doubleword && this.closingBranch === undefined && this.options.sharedPort) this.owed++;
    this.doubleword = doubleword;
  }

  /** Enters or leaves loop mode as a branch resolves. Returns how long the branch holds the instruction unit. */
  resolve(branch: Instruction, taken: boolean, nextPc: Address): number {
    const { closingBranch, options } = this;
    if (!taken) {
      if (branch === closingBranch) this.closingBranch = undefined;
      return options.untakenCycles;
    }
    if (branch === closingBranch) return options.loopCycles;
    const staysInLoop =
      closingBranch !== undefined &&
      (nextPc - closingBranch.target) >>> 0 <= (closingBranch.pc - closingBranch.target) >>> 0;
    if (this.closesLoop(branch)) {
      this.closingBranch = branch;
      this.loopModeEntries.value++;
    } else if (!staysInLoop) {
      this.closingBranch = undefined;
    }
    return options.takenCycles;
  }

  private closesLoop(branch: Instruction): boolean {
    const direct = (branch.branchKind & (BranchKind.Conditional | BranchKind.Direct)) !== 0;
    if (!direct || branch.destination !== 0 || !isBackward(branch)) return false;
    return ((branch.fallThrough - 1) >>> 3) - (branch.target >>> 3) < this.options.loopDoublewords;
  }
}
