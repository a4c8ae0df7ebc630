/** Decoded instructions and a window for them, for tests of a part that has no hart behind it. */
import { BranchKind, InstructionWindow, OperationClass, Route, ValueFile } from '../../plugins/contracts/index.js';

export const ADD = { route: Route.Compute, operationClass: OperationClass.IntegerAdd, destination: 5 };
export const MULTIPLY = { ...ADD, operationClass: OperationClass.MultiplyWord };
export const DIVIDE = { ...ADD, operationClass: OperationClass.Divide };
export const LOAD = { route: Route.Load, operationClass: OperationClass.IntegerLoad, destination: 5, accessBytes: 4 };
export const STORE = { route: Route.Store, operationClass: OperationClass.IntegerStore, accessBytes: 4 };
export const BRANCH = {
  route: Route.Control,
  operationClass: OperationClass.Conditional,
  branchKind: BranchKind.Conditional,
};
export const JUMP = { route: Route.Control, operationClass: OperationClass.Jump, branchKind: BranchKind.Direct };
export const SERIAL = { route: Route.Serial, operationClass: OperationClass.System };

export function instructionAt(pc, fields) {
  return {
    ...{ pc, fallThrough: pc + 4, lengthBytes: 4, bits: 0, immediate: 0, accessBytes: 0, copiesRegister: false },
    ...{ source1: 0, source2: 0, source3: 0, destination: 0, branchKind: BranchKind.NotBranch, isCall: false },
    target: 0,
    ...fields,
  };
}

/** An empty window, and as much of a hart as it needs. `program` gives the fields of the instruction at an address. */
export function stubWindow(program = {}) {
  const hart = { pc: 0, values: new ValueFile(), decode: (pc) => instructionAt(pc, program[pc] ?? ADD) };
  const window = new InstructionWindow(hart);
  window.reserve(64);
  return { hart, window };
}
