/**
 * 64-bit integer arithmetic on 32-bit halves. A `bigint` would be plainer, but the engine allocates one for each
 * variable shift, high product and division, and for every operation until the code is hot.
 *
 * Operands are passed by value, as signed halves, so a result may overwrite its own source.
 */
import type { Slot } from '../../../contracts/index.js';

const TWO_TO_32 = 0x100000000;

/** The carry out of adding two words: a sum that has wrapped round is less than either. */
export function carry(addend: number, sum: number): number {
  return +(sum >>> 0 < addend >>> 0);
}

/** The borrow out of `a - b`. */
export function borrow(a: number, b: number): number {
  return +(a >>> 0 < b >>> 0);
}

export function isLess(aLow: number, aHigh: number, bLow: number, bHigh: number): boolean {
  return aHigh === bHigh ? aLow >>> 0 < bLow >>> 0 : aHigh < bHigh;
}

export function isLessUnsigned(aLow: number, aHigh: number, bLow: number, bHigh: number): boolean {
  return aHigh === bHigh ? aLow >>> 0 < bLow >>> 0 : aHigh >>> 0 < bHigh >>> 0;
}

/** The high word of the product of two unsigned words, by long multiplication on 16-bit digits. */
export function productHigh(a: number, b: number): number {
  const middle = (Math.imul(a >>> 16, b & 0xffff) + (Math.imul(a & 0xffff, b & 0xffff) >>> 16)) | 0;
  const otherMiddle = (Math.imul(a & 0xffff, b >>> 16) + (middle & 0xffff)) | 0;
  return (Math.imul(a >>> 16, b >>> 16) + (middle >>> 16) + (otherMiddle >>> 16)) | 0;
}

/** The second word of the product of two 64-bit numbers. */
export function productSecondWord(aLow: number, aHigh: number, bLow: number, bHigh: number): number {
  return (productHigh(aLow, bLow) + Math.imul(aLow, bHigh) + Math.imul(aHigh, bLow)) | 0;
}

/** The operations that take several steps, which they work in their result's slot. */
export class LongArithmetic {
  constructor(private readonly words: Int32Array) {}

  /** The high 64 bits of a 128-bit product. */
  multiplyHigh(a: Slot, isASigned: boolean, b: Slot, isBSigned: boolean, result: Slot): void {
    const words = this.words;
    const aLow = words[2 * a];
    const aHigh = words[2 * a + 1];
    const bLow = words[2 * b];
    const bHigh = words[2 * b + 1];
    // Of the product's second word, only the carries out of it matter.
    const lowest = productHigh(aLow, bLow);
    const cross = Math.imul(aLow, bHigh);
    const otherCross = Math.imul(aHigh, bLow);
    const partial = (lowest + cross) | 0;
    const carries = carry(cross, partial) + carry(otherCross, (partial + otherCross) | 0);
    this.set(result, Math.imul(aHigh, bHigh), productHigh(aHigh, bHigh));
    this.add(result, productHigh(aLow, bHigh), 0);
    this.add(result, productHigh(aHigh, bLow), 0);
    this.add(result, carries, 0);
    // Read as unsigned, a negative operand is 2^64 too large, which added the other operand to the high half.
    if (isASigned && aHigh < 0) this.subtract(result, bLow, bHigh);
    if (isBSigned && bHigh < 0) this.subtract(result, aLow, aHigh);
  }

  /** Division as RISC-V defines it: by zero, the quotient is all ones and the remainder is the dividend. */
  divide(dividend: Slot, divisor: Slot, isSigned: boolean, wantsRemainder: boolean, result: Slot): void {
    const words = this.words;
    const low = words[2 * dividend];
    const high = words[2 * dividend + 1];
    const byLow = words[2 * divisor];
    const byHigh = words[2 * divisor + 1];
    if ((byLow | byHigh) === 0) return this.set(result, wantsRemainder ? low : -1, wantsRemainder ? high : -1);
    if ((high | byHigh) === 0) {
      return this.set(
        result,
        wantsRemainder ? ((low >>> 0) % (byLow >>> 0)) | 0 : ((low >>> 0) / (byLow >>> 0)) | 0,
        0,
      );
    }
    const isNegative = isSigned && high < 0;
    const isByNegative = isSigned && byHigh < 0;
    this.set(result, byLow, byHigh);
    if (isByNegative) this.negate(result);
    const magnitudeLow = words[2 * result];
    const magnitudeHigh = words[2 * result + 1];
    this.set(result, low, high);
    if (isNegative) this.negate(result);
    this.divideUnsigned(result, magnitudeLow, magnitudeHigh, wantsRemainder);
    if (wantsRemainder ? isNegative : isNegative !== isByNegative) this.negate(result);
  }

  /**
   * Long division whose digits are estimated in floating point. Each estimate is shaded by more than its rounding
   * error, so it is never too large, and it is good to 49 bits, so three rounds suffice.
   */
  private divideUnsigned(slot: Slot, byLow: number, byHigh: number, wantsRemainder: boolean): void {
    const words = this.words;
    const reciprocal = (1 - 2 ** -50) / ((byHigh >>> 0) * TWO_TO_32 + (byLow >>> 0));
    let quotientLow = 0;
    let quotientHigh = 0;
    while (!isLessUnsigned(words[2 * slot], words[2 * slot + 1], byLow, byHigh)) {
      const remainder = (words[2 * slot + 1] >>> 0) * TWO_TO_32 + (words[2 * slot] >>> 0);
      const digit = Math.max(1, Math.floor(remainder * reciprocal));
      const digitHigh = Math.floor(digit / TWO_TO_32) | 0;
      const digitLow = (digit - (digitHigh >>> 0) * TWO_TO_32) | 0;
      this.subtract(slot, Math.imul(digitLow, byLow), productSecondWord(digitLow, digitHigh, byLow, byHigh));
      const sum = (quotientLow + digitLow) | 0;
      quotientHigh = (quotientHigh + digitHigh + carry(digitLow, sum)) | 0;
      quotientLow = sum;
    }
    if (!wantsRemainder) this.set(slot, quotientLow, quotientHigh);
  }

  set(slot: Slot, low: number, high: number): void {
    this.words[2 * slot] = low;
    this.words[2 * slot + 1] = high;
  }

  add(slot: Slot, low: number, high: number): void {
    const before = this.words[2 * slot];
    const sum = (before + low) | 0;
    this.set(slot, sum, (this.words[2 * slot + 1] + high + carry(low, sum)) | 0);
  }

  private subtract(slot: Slot, low: number, high: number): void {
    const before = this.words[2 * slot];
    const difference = (before - low) | 0;
    this.set(slot, difference, (this.words[2 * slot + 1] - high - borrow(before, low)) | 0);
  }

  private negate(slot: Slot): void {
    this.set(slot, ~this.words[2 * slot], ~this.words[2 * slot + 1]);
    this.add(slot, 1, 0);
  }
}
