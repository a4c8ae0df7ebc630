/**
 * The console calls of the RARS teaching simulator, for assembly input. They change no register but their result.
 * Dialogs and sound are left out, and there is one random stream, which cannot be seeded.
 */
import { concatenateBytes } from '../../../../kernel/index.js';
import { Register } from '../encoding/names.js';
import { decodeExact, decodeText, encodeDouble, encodeIntegers, encodeText } from './bytes.js';
import type { Arguments } from './call.js';
import { resultOf } from './errno.js';
import { MAX_TRANSFER_BYTES, roundUp } from './layout.js';
import { OpenFlag } from './open-files.js';
import { pathIn } from './path-calls.js';
import type { Process } from './process.js';
import { Signal } from './signals.js';

/** Returns a value for a0, if the call has one. */
export type RarsCall = (process: Process, args: Arguments) => number | bigint | undefined;

const NAN_BOX = 0xffffffff00000000n;
const SINGLE_DIGITS = 9;
const APPEND = 8;

function print(format: (process: Process, args: Arguments) => string | Uint8Array): RarsCall {
  return (process, args) => {
    const text = format(process, args);
    process.host.write(1, typeof text === 'string' ? encodeText(text) : text);
    return undefined;
  };
}

function printUnsigned(prefix: string, radix: number, bitsPerDigit: number): RarsCall {
  return print(({ guest }, args) => {
    const digits = BigInt.asUintN(guest.xlen, args.bits(0)).toString(radix);
    return prefix + digits.padStart(guest.xlen / bitsPerDigit, '0');
  });
}

function floatArgument({ guest }: Process): ArrayBufferLike {
  return encodeIntegers(8, [guest.register(Register.Fa0)]).buffer;
}

/** As Java prints a double: always with a fraction, and with an exponent outside 0.001 to 10,000,000. */
function formatDouble(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const isPlain = Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7;
  const [digits, exponent] = (isPlain ? String(value) : value.toExponential()).split('e');
  return (digits.includes('.') ? digits : `${digits}.0`) + (isPlain ? '' : `E${Number(exponent)}`);
}

/** With the fewest digits that identify the single. */
function formatSingle(value: number): string {
  for (let digits = 1; digits <= SINGLE_DIGITS && value !== 0; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) return formatDouble(shorter);
  }
  return formatDouble(value);
}

/** Reads a line that must match `pattern`. Any other ends the program, as it does in RARS. */
function readNumber(what: string, pattern: RegExp, accept: (process: Process, text: string) => void): RarsCall {
  return (process) => {
    const line = process.files.input.readLine(MAX_TRANSFER_BYTES);
    const text = decodeText(line).trim();
    const found = line.length === 0 ? 'the end of the input' : JSON.stringify(text.slice(0, 40));
    if (text.length < 1000 && pattern.test(text)) accept(process, text);
    else process.kill(Signal.SIGABRT, `The program asked for ${what} and found ${found}`, 'Give one on each line.');
    return undefined;
  };
}

function readFloat(encode: (value: number) => bigint): RarsCall {
  return readNumber('a number', /^[-+]?((\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|Infinity|NaN)$/, ({ guest }, text) =>
    guest.setRegister(Register.Fa0, encode(Number(text))),
  );
}

/** Like `fgets`, except that the rest of a long line is dropped. */
const readString: RarsCall = ({ files, memory }, args) => {
  const room = args.long(1) - 1;
  const line = files.input.readLine(MAX_TRANSFER_BYTES);
  if (room >= 0) memory.write(args.unsigned(0), concatenateBytes([line.subarray(0, room), Uint8Array.of(0)]));
  return undefined;
};

const sbrk: RarsCall = (process, args) => {
  const { map, memory } = process;
  const [start, sizeBytes] = [map.programBreak, args.long(0)];
  if (map.moveBreak(roundUp(start + sizeBytes, memory.wordBytes))) return start;
  process.kill(Signal.SIGSEGV, `The heap cannot grow by ${sizeBytes} bytes`);
  return undefined;
};

/** Milliseconds since 1970: the low 32 bits in a0 and the high in a1. */
const time: RarsCall = ({ guest, now }) => {
  const milliseconds = now / 1_000_000n;
  guest.setRegister(Register.A1, milliseconds >> 32n);
  return BigInt.asIntN(32, milliseconds);
};

/** The flags are 0 to read, 1 to write and 9 to append, and any failure gives -1. */
const open: RarsCall = (process, args) => {
  const writing = OpenFlag.WriteOnly | OpenFlag.Create | (args.int(1) & APPEND ? OpenFlag.Append : OpenFlag.Truncate);
  const descriptor = resultOf(() => process.files.open(pathIn(process, args, 0), args.int(1) === 0 ? 0 : writing));
  return Math.max(descriptor, -1);
};

const exit: RarsCall = (process) => {
  process.exit(0);
  return undefined;
};

/** Uniform in [0, 1), with `bits` bits. */
function randomFraction(process: Process, bits: number): number {
  return Number(decodeExact(process.randomBytes(8)) & ((1n << BigInt(bits)) - 1n)) / 2 ** bits;
}

const singleBits = (value: number): bigint => NAN_BOX | decodeExact(new Uint8Array(Float32Array.of(value).buffer));
const doubleBits = (value: number): bigint => decodeExact(encodeDouble(value));

function randomFloat(bits: number, encode: (value: number) => bigint): RarsCall {
  return (process) => void process.guest.setRegister(Register.Fa0, encode(randomFraction(process, bits)));
}

export const RARS_EXITS: readonly number[] = [10, 17];

export const RARS_CALLS: Readonly<Record<number, RarsCall | undefined>> = {
  1: print((_, args) => String(args.bits(0))),
  2: print((process) => formatSingle(new Float32Array(floatArgument(process))[0])),
  3: print((process) => formatDouble(new Float64Array(floatArgument(process))[0])),
  4: print(({ memory }, args) => memory.readString(args.unsigned(0))),
  5: readNumber('an integer', /^[-+]?\d+$/, ({ guest }, text) => guest.setRegister(Register.A0, BigInt(text))),
  6: readFloat(singleBits),
  7: readFloat(doubleBits),
  8: readString,
  9: sbrk,
  10: exit,
  11: print((_, args) => Uint8Array.of(args.int(0))),
  12: /* read a character */ ({ files }) => files.input.readByte(),
  17: /* exit with a code, as in Venus */ (process, args) => process.exit(args.int(0)),
  30: time,
  32: /* sleep */ (process, args) => void process.sleep(BigInt(args.int(0)) * 1_000_000n),
  34: printUnsigned('0x', 16, 4),
  35: printUnsigned('', 2, 1),
  36: printUnsigned('', 10, Infinity),
  40: /* seed */ () => undefined,
  41: /* a random integer */ (process) => (randomFraction(process, 32) * 2 ** 32) | 0,
  42: /* one below a1 */ (process, args) => Math.floor(randomFraction(process, 53) * Math.max(0, args.int(1))),
  43: randomFloat(24, singleBits),
  44: randomFloat(53, doubleBits),
  1024: open,
};

/** Ripes has no floating-point registers, and its call 17 is Linux's `getcwd`. */
export const RIPES_CALLS: typeof RARS_CALLS = {
  ...RARS_CALLS,
  2: print((_, args) => formatSingle(new Float32Array(Int32Array.of(args.int(0)).buffer)[0])),
  17: undefined,
};
