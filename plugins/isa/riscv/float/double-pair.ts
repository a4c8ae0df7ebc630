/**
 * Error-free transformations. When the host rounds a sum or a product to nearest, what it loses is itself a double,
 * and a few more host operations find it. An overflow on the way leaves `low` infinite or a NaN.
 *
 * Operands go in and results come out through the two fields, which V8 updates in place. As arguments and return
 * values, doubles would be boxed on the heap at every call that it chose not to inline.
 */

/** 2^27 + 1. Multiplying by it splits a double into two halves of 26 bits, whose products are exact. */
const SPLITTER = 134217729;

export class DoublePair {
  high = NaN;
  low = NaN;
  private readonly double = new Float64Array(1);
  private readonly words = new Int32Array(this.double.buffer);

  /** Replaces the pair with its rounded sum and that sum's error (TwoSum: Knuth, Seminumerical Algorithms, 1969). */
  add(): void {
    const x = this.high;
    const y = this.low;
    const sum = x + y;
    const partOfY = sum - x;
    this.high = sum;
    this.low = x - (sum - partOfY) + (y - partOfY);
  }

  /**
   * Replaces the pair with its rounded product and that product's error (Dekker, A Floating-Point Technique for
   * Extending the Available Precision, 1971). The error of a product under 2^-969 may be too small for a double.
   */
  multiply(): void {
    const x = this.high;
    const y = this.low;
    const scaledX = x * SPLITTER;
    const scaledY = y * SPLITTER;
    const upperX = scaledX - (scaledX - x);
    const upperY = scaledY - (scaledY - y);
    const lowerX = x - upperX;
    const lowerY = y - upperY;
    const product = x * y;
    this.high = product;
    this.low = upperX * upperY - product + upperX * lowerY + lowerX * upperY + lowerX * lowerY;
  }

  /**
   * After `add`, moves an inexact `high` to whichever neighbour of the true sum has an odd last bit. That bit is then a
   * sticky bit: rounding `high` to at least two bits fewer gives what rounding the true sum would, and is inexact when
   * that is (Boldo and Melquiond, Emulation of FMA and Correctly Rounded Sums, 2008).
   */
  roundToOdd(): void {
    const { high, low, double, words } = this;
    // A NaN fails this test too, and so an infinite sum stays infinite.
    if (!(Math.abs(low) > 0)) return;
    double[0] = low;
    const errorSign = words[1];
    double[0] = high;
    // Truncate, by taking one off the magnitude if the host rounded it up; then set the last bit.
    const roundedUp = (words[1] ^ errorSign) >>> 31;
    const lowerWord = words[0];
    if (lowerWord === 0) words[1] -= roundedUp;
    words[0] = (lowerWord - roundedUp) | 1;
    this.high = double[0];
  }
}
