/** The types and instructions of WebAssembly that the compiler uses, by their numbers in the binary format. */

export enum WasmType {
  I32 = 0x7f,
  I64 = 0x7e,
  F32 = 0x7d,
  F64 = 0x7c,
  Void = 0x40,
}

// prettier-ignore
export enum Opcode {
  Unreachable = 0x00, Block = 0x02, Loop, If, End = 0x0b, Branch, BranchIf, BranchTable, Return, Call, CallIndirect,
  Drop = 0x1a, Select, LocalGet = 0x20, LocalSet,
  I32Load = 0x28, I64Load, F32Load, F64Load, I32Load8S, I32Load8U, I32Load16S, I32Load16U, I64Load32U = 0x35,
  I32Store, I64Store, F32Store, F64Store, I32Store8, I32Store16,
  I32Const = 0x41, I64Const, F64Const = 0x44,
  I32Eqz, I32Eq, I32Ne, I32LtS, I32LtU, I32GtS, I32GtU, I32LeS, I32LeU, I32GeS, I32GeU,
  I64Eq = 0x51, I64Ne, I64LtS, I64LtU, I64GtS, I64GtU, I64LeS, I64LeU, I64GeS, I64GeU,
  F64Eq = 0x61, F64Ne, F64Lt, F64Gt, F64Le, F64Ge,
  I32Clz, I32Add = 0x6a, I32Sub, I32Mul, I32And = 0x71, I32Or, I32Xor, I32Shl, I32ShrS, I32ShrU,
  I64Add = 0x7c, I64Sub, I64Mul, I64RemS = 0x81, I64And = 0x83, I64Shl = 0x86, I64ShrS,
  F64Abs = 0x99, F64Ceil = 0x9b, F64Floor, F64Trunc, F64Sqrt = 0x9f, F64Add, F64Sub, F64Mul, F64Div, F64Min, F64Max,
  I32WrapI64 = 0xa7, I64ExtendI32S = 0xac, I64ExtendI32U, F32DemoteF64 = 0xb6, F64ConvertI32S, F64ConvertI64S = 0xb9,
  F64PromoteF32 = 0xbb,
  /** These two follow the byte `PREFIX`, as their low bytes. */
  I64TruncateSaturating = 0x106, MemoryCopy = 0x10a,
}

export const PREFIX = 0xfc;

/** Of an instruction that only computes. */
export function isUnary(opcode: Opcode): boolean {
  const isOfOneDouble = opcode >= Opcode.F64Abs && opcode <= Opcode.F64Sqrt;
  return opcode === Opcode.I32Eqz || opcode === Opcode.I32Clz || isOfOneDouble || opcode >= Opcode.I32WrapI64;
}

/** Of a load, or an instruction that only computes. */
export function resultTypeOf(opcode: Opcode): WasmType {
  switch (opcode) {
    case Opcode.I64Load:
    case Opcode.I64Load32U:
    case Opcode.I64ExtendI32S:
    case Opcode.I64ExtendI32U:
    case Opcode.I64TruncateSaturating:
      return WasmType.I64;
    case Opcode.F32Load:
    case Opcode.F32DemoteF64:
      return WasmType.F32;
    case Opcode.F64Load:
      return WasmType.F64;
    default:
      if (opcode < Opcode.I64Add || opcode === Opcode.I32WrapI64) return WasmType.I32;
      return opcode < Opcode.F64Abs ? WasmType.I64 : WasmType.F64;
  }
}
