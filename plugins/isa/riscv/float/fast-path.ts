/**
 * The common cases of the instructions that round, in the host's own arithmetic and without allocating.
 *
 * The host rounds doubles to nearest, ties to even, but raises no flags; so the work here is to learn whether a result
 * was exact. A case that could raise any other flag is declined, as is arithmetic in other modes. A method either
 * writes the result and returns the flags, or writes nothing and returns `DECLINED`.
 */
import type { Slot, ValueFile } from '../../../contracts/index.js';
import { Operation } from '../encoding/operation.js';
import { DoublePair } from './double-pair.js';
import { areBoxed, isBoxed, NAN_BOX } from './format.js';
import { Flag, Rounding } from './status.js';

export const DECLINED = -1;

/** Far enough above the subnormals that the error of a product this large is a double. */
const SMALLEST_SAFE_PRODUCT = 2 ** -960;
const SMALLEST_NORMAL_SINGLE = 2 ** -126;

/** Whether a sum is exact is close to a coin toss, so a branch here would often be mispredicted by the host. */
function inexactIf(condition: boolean): number {
  return +condition * Flag.Inexact;
}

/** @onePerMachine */
export class FastPath {
  private readonly words: Int32Array;
  private readonly singles: Float32Array;
  private readonly doubles: Float64Array;
  private readonly pair = new DoublePair();

  constructor(values: ValueFile) {
    this.words = values.words;
    this.singles = values.singles;
    this.doubles = values.doubles;
  }

  /** A sum never underflows: one that is subnormal is exact. */
  addDoubles(source1: Slot, source2: Slot, sign2: 1 | -1, result: Slot): number {
    const { pair, doubles } = this;
    pair.high = doubles[source1];
    pair.low = sign2 * doubles[source2];
    pair.add();
    return this.deliverDouble(result);
  }

  multiplyDoubles(source1: Slot, source2: Slot, result: Slot): number {
    return this.findProduct(source1, source2) ? this.deliverDouble(result) : DECLINED;
  }

  /** A quotient is exact if multiplying it by the divisor gives exactly the dividend. */
  divideDoubles(source1: Slot, source2: Slot, result: Slot): number {
    const { pair, doubles } = this;
    const quotient = doubles[source1] / doubles[source2];
    if (Math.abs(quotient) < SMALLEST_SAFE_PRODUCT && doubles[source1] !== 0) return DECLINED;
    pair.high = quotient;
    pair.low = doubles[source2];
    return this.deliverFactorOf(source1, result);
  }

  squareRootDouble(source: Slot, result: Slot): number {
    const pair = this.pair;
    pair.high = pair.low = Math.sqrt(this.doubles[source]);
    return this.deliverFactorOf(source, result);
  }

  /**
   * The exact result is the sum of three doubles: the rounded product plus the addend, and the errors of those two
   * steps. Adding the errors with rounding to odd keeps all that the last addition needs to round correctly.
   */
  multiplyAddDoubles(
    source1: Slot,
    source2: Slot,
    source3: Slot,
    productSign: 1 | -1,
    addendSign: 1 | -1,
    result: Slot,
  ): number {
    if (!this.findProduct(source1, source2)) return DECLINED;
    const pair = this.pair;
    const productError = productSign * pair.low;
    pair.high *= productSign;
    pair.low = addendSign * this.doubles[source3];
    pair.add();
    // With an exact product this is an ordinary sum. Going on would lose the sign of a zero.
    if (productError === 0) return this.deliverDouble(result);

    const sum = pair.high;
    pair.high = productError;
    pair.add();
    pair.roundToOdd();
    pair.low = sum;
    pair.add();
    return this.deliverDouble(result);
  }

  addSingles(source1: Slot, source2: Slot, sign2: 1 | -1, result: Slot): number {
    if (!areBoxed(this.words, source1, source2)) return DECLINED;
    const { pair, singles } = this;
    pair.high = singles[2 * source1];
    pair.low = sign2 * singles[2 * source2];
    return this.deliverSumAsSingle(result);
  }

  /** A product of singles has at most 48 bits, so as a double it is exact. */
  multiplySingles(source1: Slot, source2: Slot, result: Slot): number {
    if (!areBoxed(this.words, source1, source2)) return DECLINED;
    this.pair.high = this.singles[2 * source1] * this.singles[2 * source2];
    return this.deliverSingle(result);
  }

  /**
   * A quotient or root of singles is never so near a single, or the midpoint of two, that rounding it to a double
   * lands it there. So rounding twice does no harm (Figueroa, When Is Double Rounding Innocuous?, 1995).
   */
  divideSingles(source1: Slot, source2: Slot, result: Slot): number {
    if (!areBoxed(this.words, source1, source2)) return DECLINED;
    this.pair.high = this.singles[2 * source1] / this.singles[2 * source2];
    return this.deliverSingle(result);
  }

  squareRootSingle(source: Slot, result: Slot): number {
    if (!isBoxed(this.words, source)) return DECLINED;
    this.pair.high = Math.sqrt(this.singles[2 * source]);
    return this.deliverSingle(result);
  }

