/** The steps of a path through the program, and the ops that they first become. */
import {
  type Address,
  BranchKind,
  Calculation,
  FIRST_FLOAT_REGISTER,
  type Guard,
  type Instruction,
  Op,
  OperationClass,
  OpKind,
  Route,
  type SymbolicAccess,
} from '../../contracts/index.js';

/** Arithmetic, a load or a store. In the arm of a converted branch it may be a jump too. */
export interface PlainStep {
  readonly kind: 'plain';
  readonly instruction: Instruction;
  readonly access: SymbolicAccess | undefined;
}

/** A conditional branch, one of whose ways leaves the path. */
export interface ExitStep {
  readonly kind: 'exit';
  readonly instruction: Instruction;
  readonly leavesIfTaken: boolean;
  readonly zeroTest: Guard | undefined;
}

/** A branch that becomes a guard. The first arm runs if it is not taken and the second if it is; both lead to `join`. */
export interface ConvertedStep {
  readonly kind: 'converted';
  readonly instruction: Instruction;
  readonly arms: readonly (readonly PlainStep[])[];
  readonly join: Address;
}

export type Step =
  | PlainStep
  | ExitStep
  | ConvertedStep
  | { readonly kind: 'followed'; readonly instruction: Instruction; readonly target: Address }
  /** A jump that is not followed, or a barrier. It ends the path. */
  | { readonly kind: 'last'; readonly instruction: Instruction; readonly target: Address | undefined };

export function successorOf(step: Step): Address | undefined {
  const { fallThrough, target } = step.instruction;
  switch (step.kind) {
    case 'plain':
      return fallThrough;
    case 'exit':
      return step.leavesIfTaken ? fallThrough : target;
    case 'converted':
      return step.join;
    case 'followed':
      return step.target;
    case 'last':
      return undefined;
  }
}

export function leavingTo({ instruction, leavesIfTaken }: ExitStep): Address {
  return leavesIfTaken ? instruction.target : instruction.fallThrough;
}

export function* instructionsOf(steps: readonly Step[]): Generator<Instruction> {
  for (const step of steps) {
    yield step.instruction;
    if (step.kind === 'converted') yield* instructionsOf(step.arms.flat());
  }
}

export function isBackward({ pc, target }: Instruction): boolean {
  return target >>> 0 <= pc >>> 0;
}

/** Whether the path goes on at an earlier address, other than by a call or a return. */
export function goesBack(step: Step): boolean {
  const { instruction } = step;
  if (step.kind === 'exit') return !step.leavesIfTaken && isBackward(instruction);
  return step.kind === 'followed' && isPlainJump(instruction) && isBackward(instruction);
}

export function isPlainJump({ branchKind, destination }: Instruction): boolean {
  return branchKind === BranchKind.Direct && destination === 0;
}

export function isPlain({ route }: Instruction): boolean {
  return route === Route.Compute || route === Route.Load || route === Route.Store;
}

/** Whether an instruction adds a constant to a register in place. */
export function isStep({ operationClass, source1, destination }: Instruction): boolean {
  return operationClass === OperationClass.Increment && source1 === destination && source1 !== 0;
}

export function reads({ source1, source2, source3 }: Instruction, register: number): boolean {
  return source1 === register || source2 === register || source3 === register;
}

/** Whether its instruction reads or writes a floating-point register. */
export function isFloat({ instruction: { source1, destination } }: Op): boolean {
  return Math.max(source1, destination) >= FIRST_FLOAT_REGISTER;
}

export function givesBoolean({ kind, calculation }: Op): boolean {
  const verdicts = [Calculation.Above, Calculation.AboveImmediate, Calculation.And];
  return kind === OpKind.Compare || (kind === OpKind.Calculate && verdicts.includes(calculation));
}

/** The op for a plain instruction, or what remains of a jump that the path follows to `target`. */
export function opOf(instruction: Instruction, target = instruction.target): Op {
  if (instruction.route !== Route.Control) return Op.of(instruction);
  return new Op(OpKind.Link, instruction).with({ destination: instruction.destination, target });
}

/** A helper that goes on at `target`. */
export function jumpTo(target: Address, neighbour: Instruction): Op {
  return new Op(OpKind.Jump, neighbour).with({ carries: false, target });
}

/** The op that takes a conditional branch whose outcome a compare has found. */
export function branchOn({ instruction, destination }: Op): Op {
  return new Op(OpKind.Branch, instruction).with({ source1: destination, target: instruction.target });
}

/** A branch, set to take the way that leaves the path. */
export function aimed(branch: Op, exit: ExitStep): Op {
  return branch.with({ sense: exit.leavesIfTaken, target: leavingTo(exit) });
}

/** The index of the step that adds to an access's base register, if nothing before it minds that happening early. */
export function postIncrementOf(access: Instruction, following: readonly Step[]): number | undefined {
  const base = access.source1;
  if ((access.route !== Route.Load && access.route !== Route.Store) || base === 0 || access.destination === base)
    return undefined;
  for (const [index, { kind, instruction }] of following.entries()) {
    if (kind !== 'plain') break;
    if (isStep(instruction) && instruction.destination === base) return index;
    if (reads(instruction, base) || instruction.destination === base) break;
  }
  return undefined;
}
