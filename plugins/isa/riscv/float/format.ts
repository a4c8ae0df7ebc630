/** How IEEE 754 lays a number out in bits, and how RISC-V keeps a single in a 64-bit register. */
import type { Slot } from '../../../contracts/index.js';

/** The number ±significand × 2^exponent, with as many bits as it needs. Zero has a sign too. */
export interface Finite {
  readonly kind: 'finite';
  readonly negative: boolean;
  readonly significand: bigint;
  readonly exponent: number;
}

/** A NaN's payload is dropped, since no RISC-V computation passes it on. */
export type Exact = Finite | { readonly kind: 'infinite' | 'quietNaN' | 'signallingNaN'; readonly negative: boolean };

export const QUIET_NAN: Exact = { kind: 'quietNaN', negative: false };

export function finite(negative: boolean, significand: bigint, exponent: number): Finite {
  return { kind: 'finite', negative, significand, exponent };
}

export function infinity(negative: boolean): Exact {
  return { kind: 'infinite', negative };
}

/** From the top down: a sign bit, a biased exponent, and the significand without its leading bit. */
export class Format {
  /** The exponent of the leading bit of the largest finite number. It is also the bias. */
  readonly maximumExponent: number;
  /** The exponent of the smallest normal number. */
  readonly minimumExponent: number;
  /** The exponent of the smallest subnormal number, of which every finite number is a multiple. */
  readonly lowestBitExponent: number;
  private readonly fractionBits: bigint;
  private readonly leadingBit: bigint;
  private readonly signBit: bigint;
  /** The exponent field with every bit set. */
  private readonly infinityBits: bigint;
  /** The register's bits above the number. They are all ones, so that a single read as a double is a NaN. */
  private readonly box: bigint;

  /** `precision` counts the bits of the significand, the leading one included. */
  constructor(
    exponentBits: number,
    readonly precision: number,
  ) {
    this.maximumExponent = 2 ** (exponentBits - 1) - 1;
    this.minimumExponent = 1 - this.maximumExponent;
    this.lowestBitExponent = this.minimumExponent - (precision - 1);
    this.fractionBits = BigInt(precision - 1);
    this.leadingBit = 1n << this.fractionBits;
    this.signBit = this.leadingBit << BigInt(exponentBits);
    this.infinityBits = this.signBit - this.leadingBit;
    this.box = (1n << 64n) - (this.signBit << 1n);
  }

  unpack(register: bigint): Exact {
    if ((register & this.box) !== this.box) return QUIET_NAN;
    const negative = (register & this.signBit) !== 0n;
    const exponentField = register & this.infinityBits;
    const fraction = register & (this.leadingBit - 1n);
    if (exponentField === this.infinityBits) {
      if (fraction === 0n) return infinity(negative);
      return { kind: fraction >= this.leadingBit >> 1n ? 'quietNaN' : 'signallingNaN', negative };
    }
    if (exponentField === 0n) return finite(negative, fraction, this.lowestBitExponent);
    const biasedExponent = Number(exponentField >> this.fractionBits);
    return finite(negative, this.leadingBit | fraction, this.lowestBitExponent + biasedExponent - 1);
  }

  /** A finite value must be in the form that `round` gives. Every NaN becomes the canonical one. */
  pack(value: Exact): bigint {
    const sign = value.negative ? this.signBit : 0n;
    if (value.kind === 'infinite') return this.box | sign | this.infinityBits;
    if (value.kind !== 'finite') return this.box | this.infinityBits | (this.leadingBit >> 1n);
    // A normal number's leading bit carries into the exponent field, and adds the 1 that `unpack` takes off.
    const exponentField = BigInt(value.exponent - this.lowestBitExponent) << this.fractionBits;
    return this.box | sign | (exponentField + value.significand);
  }
}

export const SINGLE = new Format(8, 24);
export const DOUBLE = new Format(11, 53);

/** The upper word of a register that holds a single. */
export const NAN_BOX = -1;

export function isBoxed(words: Int32Array, slot: Slot): boolean {
  return words[2 * slot + 1] === NAN_BOX;
}

export function areBoxed(words: Int32Array, first: Slot, second: Slot): boolean {
  return (words[2 * first + 1] & words[2 * second + 1]) === NAN_BOX;
}