  multiplyAddSingles(
    source1: Slot,
    source2: Slot,
    source3: Slot,
    productSign: 1 | -1,
    addendSign: 1 | -1,
    result: Slot,
  ): number {
    if (!areBoxed(this.words, source1, source2) || !isBoxed(this.words, source3)) return DECLINED;
    const { pair, singles } = this;
    pair.high = productSign * singles[2 * source1] * singles[2 * source2];
    pair.low = addendSign * singles[2 * source3];
    return this.deliverSumAsSingle(result);
  }

  /** Works in every mode, since C's casts truncate and its `floor`, `ceil` and `round` use the others. */
  toInteger(operation: Operation, isDouble: boolean, rounding: Rounding, source: Slot, result: Slot): number {
    if (!isDouble && !isBoxed(this.words, source)) return DECLINED;
    const value = isDouble ? this.doubles[source] : this.singles[2 * source];
    let integer: number;
    if (rounding === Rounding.TowardZero) integer = Math.trunc(value);
    else if (rounding === Rounding.Down) integer = Math.floor(value);
    else if (rounding === Rounding.Up) integer = Math.ceil(value);
    else {
      // Math.round takes a tie upward, and so the other candidate is one less.
      integer = Math.round(value);
      const isTie = integer - 0.5 === value && integer !== value;
      if (isTie && (rounding === Rounding.NearestEven ? (integer & 1) === 1 : value < 0)) integer -= 1;
    }

    const isWord = operation === Operation.FloatToWord || operation === Operation.FloatToWordUnsigned;
    const isSigned = operation === Operation.FloatToWord || operation === Operation.FloatToLong;
    const span = isWord ? 2 ** 32 : 2 ** 64;
    const lowest = isSigned ? -0.5 * span : 0;
    if (!(integer >= lowest && integer < lowest + span)) return DECLINED;
    // Storing a number in an Int32Array keeps its low 32 bits.
    this.words[2 * result] = integer;
    this.words[2 * result + 1] = isWord ? integer >> 31 : Math.floor(integer / 2 ** 32);
    return inexactIf(integer !== value);
  }

  /** Each word of an integer is exact as a double, so the conversion is an addition. */
  fromInteger(operation: Operation, isDouble: boolean, source: Slot, result: Slot): number {
    const { pair, words } = this;
    const lower = words[2 * source];
    const upper = words[2 * source + 1];
    pair.low = operation === Operation.FloatFromWord ? lower : lower >>> 0;
    if (operation === Operation.FloatFromLong) pair.high = upper * 2 ** 32;
    else if (operation === Operation.FloatFromLongUnsigned) pair.high = (upper >>> 0) * 2 ** 32;
    else pair.high = 0;
    if (!isDouble) return this.deliverSumAsSingle(result);
    pair.add();
    return this.deliverDouble(result);
  }

  widen(source: Slot, result: Slot): number {
    if (!isBoxed(this.words, source)) return DECLINED;
    const value = this.singles[2 * source];
    if (Number.isNaN(value)) return DECLINED;
    this.doubles[result] = value;
    return Flag.None;
  }

  narrow(source: Slot, result: Slot): number {
    this.pair.high = this.doubles[source];
    return this.deliverSingle(result);
  }

  /** Leaves a product and its error in the pair. False if the product is too small for its error to be trusted. */
  private findProduct(source1: Slot, source2: Slot): boolean {
    const pair = this.pair;
    const x = (pair.high = this.doubles[source1]);
    const y = (pair.low = this.doubles[source2]);
    pair.multiply();
    return Math.abs(pair.high) >= SMALLEST_SAFE_PRODUCT || x === 0 || y === 0;
  }

  /** The pair holds a result and its error. An overflow, an infinite operand or a NaN shows in the error. */
  private deliverDouble(result: Slot): number {
    const { high, low } = this.pair;
    if (!(Math.abs(low) < Infinity)) return DECLINED;
    this.doubles[result] = high;
    return inexactIf(low !== 0);
  }

  /** The pair holds a result, and the number that multiplies it back to `source` if it is exact. */
  private deliverFactorOf(source: Slot, result: Slot): number {
    const pair = this.pair;
    const target = this.doubles[source];
    if (Math.abs(target) < SMALLEST_SAFE_PRODUCT && target !== 0) return DECLINED;
    const factor = pair.high;
    pair.multiply();
    pair.low += pair.high - target;
    pair.high = factor;
    return this.deliverDouble(result);
  }

  private deliverSumAsSingle(result: Slot): number {
    this.pair.add();
    this.pair.roundToOdd();
    return this.deliverSingle(result);
  }

  /** `high` holds a double that rounds to the same single as the exact result, and is a single only if that is. */
  private deliverSingle(result: Slot): number {
    const wide = this.pair.high;
    const single = Math.fround(wide);
    const magnitude = Math.abs(single);
    if (!(magnitude < Infinity) || (magnitude <= SMALLEST_NORMAL_SINGLE && single !== wide)) return DECLINED;
    this.singles[2 * result] = single;
    this.words[2 * result + 1] = NAN_BOX;
    return inexactIf(single !== wide);
  }
}
