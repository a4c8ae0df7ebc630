/**
 * Arithmetic before rounding, on significands of any length, with IEEE 754's rules for zeros, infinities and NaNs.
 * An invalid operation, such as ∞ − ∞, gives a signalling NaN. So does one on a signalling NaN, and whoever delivers the
 * result need only raise the invalid flag on finding one.
 */
import { type Exact, type Finite, finite, infinity, QUIET_NAN } from './format.js';
import { Rounding } from './status.js';

const INVALID: Exact = { kind: 'signallingNaN', negative: false };

/**
 * A quotient or root may never end. It is worked out to more bits than any format keeps, and a last "sticky" bit
 * records whether anything was left over, which is all that rounding needs to know of the rest. This many extra bits
 * leave a quotient or a root at least 55, even when the operand's significand is 1.
 */
const EXTRA_BITS = 112;

function withStickyBit(negative: boolean, significand: bigint, exponent: number, leftOver: bigint): Finite {
  return finite(negative, (significand << 1n) | (leftOver === 0n ? 0n : 1n), exponent - 1);
}

function isZero(value: Exact): boolean {
  return value.kind === 'finite' && value.significand === 0n;
}

/** The NaN that an operation passes on, if either operand is one. */
function nanAmong(x: Exact, y: Exact): Exact | undefined {
  if (x.kind === 'signallingNaN' || y.kind === 'signallingNaN') return INVALID;
  return x.kind === 'quietNaN' || y.kind === 'quietNaN' ? QUIET_NAN : undefined;
}

export function fromInteger(integer: bigint): Finite {
  return finite(integer < 0n, integer < 0n ? -integer : integer, 0);
}

export function negate(value: Exact): Exact {
  return value.kind === 'finite'
    ? finite(!value.negative, value.significand, value.exponent)
    : { kind: value.kind, negative: !value.negative };
}

/** The rounding mode decides only the sign of a sum that cancels to zero. */
export function add(x: Exact, y: Exact, rounding: Rounding): Exact {
  if (x.kind !== 'finite' || y.kind !== 'finite') {
    const areOpposite = x.kind === y.kind && x.negative !== y.negative;
    return nanAmong(x, y) ?? (areOpposite ? INVALID : x.kind === 'infinite' ? x : y);
  }
  const exponent = Math.min(x.exponent, y.exponent);
  const sum = aligned(x, exponent) + aligned(y, exponent);
  if (sum === 0n) return finite(x.negative === y.negative ? x.negative : rounding === Rounding.Down, 0n, 0);
  return finite(sum < 0n, sum < 0n ? -sum : sum, exponent);
}

/** The value as a signed count of 2^exponent. */
function aligned(value: Finite, exponent: number): bigint {
  return (value.negative ? -value.significand : value.significand) << BigInt(value.exponent - exponent);
}

export function multiply(x: Exact, y: Exact): Exact {
  const negative = x.negative !== y.negative;
  if (x.kind !== 'finite' || y.kind !== 'finite') {
    return nanAmong(x, y) ?? (isZero(x) || isZero(y) ? INVALID : infinity(negative));
  }
  return finite(negative, x.significand * y.significand, x.exponent + y.exponent);
}

export function divide(x: Exact, y: Exact): Exact {
  const negative = x.negative !== y.negative;
  if (x.kind !== 'finite') return nanAmong(x, y) ?? (y.kind === 'infinite' ? INVALID : infinity(negative));
  if (y.kind !== 'finite') return nanAmong(x, y) ?? finite(negative, 0n, 0);
  if (isZero(y)) return isZero(x) ? INVALID : infinity(negative);
  const dividend = x.significand << BigInt(EXTRA_BITS);
  const exponent = x.exponent - EXTRA_BITS - y.exponent;
  return withStickyBit(negative, dividend / y.significand, exponent, dividend % y.significand);
}

export function squareRoot(x: Exact): Exact {
  if (isZero(x) || x.kind === 'quietNaN') return x;
  if (x.negative) return INVALID;
  if (x.kind !== 'finite') return x;
  // The exponent must be even to be halved.
  const shift = EXTRA_BITS + (x.exponent & 1);
  const square = x.significand << BigInt(shift);
  const root = integerSquareRoot(square);
  return withStickyBit(false, root, (x.exponent - shift) / 2, square - root * root);
}

/** Newton's method. Its first step lands at or above the root from any guess, and the rest descend to it. */
function integerSquareRoot(square: bigint): bigint {
  const improve = (guess: bigint): bigint => (guess + square / guess) >> 1n;
  let root = improve(BigInt(Math.ceil(Math.sqrt(Number(square)))));
  while (root * root > square) root = improve(root);
  return root;
}
