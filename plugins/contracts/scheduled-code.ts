/**
 * The code that the compile-scheduled machines run. An *instruction* is RISC-V; an *op* is what a scheduler makes of it.
 *
 * 1. Programs see only RISC-V addresses. Ops live in a space of their own, reached through an entry map.
 * 2. Each execution of an instruction has one *carrier*, the op that delivers its effect. Every other op is a helper,
 *    and writes only scratch registers, Booleans or the fetch address. A carrier too may write a scratch register in
 *    place of its instruction's, if the program overwrites that one before control can leave the translation.
 * 3. Carriers may leave program order, but those of one instruction keep theirs, and a store never goes before the
 *    carrier of an older instruction. That is all that a core needs to retire in order and to stop precisely.
 */
import { token } from '../../kernel/index.js';
import { type Address, BranchKind, type Instruction, OperationClass, Route } from './instruction.js';
import { REGISTER_COUNT } from './values.js';

/** Ops number the RISC-V registers as instructions do. The Booleans follow, and then the scratch registers. */
export const FIRST_BOOLEAN = REGISTER_COUNT;
export const BOOLEAN_COUNT = 16;
export const FIRST_SCRATCH = FIRST_BOOLEAN + BOOLEAN_COUNT;
export const MAX_SCRATCH = 64;
export const OP_REGISTER_COUNT = FIRST_SCRATCH + MAX_SCRATCH;

export enum OpKind {
  Compute,
  /** Copies `source1`: the carrier of an instruction whose work a helper did earlier. */
  Move,
  /**
   * Sets a Boolean to whether its conditional branch is taken. With a Boolean in `source3` it is *chained*: unless that
   * equals `sense`, it ignores its operands and gives `otherwise`.
   */
  Compare,
  /** What remains of a jump to `target` that the scheduler followed: it writes the link, if any, and goes nowhere. */
  Link,
  Load,
  Store,
  /** Branches if the Boolean in `source1` equals `sense`. */
  Branch,
  /** Branches if the outcome of its conditional branch equals `sense`. */
  TestAndBranch,
  Jump,
  IndirectJump,
  /** Stops issue. Once the machine is empty its instruction runs alone, and fetch goes on through the entry map. */
  Barrier,
  /** Idles for `count` cycles. */
  Nop,
  /** A helper that does arithmetic of the scheduler's own, which no instruction asks for: see `Calculation`. It may be chained. */
  Calculate,
}

/** What an overlap test is made of. All but `Add` work on the low 32 bits, and extend the sign of their result. */
export enum Calculation {
  Add,
  Subtract,
  AddImmediate,
  And,
  ShiftLeft,
  ShiftRight,
  Multiply,
  /** The high half of an unsigned product. */
  MultiplyHigh,
  /** Sets a Boolean to whether `source1` is above `source2`, both being unsigned. */
  Above,
  AboveImmediate,
}

/** By calculation. */
const CALCULATION_CLASSES = [
  OperationClass.IntegerAdd,
  OperationClass.IntegerAdd,
  OperationClass.Increment,
  OperationClass.Logic,
  OperationClass.Shift,
  OperationClass.Shift,
  OperationClass.MultiplyWord,
  OperationClass.MultiplyLong,
  OperationClass.Conditional,
  OperationClass.Conditional,
];

function isTransfer(kind: OpKind): boolean {
  return kind >= OpKind.Branch && kind <= OpKind.IndirectJump;
}

/** One term of a guard: it holds if the register is non-zero and `sense` is true, or zero and `sense` is false. */
export interface Guard {
  readonly register: number;
  readonly sense: boolean;
}

/**
 * Turns a loop's test into one of its trip count: it holds if the branch would be taken with the counter advanced by
 * each number of steps from `first` through `last`. It stands for a compiler's counter that starts that much lower.
 */
export interface LookAhead {
  readonly step: Instruction;
  readonly first: number;
  readonly last: number;
}

export const UNRESOLVED = -1;
const UNGUARDED: readonly Guard[] = [];

/**
 * A scheduler may change an op until it hands it to the core.
 * @open
 * @steady
 */
