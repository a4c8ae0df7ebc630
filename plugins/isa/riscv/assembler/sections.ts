/**
 * The contents of a section before it has an address. Most pieces have a size from the start. One that has not (padding,
 * or a branch that may prove too far) ends a fragment, so that distances within a fragment are known at once.
 */
import type { Span } from './diagnostics.js';

/** How a piece that has a choice of sizes must choose. Layout moves down this list if sizes keep changing. */
export type SizePolicy = 'shortest' | 'neverShrink' | 'longest';

export interface Piece {
  readonly at: Span;
  sizeBytes: number;
  readonly isCode?: boolean;
  /** Set if its size follows from its own address, so that it is measured while addresses are being handed out. */
  readonly isPositional?: boolean;
  /** Alignment can be left out when nothing follows it. */
  readonly isAlignment?: boolean;
  /** Its size, given the present addresses. */
  measure?(address: number, policy: SizePolicy): number;
  /** Its bytes, which are repeated if they are too few. None means zeros. */
  bytes(address: number): readonly number[];
}

export class Fragment {
  address = 0;
  fixedBytes = 0;
  readonly pieces: Piece[] = [];

  constructor(readonly section: Section) {}

  /** The piece of unknown size that ends it. */
  get tail(): Piece | undefined {
    const last = this.pieces.at(-1);
    return last?.measure && last;
  }
}

/** An address that is known only relative to a fragment. */
export interface Place {
  readonly kind: 'place';
  readonly fragment: Fragment;
  readonly offset: bigint;
}

/** A symbol that names a place. Its section may move it, but never reads it. */
export interface Label {
  value?: unknown;
}

/** In the order of their addresses. A dropped section, such as debugging information, is no part of the program. */
export const SECTION_KINDS = [
  'text',
  'data',
  'readOnly',
  'preinitArray',
  'initArray',
  'finiArray',
  'smallData',
  'threadData',
  'threadZeros',
  'smallZeros',
  'zeros',
  'dropped',
] as const;

export type SectionKind = (typeof SECTION_KINDS)[number];

/** `.text` also stands for `.text.startup` and the like. */
const KINDS_BY_NAME = new Map<string, SectionKind>([
  ['.text', 'text'],
  ['.init', 'text'],
  ['.fini', 'text'],
  ['.data', 'data'],
  ['.rodata', 'readOnly'],
  ['.got', 'readOnly'],
  ['.preinit_array', 'preinitArray'],
  ['.init_array', 'initArray'],
  ['.fini_array', 'finiArray'],
  ['.sdata', 'smallData'],
  ['.srodata', 'smallData'],
  ['.tdata', 'threadData'],
  ['.tbss', 'threadZeros'],
  ['.sbss', 'smallZeros'],
  ['.bss', 'zeros'],
]);

function kindOf(name: string, flags: string, isZeros: boolean): SectionKind {
  if (flags.includes('x')) return 'text';
  const named = KINDS_BY_NAME.get(name.split('.', 2).join('.'));
  if (named !== undefined) return named;
  if (!flags.includes('a')) return 'dropped';
  if (flags.includes('T')) return isZeros ? 'threadZeros' : 'threadData';
  if (isZeros) return 'zeros';
  return flags.includes('w') ? 'data' : 'readOnly';
}

/** The address that the source gives a section. */
export interface Placement {
  readonly address: number;
  readonly at: Span;
}

export class Section {
  readonly kind: SectionKind;
  readonly fragments = [new Fragment(this)];
  alignment: number;
  /** Whether it holds anything but alignment. */
  hasContents = false;
  placement?: Placement;
  /** The labels that nothing follows yet. */
  readonly trailingLabels: Label[] = [];

  constructor(
    readonly name: string,
    public flags = '',
    isZeros = false,
  ) {
    this.kind = kindOf(name, flags, isZeros);
    this.alignment = this.kind === 'text' ? 2 : 1;
  }

  get holdsOnlyZeros(): boolean {
    return this.kind === 'zeros' || this.kind === 'smallZeros' || this.kind === 'threadZeros';
  }

  get address(): number {
    return this.fragments[0].address;
  }

  /** Where the next piece will go. */
  get here(): Place {
    const fragment = this.fragments[this.fragments.length - 1];
    return { kind: 'place', fragment, offset: BigInt(fragment.fixedBytes) };
  }

  append(piece: Piece): void {
    const fragment = this.fragments[this.fragments.length - 1];
    fragment.pieces.push(piece);
    this.trailingLabels.length = 0;
    if (!piece.isAlignment) this.hasContents = true;
    if (piece.measure) this.fragments.push(new Fragment(this));
    else fragment.fixedBytes += piece.sizeBytes;
  }
}

export function paddingTo(alignment: number, address: number): number {
  return (alignment - (address % alignment)) % alignment;
}

/** Padding that can be run through: a zero to reach an even address, a `c.nop` if needed, and then `nop`s. */
export function nops(sizeBytes: number): number[] {
  const bytes = new Array<number>(sizeBytes).fill(0);
  if (sizeBytes & 2) bytes[sizeBytes & 1] = 0x01;
  for (let offset = sizeBytes & 3; offset < sizeBytes; offset += 4) bytes[offset] = 0x13;
  return bytes;
}
