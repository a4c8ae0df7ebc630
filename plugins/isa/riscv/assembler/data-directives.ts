/** The directives that put bytes in a section: numbers, strings, space and alignment. */
import type { Assembly } from './assembly.js';
import { noteRarsSyntax } from './conventions.js';
import { quote, slice, SourceError, type Span } from './diagnostics.js';
import { type Expression, reduce } from './expression.js';
import { leb128, littleEndian, parseFloatBits, parseString } from './literals.js';
import { splitValues } from './missing-commas.js';
import { nops, paddingTo, type Section } from './sections.js';
import { splitArguments, splitList } from './statements.js';

/** `list` is what follows the directive's name, and `at` is the whole statement. */
export type Directive = (assembly: Assembly, list: Span, at: Span) => void;

const MAX_ALIGNMENT_BITS = 20;

type AppendItem = (assembly: Assembly, item: Span) => void;

/** A list may end with a comma, when it goes on in the next line. */
function withoutLastComma(list: Span): Span {
  return list.text.endsWith(',') ? slice(list, 0, -1) : list;
}

const forEachItem =
  (append: AppendItem): Directive =>
  (assembly, list) => {
    for (const item of splitList(withoutLastComma(list))) append(assembly, item);
  };

/** As in RARS, `value:count` repeats a value. `bytesOf` gives the bytes of one that is known already. */
const forEachNumber =
  (sizeBytes: number, append: AppendItem, bytesOf: (assembly: Assembly, item: Span) => number[]): Directive =>
  (assembly, list, at) => {
    if (alignsAsRars(assembly) && !assembly.isAlignmentSuspended && sizeBytes > 1)
      movingLabels(assembly.section, () => alignTo(assembly.section, sizeBytes, at));
    for (const item of splitValues(withoutLastComma(list), assembly.conventions.blanksSeparate)) {
      const colon = item.text.search(/:[^:']*$/);
      if (colon >= 0) noteRarsSyntax(assembly.conventions);
      if (colon < 0) append(assembly, item);
      else
        appendRepeated(
          assembly,
          assembly.parse(slice(item, colon + 1)),
          bytesOf(assembly, slice(item, 0, colon)),
          item,
        );
    }
  };

function alignsAsRars({ conventions, section }: Assembly): boolean {
  return conventions.followsRars && section.kind !== 'text';
}

/** In RARS a label names the data after it, and not the padding before that. */
function movingLabels(section: Section, pad: () => void): void {
  const labels = section.trailingLabels.splice(0);
  pad();
  for (const label of labels) {
    label.value = section.here;
    section.trailingLabels.push(label);
  }
}

function appendBytes(assembly: Assembly, bytes: readonly number[], at: Span): void {
  assembly.append({ at, sizeBytes: bytes.length, bytes: () => bytes });
}

/** A value may be signed or unsigned, so a byte holds -128 to 255. */
function integerBytes(value: bigint, sizeBytes: number, at: Span): number[] {
  const bits = BigInt(8 * sizeBytes);
  if (value >> bits === 0n || value >> (bits - 1n) === -1n) return littleEndian(value, sizeBytes);
  throw new SourceError(at, `${value} does not fit in ${bits} bits. Use a wider directive.`);
}

const integers = (sizeBytes: number): Directive =>
  forEachNumber(
    sizeBytes,
    (assembly, at) => {
      const value = assembly.parse(at);
      const isCode = assembly.section.kind === 'text' && assembly.continuesCode && (sizeBytes === 2 || sizeBytes === 4);
      assembly.append({
        at,
        sizeBytes,
        isCode,
        bytes: () => integerBytes(assembly.evaluate(value, at), sizeBytes, at),
      });
    },
    (assembly, at) => integerBytes(assembly.constant(at), sizeBytes, at),
  );

function floats(sizeBytes: 4 | 8): Directive {
  const bytesOf = (_: Assembly, at: Span): number[] => littleEndian(parseFloatBits(at, sizeBytes), sizeBytes);
  return forEachNumber(sizeBytes, (assembly, at) => appendBytes(assembly, bytesOf(assembly, at), at), bytesOf);
}

const strings = (terminator: number[], characterBytes = 1): Directive =>
  forEachItem((assembly, at) => {
    const characters = parseString(at).concat(terminator);
    const widen = (character: number): number[] => littleEndian(BigInt(character), characterBytes);
    appendBytes(assembly, characterBytes === 1 ? characters : characters.flatMap(widen), at);
  });

const variableLength = (isSigned: boolean): Directive =>
  forEachItem((assembly, at) => {
    const value = assembly.parse(at);
    const known = reduce(value);
    if (typeof known === 'bigint') return appendBytes(assembly, leb128(known, isSigned, 1), at);
    assembly.append({
      at,
      sizeBytes: 1,
      measure(address) {
        return this.bytes(address).length;
      },
      bytes() {
        return leb128(assembly.evaluate(value, at), isSigned, this.sizeBytes);
      },
    });
  });

export function nonNegative(value: bigint, at: Span): number {
  if (value >= 0n) return Number(value);
  throw new SourceError(at, `this size is ${value}. It must be zero or more.`);
}

function fillByte(assembly: Assembly, fill: Span | undefined): number[] | undefined {
  return fill?.text ? integerBytes(assembly.constant(fill), 1, fill) : undefined;
}

function appendRepeated(assembly: Assembly, count: Expression, pattern: readonly number[], at: Span): void {
  const size = (value: bigint): number => nonNegative(value, at) * pattern.length;
  const known = reduce(count);
  if (typeof known === 'bigint') assembly.append({ at, sizeBytes: size(known), bytes: () => pattern });
  else assembly.append({ at, sizeBytes: 0, measure: () => size(assembly.evaluate(count, at)), bytes: () => pattern });
}

const space: Directive = (assembly, list) => {
  const [size, fill] = splitArguments(list, 'size[, fill]');
  appendRepeated(assembly, assembly.parse(size), fillByte(assembly, fill) ?? [0], size);
};

const fill: Directive = (assembly, list) => {
  const [count, size, value] = splitArguments(list, 'count[, size[, value]]');
  const sizeBytes = size?.text ? Math.min(8, nonNegative(assembly.constant(size), size)) : 1;
  // By an old convention, only the low four bytes of the value are used.
  const pattern = littleEndian(value ? BigInt.asUintN(32, assembly.constant(value)) : 0n, sizeBytes);
  appendRepeated(assembly, assembly.parse(count), pattern, count);
};

const origin: Directive = (assembly, list) => {
  const [at, fill] = splitArguments(list, 'offset[, fill]');
  const { section } = assembly;
  const target = assembly.parse(at);
  const pattern = fillByte(assembly, fill) ?? [];
  const measure = (address: number): number => {
    const value = Number(assembly.evaluate(target, at));
    const distance = (typeof reduce(target) === 'object' ? value : section.address + value) - address;
    if (distance >= 0) return distance;
    throw new SourceError(at, `.org cannot move back. Give an offset of at least ${address - section.address}.`);
  };
  assembly.append({ at, sizeBytes: 0, isPositional: true, measure, bytes: () => pattern });
};

export function parseAlignment(assembly: Assembly, span: Span, isExponent: boolean): number {
  const value = Number(assembly.constant(span));
  const exponent = isExponent ? value : Math.log2(value || 1);
  if (Number.isInteger(exponent) && exponent >= 0 && exponent <= MAX_ALIGNMENT_BITS) return 2 ** exponent;
  const remedy = isExponent
    ? `Give an exponent from 0 to ${MAX_ALIGNMENT_BITS}, or use .balign for a count of bytes.`
    : `Give a power of two up to ${2 ** MAX_ALIGNMENT_BITS}.`;
  throw new SourceError(span, `cannot align to ${quote(span.text)}. ${remedy}`);
}

export function alignTo(section: Section, alignment: number, at: Span, pattern?: number[], maxBytes = Infinity): void {
  section.alignment = Math.max(section.alignment, alignment);
  section.append({
    at,
    sizeBytes: 0,
    isPositional: true,
    isAlignment: true,
    measure: (address) => (paddingTo(alignment, address) > maxBytes ? 0 : paddingTo(alignment, address)),
    bytes() {
      return pattern ?? (section.kind === 'text' ? nops(this.sizeBytes) : []);
    },
  });
}

const align =
  (isExponent: boolean, fillBytes = 1): Directive =>
  (assembly, list, at) => {
    const [amount, fill, limit] = splitArguments(list, 'alignment[, fill[, limit]]');
    const pattern = fill?.text ? integerBytes(assembly.constant(fill), fillBytes, fill) : undefined;
    const maxBytes = (limit && nonNegative(assembly.constant(limit), limit)) || Infinity;
    const alignment = parseAlignment(assembly, amount, isExponent);
    const pad = (): void => alignTo(assembly.section, alignment, at, pattern, maxBytes);
    if (!alignsAsRars(assembly)) return pad();
    if (alignment === 1) assembly.isAlignmentSuspended = true;
    movingLabels(assembly.section, pad);
  };

/** Each key lists the names of one directive. */
export const DATA_DIRECTIVES: Readonly<Record<string, Directive>> = {
  '.byte': integers(1),
  '.half .short .hword .2byte': integers(2),
  '.word .long .int .4byte': integers(4),
  '.dword .quad .8byte': integers(8),
  '.float .single': floats(4),
  '.double': floats(8),
  '.uleb128': variableLength(false),
  '.sleb128': variableLength(true),
  '.ascii': strings([]),
  '.string .asciz .asciiz .string8': strings([0]),
  '.string16': strings([0], 2),
  '.string32': strings([0], 4),
  '.zero .space .skip': space,
  '.fill': fill,
  '.org': origin,
  '.align .p2align': align(true),
  '.p2alignw': align(true, 2),
  '.p2alignl': align(true, 4),
  '.balign': align(false),
  '.balignw': align(false, 2),
  '.balignl': align(false, 4),
};
