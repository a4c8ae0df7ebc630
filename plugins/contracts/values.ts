/**
 * The number of one 64-bit place in a value file.
 * @word
 */
export type Slot = number;

/** Slots 0 to 31 hold x0 to x31, and slots 32 to 63 hold f0 to f31: a register's number is its slot. */
export const REGISTER_COUNT = 64;
export const FIRST_FLOAT_REGISTER = 32;

const CAPACITY = 1 << 16;

/**
 * Every value in a machine: architectural registers, captured operands, results on their way. Code passes slot numbers
 * and reads through the view that suits it, so that no `bigint` or boxed double is made on the hot path.
 * RV32 integers are kept sign-extended to 64 bits, and singles NaN-boxed.
 */
export class ValueFile {
  private readonly buffer = new ArrayBuffer(CAPACITY * 8);
  /** The low half of slot s is word 2s, and its high half word 2s + 1. */
  readonly words = new Int32Array(this.buffer);
  readonly signed = new BigInt64Array(this.buffer);
  readonly unsigned = new BigUint64Array(this.buffer);
  readonly doubles = new Float64Array(this.buffer);
  /** The single in slot s is element 2s. */
  readonly singles = new Float32Array(this.buffer);
  /** Byte b of slot s, least significant first, is element 8s + b. */
  readonly bytes = new Uint8Array(this.buffer);
  private used = REGISTER_COUNT;

  /** Reserves `count` consecutive slots for good, and returns the first. Call it at construction. */
  allocate(count: number): Slot {
    if (this.used + count > CAPACITY) throw new RangeError(`A machine may hold at most ${CAPACITY} values.`);
    this.used += count;
    return this.used - count;
  }

  /** @compiledAs copyAsDouble */
  copy(from: Slot, to: Slot): void {
    const words = this.words;
    words[2 * to] = words[2 * from];
    words[2 * to + 1] = words[2 * from + 1];
  }

  /** @internal JavaScript may change the bits of a NaN that it copies, but WebAssembly does not. */
  copyAsDouble(from: Slot, to: Slot): void {
    this.doubles[to] = this.doubles[from];
  }

  /** Copies a whole register file. The hart's own starts at slot 0. */
  copyRegisters(from: Slot, to: Slot): void {
    this.words.copyWithin(2 * to, 2 * from, 2 * (from + REGISTER_COUNT));
  }
}
