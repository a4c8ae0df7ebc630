/** Cuts a text trace into lines and fields. It works on the bytes, because making a string of each is several times slower. */
import { plainCharacters, quote, TagbusError } from '../../../kernel/index.js';
import { decodeText, wideEncodingOf } from '../../input/files.js';

/** No format looks further along a line than this. */
const MAX_FIELDS = 4;
const MAX_LINE_BYTES = 1 << 20;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

enum Role {
  Text,
  Separator,
  Comment,
  LineEnd,
  /** Beyond ASCII: perhaps a no-break space. */
  Foreign,
}

const ROLES = new Uint8Array(256).fill(Role.Foreign, 0x80);
// 0x1a is the mark that DOS leaves at the end of a file.
for (const character of ' \t\f,;\x1a') ROLES[character.charCodeAt(0)] = Role.Separator;
ROLES['#'.charCodeAt(0)] = Role.Comment;
ROLES[LINE_FEED] = ROLES[CARRIAGE_RETURN] = Role.LineEnd;

/** By byte: its value as a hexadecimal digit, or -1. */
const DIGITS = Int8Array.from({ length: 256 }, (_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte).toLowerCase()),
);

const LOWER_CASE = 0x20;
const ZERO = '0'.charCodeAt(0);
const X = 'x'.charCodeAt(0);

/** Doubled, each of these opens a comment. Valgrind's own messages begin `==pid==`, `--pid--` or `**pid**`. */
const COMMENT_MARKS = [...'/=-*'].map((mark) => mark.charCodeAt(0));

function opensComment(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === bytes[at + 1] && DIGITS[bytes[at]] < 0 && COMMENT_MARKS.includes(bytes[at]);
}

function asAscii(line: Uint8Array): Uint8Array {
  return new TextEncoder().encode(`${plainCharacters(decodeText(line)).replace(/[\u0080-\uffff]/g, '?')}\n`);
}

/** An address of up to 64 bits, as two signed halves. */
export class WideAddress {
  high = 0;
  low = 0;
}

/** The line being read. One object serves the whole trace. */
export class Line {
  number = 0;
  fieldCount = 0;
  private bytes: Uint8Array = new Uint8Array(0);
  private start = 0;
  private end = 0;
  private readonly starts = new Int32Array(MAX_FIELDS);
  private readonly ends = new Int32Array(MAX_FIELDS);

  /** Takes the line at `start`, which must have an ending, and returns where that is. */
  scan(bytes: Uint8Array, start: number): number {
    let at = start;
    let count = 0;
    let role: Role = ROLES[bytes[at]];
    for (;;) {
      while (role === Role.Separator) role = ROLES[bytes[++at]];
      if (role !== Role.Text || opensComment(bytes, at)) break;
      if (count < MAX_FIELDS) this.starts[count] = at;
      while (role === Role.Text) role = ROLES[bytes[++at]];
      if (count < MAX_FIELDS) this.ends[count] = at;
      count++;
    }
    const isForeign = role === Role.Foreign;
    while (role !== Role.LineEnd) role = ROLES[bytes[++at]];
    if (isForeign) {
      this.scan(asAscii(bytes.subarray(start, at + 1)), 0);
      return at;
    }
    this.bytes = bytes;
    this.start = start;
    this.fieldCount = count;
    this.number++;
    return (this.end = at);
  }

  /** A field of one character, in lower case; otherwise the empty string. */
  letter(field: number): string {
    const at = this.starts[field];
    const byte = this.bytes[at];
    return this.ends[field] === at + 1 && byte >= ZERO ? String.fromCharCode(byte | LOWER_CASE) : '';
  }

  /** Reads a hexadecimal field, with or without 0x. Returns false if it is something else, or needs more than 64 bits. */
  address(field: number, into: WideAddress): boolean {
    const { bytes } = this;
    const end = this.ends[field];
    let at = this.starts[field];
    if (end - at > 2 && bytes[at] === ZERO && (bytes[at + 1] | LOWER_CASE) === X) at += 2;
    let high = 0;
    let low = 0;
    for (; at < end; at++) {
      const digit = DIGITS[bytes[at]];
      if (digit < 0 || high >>> 28 !== 0) return false;
      high = (high << 4) | (low >>> 28);
      low = (low << 4) | digit;
    }
    into.high = high;
    into.low = low;
    return true;
  }

  /** A decimal field, or -1 if it is something else or exceeds `max`. */
  decimal(field: number, max: number): number {
    let value = 0;
    for (let at = this.starts[field]; at < this.ends[field]; at++) {
      const digit = DIGITS[this.bytes[at]];
      value = 10 * value + digit;
      if (digit < 0 || digit > 9 || value > max) return -1;
    }
    return value;
  }

  get text(): string {
    return new TextDecoder().decode(this.bytes.subarray(this.start, this.end));
  }
}

const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

/** Takes a trace in pieces of any size, in UTF-8 or UTF-16, with any of the three line endings. */
export class LineReader {
  private readonly line = new Line();
  /** The start of a line whose end has not come, or of the trace until there is enough to tell its encoding. */
  private rest: Uint8Array = new Uint8Array(0);
  private recode: ((piece: Uint8Array) => Uint8Array) | undefined;
  private afterCarriageReturn = false;

  /** `onLine` sees each line that is not blank or a comment. */
  constructor(
    private readonly name: string,
    private readonly onLine: (line: Line) => void,
  ) {}

  write(piece: Uint8Array): void {
    let bytes = joined(this.rest, this.recode?.(piece) ?? piece);
    if (this.recode === undefined) {
      if (bytes.length < BYTE_ORDER_MARK.length) {
        this.rest = bytes;
        return;
      }
      this.recode = recoderFor(bytes);
      bytes = this.recode(bytes);
      if (BYTE_ORDER_MARK.every((byte, index) => bytes[index] === byte)) bytes = bytes.subarray(BYTE_ORDER_MARK.length);
    }
    this.readLines(bytes);
  }

  /** The last line needs no ending. */
  end(): void {
    this.readLines(joined(this.rest, Uint8Array.of(LINE_FEED)));
  }

  /** An error about the line being read. */
  error(reason: string): TagbusError {
    return new TagbusError(`${this.name}:${this.line.number}: ${quote(this.line.text)} ${reason}`);
  }

  private readLines(bytes: Uint8Array): void {
    const { line } = this;
    let end = bytes.length;
    while (end > 0 && ROLES[bytes[end - 1]] !== Role.LineEnd) end--;
    for (let at = 0; at < end; at++) {
      if (this.afterCarriageReturn && bytes[at] === LINE_FEED) {
        this.afterCarriageReturn = false;
        continue;
      }
      at = line.scan(bytes, at);
      this.afterCarriageReturn = bytes[at] === CARRIAGE_RETURN;
      if (line.fieldCount > 0) this.onLine(line);
    }
    this.rest = bytes.subarray(end);
    if (this.rest.length > MAX_LINE_BYTES) {
      throw new TagbusError(
        `${this.name}:${line.number + 1}: this line is longer than ${MAX_LINE_BYTES >> 20} MiB. A trace is text, with one record on each line.`,
      );
    }
  }
}

/** A new array, so that the caller may reuse its piece, and the loops above see only one type. */
function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}

/** What turns the pieces of a trace that opens with these bytes into UTF-8. */
function recoderFor(opening: Uint8Array): (piece: Uint8Array) => Uint8Array {
  const encoding = wideEncodingOf(opening);
  if (encoding === undefined) return (piece) => piece;
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  return (piece) => encoder.encode(decoder.decode(piece, { stream: true }));
}
