/** The state of one file's assembly, which directives and instructions add to and the linker finishes. */
import type { Xlen } from '../encoding/instruction-table.js';
import type { Conventions } from './conventions.js';
import { type Diagnostics, LimitError, quote, SourceError, type Span } from './diagnostics.js';
import { parseExpression } from './expression-parser.js';
import { evaluate, type Expression, reduce } from './expression.js';
import { Relocations } from './relocations.js';
import { type Piece, type Placement, Section } from './sections.js';
import { SymbolTable } from './symbols.js';

const MEBIBYTE = 2 ** 20;
export const MAX_INITIALISED_BYTES = 64 * MEBIBYTE;
export const MAX_ZERO_BYTES = 1024 * MEBIBYTE;

/** Bounds the host's memory, since a piece costs far more than the bytes that it stands for. */
const MAX_PIECES = 2_000_000;

export function tooLarge(at: Span): LimitError {
  const [initialised, zeros] = [MAX_INITIALISED_BYTES / MEBIBYTE, MAX_ZERO_BYTES / MEBIBYTE];
  return new LimitError(
    at,
    `the program is too large. Keep to ${initialised} MiB of code and data, and ${zeros} MiB of .bss.`,
  );
}

export class Assembly {
  readonly xlen: Xlen;
  /** False while `xlen` is only the default. */
  isXlenSettled: boolean;
  readonly symbols = new SymbolTable();
  readonly relocations = new Relocations(this);
  readonly sections = new Map<string, Section>();
  section = this.sectionNamed('.text');
  previousSection = this.section;
  readonly sectionStack: [current: Section, previous: Section][] = [];
  /** Whether instructions take their compressed forms where they can. */
  compresses = false;
  readonly optionStack: boolean[] = [];
  /** Counts the times that the linker has moved things. */
  layoutRound = 0;
  /** Whether a `.word` here is an instruction: it follows an entry point or code, with no label to make it data. */
  continuesCode = true;

  /** The last statement's directive, if it was a list of data, which a line of bare values continues. */
  openList?: string;

  /** Whether any instruction names a register as `R1`, and whether any names `sp` or `gp`. */
  usesTextbookNames = false;
  usesPointerNames = false;

  /** Under the conventions of RARS, `.align 0` stops data from aligning itself until the next `.data`. */
  isAlignmentSuspended = false;

  private pieces = 0;

  constructor(
    readonly conventions: Conventions,
    readonly diagnostics: Diagnostics,
  ) {
    this.xlen = conventions.xlen ?? 32;
    this.isXlenSettled = conventions.xlen !== undefined;
  }

  sectionNamed(name: string, flags = '', isZeros = false): Section {
    let section = this.sections.get(name);
    if (section === undefined) this.sections.set(name, (section = new Section(name, flags, isZeros)));
    else if (flags !== '') section.flags = flags;
    return section;
  }

  /** From here on, the name stands for a new section at this address. */
  placeSection(name: string, placement: Placement): Section {
    const earlier = this.sections.get(name);
    if (earlier !== undefined) this.sections.set(`${name}\n${this.sections.size}`, earlier);
    const section = new Section(name);
    section.placement = placement;
    this.sections.set(name, section);
    return section;
  }

  switchTo(section: Section): void {
    [this.previousSection, this.section] = [this.section, section];
  }

  append(piece: Piece, section = this.section): void {
    if (piece.sizeBytes > (section.holdsOnlyZeros ? MAX_ZERO_BYTES : MAX_INITIALISED_BYTES)) throw tooLarge(piece.at);
    if (++this.pieces > MAX_PIECES) {
      throw new LimitError(
        piece.at,
        `the program has over ${MAX_PIECES} instructions and values. Use .fill, or link an ELF file.`,
      );
    }

    if (section.kind === 'text' && !piece.isAlignment) this.continuesCode = piece.isCode === true;
    section.append(piece);
  }

  parse(span: Span): Expression {
    return parseExpression(span, this.symbols, this.section);
  }

  /** A value that decides what is assembled next, and so cannot wait for layout. */
  constant(span: Span): bigint {
    const value = reduce(this.parse(span));
    if (typeof value === 'bigint') return value;
    throw new SourceError(span, `${quote(span.text)} must be a number that is known here. Define its symbols earlier.`);
  }

  /** Only for use during and after layout. */
  evaluate(expression: Expression, at: Span): bigint {
    return evaluate(expression, this.layoutRound, at);
  }

  /** RV32 takes 0xffffffff to be another spelling of -1. */
  asRegisterValue(value: bigint): bigint {
    return this.xlen === 32 && (value >> 32n === 0n || value >> 32n === -1n) ? BigInt.asIntN(32, value) : value;
  }
}
