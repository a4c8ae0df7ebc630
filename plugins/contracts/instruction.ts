/** What a core knows about an instruction: its class, registers and access size, never its opcode. */

/**
 * An address as a signed 32-bit integer, which the JavaScript engine never boxes. Wrap sums with `| 0`, and use
 * `>>> 0` to order or print addresses.
 * @word
 */
export type Address = number;

export function formatAddress(address: Address): string {
  return `0x${(address >>> 0).toString(16)}`;
}

/** The kinds of work that units and stations are configured to serve. */
export enum OperationClass {
  /** Add and subtract on two registers. */
  IntegerAdd,
  /** Add a constant, or form one: addi, lui, auipc. */
  Increment,
  Logic,
  Shift,
  Compare,
  /** The low half of a product of 32-bit operands. */
  MultiplyWord,
  /** The high half of a product, or a product of 64-bit operands. */
  MultiplyLong,
  Divide,
  Conditional,
  Jump,
  IntegerLoad,
  FloatLoad,
  IntegerStore,
  FloatStore,
  FloatAdd,
  /** Comparisons, minimum, maximum and classification. */
  FloatCompare,
  FloatConvert,
  /** Sign injection, and moves between the register files. */
  FloatMove,
  FloatMultiplySingle,
  FloatMultiplyDouble,
  FloatMultiplyAdd,
  FloatDivideSingle,
  FloatDivideDouble,
  FloatSquareRoot,
  /** Runs alone: CSR access, fences, atomics, environment calls, and anything that traps when decoded. */
  System,
  /** No instruction has this class: it is the address step of a load or store, where a machine separates it. */
  AddressGeneration,
}

export const OPERATION_CLASS_COUNT = OperationClass.AddressGeneration + 1;

/** The route that an instruction takes through a core. */
export enum Route {
  /** Reads registers and writes one: `Hart.compute`. */
  Compute,
  /** A branch or jump. It may also write a link register, through `Hart.compute`. */
  Control,
  Load,
  Store,
  /** Waits until the machine is empty, and is then carried out by `Hart.step`. Nothing is fetched behind it. */
  Serial,
  /** Not an instruction: the place where the program's text ends. Fetch stops here. */
  End,
}

/** Whether instructions on this route go through the memory unit. */
export function isAccess(route: Route): boolean {
  return route === Route.Load || route === Route.Store;
}

/** Whether they wait for the machine to empty. */
export function runsAlone(route: Route): boolean {
  return route >= Route.Serial;
}

/** Whether a class is arithmetic or logic on integer registers alone. */
export function isIntegerArithmetic(operationClass: OperationClass): boolean {
  return operationClass <= OperationClass.Divide;
}

/** Each kind is one bit, so that a set of kinds is a mask. */
export enum BranchKind {
  NotBranch = 1,
  Conditional = 2,
  /** jal. */
  Direct = 4,
  /** A jalr that pops the return stack. */
  Return = 8,
  /** Any other jalr. */
  Indirect = 16,
}

/** The jumps whose target is in a register. */
export const REGISTER_JUMP = BranchKind.Return | BranchKind.Indirect;

export const ANY_BRANCH = BranchKind.Conditional | BranchKind.Direct | BranchKind.Return | BranchKind.Indirect;

/** A decoded instruction at one address. It is shared by all of its executions and never changes. */
export interface Instruction {
  readonly pc: Address;
  /** The address of the instruction after it in memory. */
  readonly fallThrough: Address;
  readonly lengthBytes: number;
  /** The encoding, for traces. */
  readonly bits: number;
  readonly route: Route;
  readonly operationClass: OperationClass;
  /**
   * Registers, numbered as slots. 0 is x0 and also "none": it reads as zero, is never written and creates no
   * dependence. A load, store or jalr has its base in `source1`, and a store its data in `source2`.
   */
  readonly source1: number;
  readonly source2: number;
  readonly source3: number;
  readonly destination: number;
  /** The offset of an access or jalr, or what an `Increment` with a source adds to it. */
  readonly immediate: number;
  /** Bytes read or written by a load, store or atomic; otherwise 0. */
  readonly accessBytes: number;
  /** Whether it copies all the bits of one floating-point register to another: fmv.d. */
  readonly copiesRegister: boolean;
  readonly branchKind: BranchKind;
  /** Whether it is a call, whose fall-through a return stack should push. A `Return` may be one too. */
  readonly isCall: boolean;
  /** The target of a conditional branch or direct jump. */
  readonly target: Address;
}
