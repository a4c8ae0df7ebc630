/** The arithmetic that a scheduler adds to a program, for its overlap tests. */
import { Calculation, type Op, type Slot } from '../../contracts/index.js';

/** `isWide` says whether registers have 64 bits. Narrower values are kept sign-extended, as the hart keeps them. */
export function calculate(
  op: Op,
  words: Int32Array,
  source1: Slot,
  source2: Slot,
  result: Slot,
  isWide: boolean,
): void {
  const a = words[2 * source1];
  const b = words[2 * source2];
  const low = lowWordOf(op, a, b);
  let high = low >> 31;
  if (isWide && op.calculation === Calculation.Add)
    high = (words[2 * source1 + 1] + words[2 * source2 + 1] + (low >>> 0 < a >>> 0 ? 1 : 0)) | 0;
  words[2 * result] = low;
  words[2 * result + 1] = high;
}

function lowWordOf({ calculation, immediate }: Op, a: number, b: number): number {
  switch (calculation) {
    case Calculation.Add:
      return (a + b) | 0;
    case Calculation.Subtract:
      return (a - b) | 0;
    case Calculation.AddImmediate:
      return (a + immediate) | 0;
    case Calculation.And:
      return a & b;
    case Calculation.ShiftLeft:
      return a << immediate;
    case Calculation.ShiftRight:
      return (a >>> immediate) | 0;
    case Calculation.Multiply:
      return Math.imul(a, b);
    case Calculation.MultiplyHigh:
      // Each partial product is below 2^48, and so exact.
      return Math.floor(((a >>> 0) * (b >>> 16) + Math.floor(((a >>> 0) * (b & 0xffff)) / 0x10000)) / 0x10000) | 0;
    case Calculation.AboveImmediate:
      return a >>> 0 > immediate >>> 0 ? 1 : 0;
    default:
      return a >>> 0 > b >>> 0 ? 1 : 0;
  }
}
