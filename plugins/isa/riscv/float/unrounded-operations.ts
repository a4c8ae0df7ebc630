/**
 * The instructions that never round: sign injection, comparison, minimum and maximum, classification and moves.
 * They need no exact path. The host compares numbers, but NaNs are told apart and copied as integers, because
 * JavaScript may change a NaN's bits whenever it handles one as a number.
 */
import type { Slot, ValueFile } from '../../../contracts/index.js';
import { Operation } from '../encoding/operation.js';
import { areBoxed, NAN_BOX } from './format.js';
import { Flag } from './status.js';

/** Patterns in a number's leading word, which holds its sign, its exponent and the top of its fraction. */
enum Leading {
  Sign = 1 << 31,
  SingleExponent = 0x7f800000,
  SingleQuiet = 0x00400000,
  DoubleExponent = 0x7ff00000,
  DoubleQuiet = 0x00080000,
}

/** The number of the bit that `fclass` sets. The classes of negative numbers mirror these, from 3 down to 0. */
enum NumberClass {
  Zero = 4,
  Subnormal,
  Normal,
  Infinite,
  SignallingNaN,
  QuietNaN,
}

export class UnroundedOperations {
  private readonly words: Int32Array;
  private readonly singles: Float32Array;
  private readonly doubles: Float64Array;

  constructor(values: ValueFile) {
    this.words = values.words;
    this.singles = values.singles;
    this.doubles = values.doubles;
  }

  injectSign(operation: Operation, isDouble: boolean, source1: Slot, source2: Slot, result: Slot): number {
    const first = this.leadingWord(isDouble, source1);
    let sign = this.leadingWord(isDouble, source2);
    if (operation === Operation.FloatCopyNegatedSign) sign = ~sign;
    else if (operation === Operation.FloatXorSign) sign ^= first;
    const leading = (first & ~Leading.Sign) | (sign & Leading.Sign);
    return isDouble ? this.write(result, leading, this.words[2 * source1]) : this.write(result, NAN_BOX, leading);
  }

  /** Equality, order, minimum or maximum. */
  compare(operation: Operation, isDouble: boolean, source1: Slot, source2: Slot, result: Slot): number {
    const { words, singles, doubles } = this;
    const x = isDouble ? doubles[source1] : singles[2 * source1];
    const y = isDouble ? doubles[source2] : singles[2 * source2];
    const isBadlyBoxed = !isDouble && !areBoxed(words, source1, source2);
    if (isBadlyBoxed || Number.isNaN(x) || Number.isNaN(y)) {
      return this.compareWithNaN(operation, isDouble, source1, source2, result);
    }
    if (operation === Operation.FloatLess) return this.write(result, 0, +(x < y));
    if (operation === Operation.FloatLessOrEqual) return this.write(result, 0, +(x <= y));
    if (operation === Operation.FloatEqual) return this.write(result, 0, +(x === y));
    // Minimum and maximum alone take −0 to be less than +0.
    const firstIsLess = x === y ? this.leadingWord(isDouble, source1) < 0 : x < y;
    return this.copy(firstIsLess === (operation === Operation.FloatMinimum) ? source1 : source2, result);
  }

  classify(isDouble: boolean, source: Slot, result: Slot): number {
    const numberClass = this.classOf(isDouble, source);
    const isMirrored = numberClass <= NumberClass.Infinite && this.leadingWord(isDouble, source) < 0;
    return this.write(result, 0, 1 << (isMirrored ? NumberClass.Infinite - numberClass : numberClass));
  }

  /** A move does not check the box. */
  moveToInteger(isDouble: boolean, source: Slot, result: Slot): number {
    const lower = this.words[2 * source];
    return isDouble ? this.copy(source, result) : this.write(result, lower >> 31, lower);
  }

  moveFromInteger(isDouble: boolean, source: Slot, result: Slot): number {
    return isDouble ? this.copy(source, result) : this.write(result, NAN_BOX, this.words[2 * source]);
  }

  private compareWithNaN(operation: Operation, isDouble: boolean, source1: Slot, source2: Slot, result: Slot): number {
    const first = this.classOf(isDouble, source1);
    const second = this.classOf(isDouble, source2);
    // A comparison with a NaN is false. Minimum and maximum prefer a number to a NaN.
    if (operation !== Operation.FloatMinimum && operation !== Operation.FloatMaximum) this.write(result, 0, 0);
    else if (first <= NumberClass.Infinite) this.copy(source1, result);
    else if (second <= NumberClass.Infinite) this.copy(source2, result);
    else if (isDouble) this.write(result, Leading.DoubleExponent | Leading.DoubleQuiet, 0);
    else this.write(result, NAN_BOX, Leading.SingleExponent | Leading.SingleQuiet);

    const asksForOrder = operation === Operation.FloatLess || operation === Operation.FloatLessOrEqual;
    const signals = first === NumberClass.SignallingNaN || second === NumberClass.SignallingNaN;
    return asksForOrder || signals ? Flag.Invalid : Flag.None;
  }

  /** The class of a number's magnitude. */
  private classOf(isDouble: boolean, slot: Slot): NumberClass {
    const leading = this.leadingWord(isDouble, slot) & ~Leading.Sign;
    const exponentMask = isDouble ? Leading.DoubleExponent : Leading.SingleExponent;
    const exponent = leading & exponentMask;
    const hasFraction = leading !== exponent || (isDouble && this.words[2 * slot] !== 0);
    if (exponent === 0) return hasFraction ? NumberClass.Subnormal : NumberClass.Zero;
    if (exponent !== exponentMask) return NumberClass.Normal;
    if (!hasFraction) return NumberClass.Infinite;
    return leading & (isDouble ? Leading.DoubleQuiet : Leading.SingleQuiet)
      ? NumberClass.QuietNaN
      : NumberClass.SignallingNaN;
  }

  /** A single that is not properly boxed reads as the canonical NaN. */
  private leadingWord(isDouble: boolean, slot: Slot): number {
    const upper = this.words[2 * slot + 1];
    if (isDouble) return upper;
    return upper === NAN_BOX ? this.words[2 * slot] : Leading.SingleExponent | Leading.SingleQuiet;
  }

  private copy(source: Slot, result: Slot): Flag.None {
    return this.write(result, this.words[2 * source + 1], this.words[2 * source]);
  }

  private write(result: Slot, upper: number, lower: number): Flag.None {
    this.words[2 * result] = lower;
    this.words[2 * result + 1] = upper;
    return Flag.None;
  }
}
