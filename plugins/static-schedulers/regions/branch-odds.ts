/** How likely each way of a conditional branch is: from a profile if there is one, and otherwise from its direction. */
import type { BranchProfiler, Instruction } from '../../contracts/index.js';
import { type ExitStep, isBackward } from './steps.js';

const BACKWARD_TAKEN = 0.9;
const FORWARD_TAKEN = 0.3;

export class BranchOdds {
  constructor(private readonly profiler: BranchProfiler | undefined) {}

  isMeasured({ pc }: Instruction): boolean {
    return this.profiler?.countsOf(pc) !== undefined;
  }

  ofTaking(branch: Instruction): number {
    const counts = this.profiler?.countsOf(branch.pc);
    if (counts !== undefined) return counts.taken / counts.executed;
    return isBackward(branch) ? BACKWARD_TAKEN : FORWARD_TAKEN;
  }

  ofLeaving({ instruction, leavesIfTaken }: ExitStep): number {
    return leavesIfTaken ? this.ofTaking(instruction) : 1 - this.ofTaking(instruction);
  }
}