export class Op {
  /** Whether it is the carrier of its instruction. */
  carries = true;
  source1 = 0;
  source2 = 0;
  source3 = 0;
  destination = 0;
  /** It has an effect only if every term holds. */
  guards = UNGUARDED;
  /** A fault marks its destination invalid, rather than trapping. */
  speculative = false;
  sense = true;
  otherwise = false;
  /** The constant of a `Calculate`. */
  immediate = 0;
  /** A branch goes `offset` ops past the entry for the RISC-V address `target`. */
  target: Address = 0;
  offset = 0;
  /**
   * Where that is in the code, once it is known.
   * @changing
   */
  targetIndex = UNRESOLVED;
  /** For an HSP branch, the length of its delay region in ops; for a `Nop`, its cycles. */
  count = 0;
  /** A second instruction that a load or store carries: the step of its base register. */
  fused: Instruction | undefined = undefined;
  lookAhead: LookAhead | undefined = undefined;
  /** The cycle that the scheduler meant it for, counted from the start of its region. */
  cycle = 0;
  /** In a packet: whether it issues with the op before it, and the name of its unit if it has been given one. */
  parallel = false;
  unit = '';
  /**
   * Which that is among the units that serve its class, once it is known.
   * @changing
   */
  unitChoice = UNRESOLVED;
  /** @changing */
  executions = 0;
  readonly operationClass: OperationClass;

  constructor(
    readonly kind: OpKind,
    /** What it computes or carries. A helper that only jumps or idles has that of a neighbour. */
    readonly instruction: Instruction,
    readonly calculation = Calculation.Add,
  ) {
    this.operationClass = kind === OpKind.Calculate ? CALCULATION_CLASSES[calculation] : classOf(kind, instruction);
  }

  /** The one op that does all that an instruction does. */
  static of(instruction: Instruction, kind = kindOf(instruction)): Op {
    const op = new Op(kind, instruction);
    if (kind === OpKind.Barrier) return op;
    op.source1 = instruction.source1;
    op.source2 = instruction.source2;
    op.source3 = instruction.source3;
    op.destination = instruction.destination;
    op.target = instruction.target;
    return op;
  }

  get branches(): boolean {
    return isTransfer(this.kind);
  }

  /** Whether it branches, stops issue or idles, rather than computing or accessing memory. */
  get controlsIssue(): boolean {
    return this.kind >= OpKind.Branch && this.kind <= OpKind.Nop;
  }

  with(changes: Partial<Op>): Op {
    return Object.assign(new Op(this.kind, this.instruction), this, changes);
  }
}

function kindOf({ route, branchKind }: Instruction): OpKind {
  if (route === Route.Compute) return OpKind.Compute;
  if (route === Route.Load) return OpKind.Load;
  if (route === Route.Store) return OpKind.Store;
  if (route !== Route.Control) return OpKind.Barrier;
  if (branchKind === BranchKind.Conditional) return OpKind.TestAndBranch;
  return branchKind === BranchKind.Direct ? OpKind.Jump : OpKind.IndirectJump;
}

/** Units that serve `conditional` compare, and those that serve `jump` take every op that changes the fetch address. */
function classOf(kind: OpKind, instruction: Instruction): OperationClass {
  if (kind === OpKind.Move || kind === OpKind.Link) return OperationClass.Increment;
  if (kind === OpKind.Compare) return OperationClass.Conditional;
  if (kind === OpKind.Barrier || kind === OpKind.Nop) return OperationClass.System;
  return isTransfer(kind) ? OperationClass.Jump : instruction.operationClass;
}

/** What modulo scheduling made of a loop. */
export interface PipelinedLoop {
  readonly pc: Address;
  readonly initiationInterval: number;
  readonly resourceBound: number;
  readonly recurrenceBound: number;
  readonly stages: number;
}

/** A run of ops. Control never falls off its end. */
export interface Translation {
  readonly ops: readonly Op[];
  /** The RISC-V addresses at which it can be entered, each with its place in `ops`. */
  readonly entries: ReadonlyMap<Address, number>;
  readonly loop?: PipelinedLoop;
  /** What the scheduler has to say of this code, a sentence to each. A listing prints them under the first entry. */
  explain?(): readonly string[];
}

/** Scheduled code that a user wrote, or printed and kept. */
export interface WrittenCode extends Translation {
  /** It is the schedule of no RISC-V program: each op counts as an instruction, and they retire as they issue. */
  readonly standsAlone: boolean;
  /** The latencies that it says it was scheduled for. */
  readonly latencies: ReadonlyMap<OperationClass, number>;
}

export const WRITTEN_CODE = token<WrittenCode | undefined>('writtenCode');
