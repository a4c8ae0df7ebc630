/** Turns an encoding into the record that cores and the datapath work from, by way of the instruction table. */
import {
  type Address,
  BranchKind,
  FIRST_FLOAT_REGISTER,
  type Instruction,
  OperationClass,
  Route,
} from '../../../contracts/index.js';
import type { Role } from '../encoding/fields.js';
import { identify, lengthOf } from '../encoding/identify.js';
import type { Encoding, Xlen } from '../encoding/instruction-table.js';
import { DYNAMIC_ROUNDING, Register } from '../encoding/names.js';
import { Operation } from '../encoding/operation.js';
import { toAddress } from './sparse-memory.js';

/** Which floating-point instructions are legal. It is settled at decode, so that computing can never trap. */
export enum FloatMode {
  On,
  /** frm holds a reserved value, so an instruction may not ask for dynamic rounding. */
  StaticRoundingOnly,
  /** mstatus.FS is off. */
  Off,
}

/**
 * Every instruction is of this one class, with every field set, so that the engine sees a single shape.
 * @open
 * @steady
 */
export class DecodedInstruction implements Instruction {
  route = Route.Serial;
  /** @range 0 63 */
  source1 = 0;
  /** @range 0 63 */
  source2 = 0;
  /** @range 0 63 */
  source3 = 0;
  /** @range 0 63 */
  destination = 0;
  immediate = 0;
  /** The halves of a result that is known at decode: that of lui or auipc, or a jump's link. */
  constantLow = 0;
  constantHigh = 0;
  /** @range 0 8 */
  accessBytes = 0;
  readonly fallThrough: Address;
  target: Address = 0;
  branchKind = BranchKind.NotBranch;
  isCall = false;
  copiesRegister = false;
  operationClass = OperationClass.System;
  isDouble = false;
  rounding = 0;
  csr = 0;
  readonly lengthBytes: number;
  /**
   * The instructions at `fallThrough` and `target`, once the decode cache has linked them.
   * @changing
   */
  next: DecodedInstruction | undefined = undefined;
  /** @changing */
  taken: DecodedInstruction | undefined = undefined;
  /**
   * For the translator: how often a block has been interpreted from here.
   * @changing
   */
  arrivals = 0;
  /**
   * The routine in which a block begins here, if there is one, and that block's number in it.
   * @changing
   */
  routine = 0;
  /** @changing */
  blockNumber = 0;

  constructor(
    readonly pc: Address,
    readonly operation: Operation,
    readonly bits = 0,
  ) {
    this.lengthBytes = lengthOf(bits);
    this.fallThrough = (pc + this.lengthBytes) | 0;
    if (operation === Operation.End) this.route = Route.End;
  }
}

export function decodeBits(bits: number, pc: Address, xlen: Xlen, floatMode: FloatMode): DecodedInstruction {
  const encoding = identify(bits, xlen);
  if (encoding === undefined) return new DecodedInstruction(pc, Operation.Illegal, bits);
  const operands = operandsOf(encoding, bits);
  const isForbidden =
    floatMode === FloatMode.Off
      ? encoding.fields.some((field) => field.notation === 'floatRegister')
      : floatMode === FloatMode.StaticRoundingOnly && operands.rounding === DYNAMIC_ROUNDING;
  if (isForbidden) return new DecodedInstruction(pc, Operation.Illegal, bits);

  const instruction = new DecodedInstruction(pc, encoding.operation, bits);
  instruction.route = routeOf(encoding.operationClass);
  instruction.operationClass = encoding.operationClass;
  instruction.accessBytes = encoding.accessBytes;
  instruction.isDouble = encoding.isDouble;
  instruction.source1 = operands.rs1;
  instruction.source2 = operands.rs2;
  instruction.source3 = operands.rs3;
  instruction.destination = operands.rd;
  instruction.immediate = operands.immediate;
  instruction.rounding = operands.rounding;
  instruction.csr = operands.csr;
  instruction.copiesRegister =
    encoding.operation === Operation.FloatCopySign && encoding.isDouble && operands.rs1 === operands.rs2;

  const base = BigInt(pc >>> 0);
  const offset = BigInt(operands.immediate);
  if (encoding.operation === Operation.Constant) {
    setConstant(instruction, encoding.mnemonic === 'auipc' ? base + offset : offset, xlen);
  } else if (instruction.route === Route.Control) {
    setConstant(instruction, base + BigInt(instruction.lengthBytes), xlen);
    classifyBranch(instruction, toAddress(BigInt.asUintN(xlen, base + offset)) | 0);
  }
  return instruction;
}

function operandsOf(encoding: Encoding, bits: number): Record<Role, number> {
  const operands = { rd: 0, rs1: 0, rs2: 0, rs3: 0, immediate: 0, csr: 0, rounding: 0, ...encoding.implied };
  for (const field of encoding.fields) {
    let value = field.extract(bits);
    if (field.notation === 'floatRegister') value += FIRST_FLOAT_REGISTER;
    if (field.notation === 'upper') value <<= 12;
    for (const role of field.roles) operands[role] = value | 0;
  }
  return operands;
}

function routeOf(operationClass: OperationClass): Route {
  switch (operationClass) {
    case OperationClass.Conditional:
    case OperationClass.Jump:
      return Route.Control;
    case OperationClass.IntegerLoad:
    case OperationClass.FloatLoad:
      return Route.Load;
    case OperationClass.IntegerStore:
    case OperationClass.FloatStore:
      return Route.Store;
    case OperationClass.System:
      return Route.Serial;
    default:
      return Route.Compute;
  }
}

function setConstant(instruction: DecodedInstruction, value: bigint, xlen: Xlen): void {
  const wrapped = BigInt.asIntN(xlen, value);
  instruction.constantLow = Number(BigInt.asIntN(32, wrapped)) | 0;
  instruction.constantHigh = Number(wrapped >> 32n) | 0;
}

/** The specification's return-address stack hints: writing a link register pushes, and jumping through another pops. */
function classifyBranch(instruction: DecodedInstruction, relativeTarget: Address): void {
  const { operation, destination, source1 } = instruction;
  instruction.isCall = isLink(destination);
  if (operation === Operation.JumpRegister) {
    instruction.branchKind = isLink(source1) && source1 !== destination ? BranchKind.Return : BranchKind.Indirect;
  } else {
    instruction.branchKind = operation === Operation.Jump ? BranchKind.Direct : BranchKind.Conditional;
    instruction.target = relativeTarget;
  }
}

function isLink(register: number): boolean {
  return register === Register.Ra || register === Register.T0;
}
