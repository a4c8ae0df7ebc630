/** Reads the numbers and strings of a little-endian DWARF section. Nothing is read without checking that it is there. */
import { TagbusError } from '../../../kernel/index.js';

/** A 32-bit length of this value says that the real one follows, and that the unit's offsets have 64 bits too. */
const LONG_FORMAT = 0xffffffff;
const MAX_LEB128_BYTES = 10;
const MAX_TEXT_BYTES = 4096;

const decoder = new TextDecoder();

export class Cursor {
  constructor(
    readonly section: string,
    private readonly bytes: Uint8Array,
    /** From the start of the section. */
    public offset = 0,
    private readonly end = bytes.length,
    /** The width of this unit's references to other sections. */
    readonly offsetBytes: 4 | 8 = 4,
  ) {}

  get atEnd(): boolean {
    return this.offset >= this.end;
  }

  refuse(fault: string): never {
    throw new TagbusError(`${this.section} ${fault}`);
  }

  /** Returns where the skipped bytes begin. */
  skip(count: number): number {
    if (count > this.end - this.offset) this.refuse(`is cut short at byte ${this.offset}`);
    return (this.offset += count) - count;
  }

  /** Moves past `count` bytes, and returns a cursor that reads only those. */
  take(count: number, offsetBytes = this.offsetBytes): Cursor {
    return new Cursor(this.section, this.bytes, this.skip(count), this.offset, offsetBytes);
  }

  /** Likewise for a unit, which begins with its own length. */
  takeUnit(): Cursor {
    const length = this.unsigned(4);
    return length === LONG_FORMAT ? this.take(this.unsigned(8), 8) : this.take(length, 4);
  }

  byte(): number {
    return this.bytes[this.skip(1)];
  }

  /** Rounded above 2^53, which is far beyond any address or length that is used. */
  unsigned(widthBytes: number): number {
    const start = this.skip(widthBytes);
    let value = 0;
    for (let index = widthBytes - 1; index >= 0; index--) value = value * 256 + this.bytes[start + index];
    return value;
  }

  /** Seven bits to a byte, the lowest first; the top bit says that more follow. */
  leb128(signed = false): number {
    let value = 0;
    for (let count = 0, weight = 1; count < MAX_LEB128_BYTES; count++, weight *= 128) {
      const byte = this.byte();
      if (byte < 0x80) return value + (signed && byte >= 0x40 ? byte - 0x80 : byte) * weight;
      value += (byte - 0x80) * weight;
    }
    this.refuse(`has an endless number at byte ${this.offset}`);
  }

  /** Moves past a string and its closing zero, and returns its bytes. */
  textBytes(): Uint8Array {
    const start = this.offset;
    while (this.byte() !== 0);
    return this.bytes.subarray(start, this.offset - 1);
  }

  /** For the name of a file or folder. */
  text(): string {
    const bytes = this.textBytes();
    if (bytes.length > MAX_TEXT_BYTES) this.refuse(`has a name of over ${MAX_TEXT_BYTES} bytes`);
    return decoder.decode(bytes);
  }
}
