/** Pairs of RISC-V instructions that stand for one instruction of an older architecture. */
import { BranchKind, type Instruction, OperationClass, Route } from '../../contracts/index.js';
import { isFloat } from './integer-operands.js';

/** `addi r, r, n` and a branch on r: a branch on index, or on count. */
export function isIndexBranch(step: Instruction, branch: Instruction): boolean {
  const { destination } = step;
  if (step.operationClass !== OperationClass.Increment || destination === 0 || step.source1 !== destination)
    return false;
  return (
    branch.branchKind === BranchKind.Conditional && (branch.source1 === destination || branch.source2 === destination)
  );
}

/** `fld t` and `fop d, d, t`: arithmetic with one operand in storage. */
export function isStorageOperand(load: Instruction, operation: Instruction): boolean {
  if (load.operationClass !== OperationClass.FloatLoad || operation.route !== Route.Compute) return false;
  const { destination, source1, source2, source3 } = operation;
  return (
    isFloat(destination) &&
    source1 === destination &&
    source2 === load.destination &&
    source2 !== destination &&
    source3 === 0
  );
}

export function isBackward({ pc, target }: Instruction): boolean {
  return ((target - pc) | 0) <= 0;
}
