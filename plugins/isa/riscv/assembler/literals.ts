/** Turns strings and numbers into the bytes that stand for them. */
import { quote, slice, SourceError, type Span } from './diagnostics.js';

const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const utf8 = new TextEncoder();

/** The bytes of text that stood between quotes, with its backslash escapes applied. */
export function unescape(text: string): number[] {
  const bytes: number[] = [];
  for (const [plain, octal, hexadecimal, escaped] of text.matchAll(
    /\\(?:([0-7]{1,3})|[xX]([\da-fA-F]+)|(.))|[^\\]+/gsu,
  )) {
    if (octal) bytes.push(parseInt(octal, 8) & 0xff);
    else if (hexadecimal) bytes.push(parseInt(hexadecimal.slice(-2), 16));
    else if (escaped in ESCAPES) bytes.push(ESCAPES[escaped]);
    else for (const byte of utf8.encode(escaped ?? plain)) bytes.push(byte);
  }
  return bytes;
}

/** One string, or several side by side. */
export function parseString(span: Span): number[] {
  const part = /\s*"([^"\\]*(?:\\.[^"\\]*)*)"/y;
  const parts: number[][] = [];
  do {
    const start = part.lastIndex;
    const match = part.exec(span.text);
    if (match === null) throw new SourceError(slice(span, start), 'expected a string. Put it between double quotes.');
    parts.push(unescape(match[1]));
  } while (part.lastIndex < span.text.length);
  return parts.flat();
}

export function littleEndian(value: bigint, sizeBytes: number): number[] {
  const bytes: number[] = [];
  for (let rest = value; bytes.length < sizeBytes; rest >>= 8n) bytes.push(Number(rest & 0xffn));
  return bytes;
}

/** Seven bits to a byte, the top bit saying that more follow. It is padded to at least `minimumBytes`. */
export function leb128(value: bigint, isSigned: boolean, minimumBytes: number): number[] {
  const bytes: number[] = [];
  for (let rest = isSigned ? value : BigInt.asUintN(64, value); ;) {
    const low = Number(rest & 0x7fn);
    rest >>= 7n;
    if (rest === (isSigned && low & 0x40 ? -1n : 0n) && bytes.length + 1 >= minimumBytes) return [...bytes, low];
    bytes.push(low | 0x80);
  }
}

/** The IEEE 754 bits nearest to a decimal number. */
export function parseFloatBits(span: Span, sizeBytes: 4 | 8): bigint {
  const match = /^(?:0[fd])?([-+]?)\s*(?:(inf|infinity|nan)|((?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?))$/i.exec(span.text);
  if (match === null) throw new SourceError(span, `${quote(span.text)} is not a decimal number such as 1.5 or -2e-3.`);
  const [, sign, special, decimal] = match;
  const signBit = 1n << BigInt(8 * sizeBytes - 1);
  const infinity = sizeBytes === 4 ? 0x7f800000n : 0x7ff0000000000000n;
  let magnitude: bigint;
  if (special) {
    magnitude = special.toLowerCase() === 'nan' ? signBit - 1n : infinity;
  } else {
    magnitude =
      sizeBytes === 4 ? nearestSingle(decimal) : new BigUint64Array(Float64Array.of(Number(decimal)).buffer)[0];
    if (magnitude >= infinity) {
      throw new SourceError(
        span,
        `${quote(span.text)} is too large for ${8 * sizeBytes} bits. Write inf for infinity.`,
      );
    }
  }
  return sign === '-' ? signBit | magnitude : magnitude;
}

/** Rounding to a double first would round twice, so this divides the decimal fraction exactly. */
function nearestSingle(decimal: string): bigint {
  const estimate = Number(decimal);
  if (estimate < 1e-50) return 0n;
  if (estimate > 1e39) return 0x7f800000n;
  const [digits, exponent = '0'] = decimal.split(/e/i);
  const [whole, fraction = ''] = digits.split('.');
  const power = BigInt(exponent) - BigInt(fraction.length);
  // The quotient counts units of the least subnormal, 2 ** -149.
  const numerator = (BigInt(whole + fraction) * 10n ** (power > 0n ? power : 0n)) << 149n;
  const unit = 10n ** (power < 0n ? -power : 0n);
  const dropped = BigInt(Math.max(0, (numerator / unit).toString(2).length - 24));
  const denominator = unit << dropped;
  const [significand, twiceRest] = [numerator / denominator, 2n * (numerator % denominator)];
  const roundsUp = twiceRest > denominator || (twiceRest === denominator && significand % 2n === 1n);
  // The significand's leading bit, and any carry out of it, add to the exponent.
  return (dropped << 23n) + significand + (roundsUp ? 1n : 0n);
}
