/**
 * What an instruction does, whatever its encoding. RV32 values are kept sign-extended, so RV32's `add` is the
 * operation `AddWord`, and no operation needs to ask how wide the registers are.
 */
// prettier-ignore
export enum Operation {
  // The result is known at decode: lui, auipc, and the link of a jump.
  Constant,
  Add, Subtract, AddImmediate, AddWord, SubtractWord, AddImmediateWord,
  And, Or, Xor, AndImmediate, OrImmediate, XorImmediate,
  Less, LessUnsigned, LessImmediate, LessImmediateUnsigned,
  ShiftLeft, ShiftRight, ShiftRightArithmetic,
  ShiftLeftImmediate, ShiftRightImmediate, ShiftRightArithmeticImmediate,
  ShiftLeftWord, ShiftRightWord, ShiftRightArithmeticWord,
  ShiftLeftImmediateWord, ShiftRightImmediateWord, ShiftRightArithmeticImmediateWord,
  Multiply, MultiplyHigh, MultiplyHighMixed, MultiplyHighUnsigned,
  MultiplyWord, MultiplyHighWord, MultiplyHighMixedWord, MultiplyHighUnsignedWord,
  Divide, DivideUnsigned, Remainder, RemainderUnsigned,
  DivideWord, DivideUnsignedWord, RemainderWord, RemainderUnsignedWord,

  Jump, JumpRegister,
  BranchEqual, BranchNotEqual, BranchLess, BranchNotLess, BranchLessUnsigned, BranchNotLessUnsigned,

  LoadByte, LoadHalf, LoadWord, LoadDouble, LoadByteUnsigned, LoadHalfUnsigned, LoadWordUnsigned, LoadSingle,
  StoreByte, StoreHalf, StoreWord, StoreDouble,

  // Floating-point computation, in the format that the encoding names. Keep these together, FloatAdd first.
  FloatAdd, FloatSubtract, FloatMultiply, FloatDivide, FloatSquareRoot,
  FloatMultiplyAdd, FloatMultiplySubtract, FloatNegatedMultiplySubtract, FloatNegatedMultiplyAdd,
  FloatCopySign, FloatCopyNegatedSign, FloatXorSign, FloatMinimum, FloatMaximum,
  FloatEqual, FloatLess, FloatLessOrEqual, FloatClassify,
  FloatToWord, FloatToWordUnsigned, FloatToLong, FloatToLongUnsigned,
  FloatFromWord, FloatFromWordUnsigned, FloatFromLong, FloatFromLongUnsigned,
  FloatFromOtherFormat, FloatMoveToInteger, FloatMoveFromInteger,

  // Serial operations, from here on.
  LoadReserved, StoreConditional,
  AtomicSwap, AtomicAdd, AtomicXor, AtomicAnd, AtomicOr,
  AtomicMinimum, AtomicMaximum, AtomicMinimumUnsigned, AtomicMaximumUnsigned,
  CsrWrite, CsrSet, CsrClear, CsrWriteImmediate, CsrSetImmediate, CsrClearImmediate,
  Fence, FenceInstructions, EnvironmentCall, Breakpoint, TrapReturn, WaitForInterrupt,

  // What the decoder makes of bytes that are no instruction, of an address that cannot be fetched, and of the
  // place where a program ends.
  Illegal, FetchFault, End,
}
