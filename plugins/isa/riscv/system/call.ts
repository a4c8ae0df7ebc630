/** The shape of a call to the environment. */
import type { Process } from './process.js';

/** A call's arguments, each read as the C type that the call gives it. */
export class Arguments {
  constructor(
    private readonly xlen: 32 | 64,
    readonly bits: (index: number) => bigint,
  ) {}

  int(index: number): number {
    return Number(BigInt.asIntN(32, this.bits(index)));
  }

  long(index: number): number {
    return Number(BigInt.asIntN(this.xlen, this.bits(index)));
  }

  /** A pointer or a size. */
  unsigned(index: number): number {
    return Number(BigInt.asUintN(this.xlen, this.bits(index)));
  }

  /** A 64-bit file offset, which on RV32 takes two arguments, the low half first. */
  offset(index: number): number {
    return this.xlen === 64 ? this.long(index) : this.unsigned(index) + this.long(index + 1) * 2 ** 32;
  }
}

/** Returns the call's result, or throws through `fail`. */
export type Call = (process: Process, args: Arguments) => number;

/** Calls by their numbers. */
export type CallTable = Readonly<Record<number, Call | undefined>>;

/** A call that has nothing to do for a lone process. */
export const succeed: Call = () => 0;
