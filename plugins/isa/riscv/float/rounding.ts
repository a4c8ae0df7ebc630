/** Rounding, as IEEE 754 defines it: from an exact result to a number that fits, and the flags that this raises. */
import { type Exact, type Finite, finite, type Format, infinity } from './format.js';
import { Flag, Rounding } from './status.js';

export interface Flagged<T> {
  readonly value: T;
  readonly flags: number;
}

/** The nearest multiple of 2^exponent in the direction that `rounding` asks for. All rounding comes down to this. */
function roundToMultiple(value: Finite, exponent: number, rounding: Rounding): Flagged<Finite> {
  const { negative, significand } = value;
  const droppedBits = BigInt(exponent - value.exponent);
  if (droppedBits <= 0n) return { value: finite(negative, significand << -droppedBits, exponent), flags: Flag.None };

  const kept = significand >> droppedBits;
  const dropped = significand - (kept << droppedBits);
  const half = 1n << (droppedBits - 1n);
  let grows: boolean;
  if (rounding === Rounding.NearestEven) grows = dropped > half || (dropped === half && (kept & 1n) === 1n);
  else if (rounding === Rounding.NearestAway) grows = dropped >= half;
  else grows = dropped > 0n && !truncates(rounding, negative);
  return {
    value: finite(negative, grows ? kept + 1n : kept, exponent),
    flags: dropped > 0n ? Flag.Inexact : Flag.None,
  };
}

/** Whether a mode always takes numbers of this sign toward zero. */
function truncates(rounding: Rounding, negative: boolean): boolean {
  return rounding === Rounding.TowardZero || rounding === (negative ? Rounding.Up : Rounding.Down);
}

function leadingBitExponent({ significand, exponent }: Finite): number {
  const digits = significand.toString(16);
  return exponent + 4 * (digits.length - 1) + 31 - Math.clz32(parseInt(digits[0], 16));
}

/** Rounds to a format. The result's exponent is that of the last bit that the format can hold at its size. */
export function round(value: Finite, format: Format, rounding: Rounding): Flagged<Exact> {
  const { precision, minimumExponent, maximumExponent, lowestBitExponent } = format;
  if (value.significand === 0n) return { value: finite(value.negative, 0n, lowestBitExponent), flags: Flag.None };

  // Overflow and tininess are both judged after rounding to full precision, as if the exponent had no bounds.
  const lastBitExponent = leadingBitExponent(value) - (precision - 1);
  const unbounded = roundToMultiple(value, lastBitExponent, rounding);
  const size = leadingBitExponent(unbounded.value);
  if (size > maximumExponent) {
    const largest = finite(value.negative, (1n << BigInt(precision)) - 1n, maximumExponent - (precision - 1));
    const limit = truncates(rounding, value.negative) ? largest : infinity(value.negative);
    return { value: limit, flags: Flag.Overflow | Flag.Inexact };
  }
  if (lastBitExponent >= lowestBitExponent) return unbounded;

  const subnormal = roundToMultiple(value, lowestBitExponent, rounding);
  const underflows = size < minimumExponent && subnormal.flags === Flag.Inexact;
  return underflows ? { value: subnormal.value, flags: Flag.Underflow | Flag.Inexact } : subnormal;
}

/** Rounds to an integer. One out of range is invalid and gives the nearer limit; a NaN gives the upper limit. */
export function roundToInteger(value: Exact, bits: number, signed: boolean, rounding: Rounding): Flagged<bigint> {
  const lowest = signed ? -(1n << BigInt(bits - 1)) : 0n;
  const highest = lowest + (1n << BigInt(bits)) - 1n;
  if (value.kind !== 'finite') {
    return { value: value.kind === 'infinite' && value.negative ? lowest : highest, flags: Flag.Invalid };
  }
  const { value: rounded, flags } = roundToMultiple(value, 0, rounding);
  const integer = rounded.negative ? -rounded.significand : rounded.significand;
  if (integer < lowest) return { value: lowest, flags: Flag.Invalid };
  if (integer > highest) return { value: highest, flags: Flag.Invalid };
  return { value: integer, flags };
}
