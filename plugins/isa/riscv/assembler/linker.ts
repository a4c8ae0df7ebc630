/** Turns an assembled file into a program: defines the linker's symbols, lays the sections out, and fills in their bytes. */
import type { Address, Program, Segment } from '../../../contracts/index.js';
import { lengthOf } from '../encoding/identify.js';
import type { Assembly } from './assembly.js';
import { mainLineOf, SourceError } from './diagnostics.js';
import { reduce } from './expression.js';
import { findFunctions } from './functions.js';
import { Layout } from './layout.js';
import { nops, type Piece, type Section } from './sections.js';

/** A program's start-up needs these, so they are defined even if nothing in the file uses them. */
const ALWAYS_PROVIDED = ['__global_pointer$', '_end'];

/** In order of preference. */
export const ENTRY_SYMBOLS = ['_start', 'main', '__start'];

export function link(assembly: Assembly, name: string): Program {
  const { diagnostics } = assembly;
  const layout = new Layout(assembly);
  provideSymbols(assembly, layout);
  assembly.symbols.reportUndefined(diagnostics);
  diagnostics.attempt(() => layout.settle());
  const { text, threadData, threadZeros, zeros } = layout.groups;
  assembly.relocations.threadLocalStart = threadData.start.address;

  const image = new Image(assembly, layout);
  const symbols = symbolAddresses(assembly);
  const entry = findEntry(assembly, image, symbols);
  diagnostics.throwIfAny();

  const isTextWritable = text.members.some((section) => section.flags.includes('w'));
  const segments: Segment[] = [
    {
      address: layout.textStart,
      bytes: image.text,
      sizeBytes: image.text.length,
      writable: isTextWritable,
      executable: true,
    },
    {
      address: layout.dataStart,
      bytes: image.data,
      sizeBytes: zeros.end.address - layout.dataStart,
      writable: true,
      executable: false,
    },
  ];
  const threadLocal = {
    address: threadData.start.address,
    initialBytes: threadData.end.address - threadData.start.address,
    sizeBytes: threadZeros.end.address - threadData.start.address,
    alignment: threadData.start.alignment,
  };
  const program: Program = {
    name,
    origin: 'assembly',
    xlen: assembly.xlen,
    entry,
    segments: segments.filter((segment) => segment.executable || segment.sizeBytes > 0),
    symbols,
    ...(assembly.usesTextbookNames && !assembly.usesPointerNames && { isListing: true }),
    textEnd: image.textEnd,
    lines: image.lines,
    ...(diagnostics.warnings.size > 0 && { warnings: [...diagnostics.warnings] }),
    ...(threadLocal.sizeBytes > 0 && { threadLocal }),
  };
  return { ...program, functions: findFunctions(program, assembly.symbols.declared) };
}

function provideSymbols({ symbols }: Assembly, { groups }: Layout): void {
  const bounds: Record<string, Section> = {
    __executable_start: groups.text.start,
    '_etext etext __etext': groups.text.end,
    __DATA_BEGIN__: groups.data.start,
    __preinit_array_start: groups.preinitArray.start,
    __preinit_array_end: groups.preinitArray.end,
    __init_array_start: groups.initArray.start,
    __init_array_end: groups.initArray.end,
    __fini_array_start: groups.finiArray.start,
    __fini_array_end: groups.finiArray.end,
    '__SDATA_BEGIN__ __global_pointer$': groups.smallData.start,
    __tdata_start: groups.threadData.start,
    '_edata edata': groups.threadData.end,
    __bss_start: groups.smallZeros.start,
    '_end end __BSS_END__': groups.zeros.end,
  };
  for (const [names, { here }] of Object.entries(bounds)) {
    for (const name of names.split(' ')) {
      if (!symbols.named.has(name) && !ALWAYS_PROVIDED.includes(name)) continue;
      // A signed 12-bit offset from the global pointer then reaches the first 4 KiB of small data.
      symbols.provide(name, name === '__global_pointer$' ? { ...here, offset: 0x800n } : here);
    }
  }
}

/** The bytes of the two segments, and where the instructions are. */
class Image {
  readonly text: Uint8Array;
  readonly data: Uint8Array;
  readonly lines = new Map<Address, number>();
  readonly textStart: number;
  private readonly dataStart: number;
  textEnd: number;
  /** The first instruction that is outside the text. */
  strayCode?: Piece;

  constructor({ diagnostics }: Assembly, { groups, fragments, textStart, dataStart }: Layout) {
    [this.textStart, this.dataStart, this.textEnd] = [textStart, dataStart, textStart];
    const lastData = fragments.findLast(({ section, pieces }) => pieces.length > 0 && !section.holdsOnlyZeros);
    const dataEnd =
      lastData === undefined ? 0 : lastData.address + lastData.fixedBytes + (lastData.tail?.sizeBytes ?? 0);
    this.text = new Uint8Array(groups.text.end.address - textStart);
    this.data = new Uint8Array(Math.max(0, dataEnd - dataStart));
    let end = textStart;
    for (const { section, address, pieces } of fragments) {
      // Padding for alignment can be run through, but the gap before a chosen address stays empty.
      const isPadding = address > end && address - end < section.alignment && section.placement === undefined;
      if (section.kind === 'text' && isPadding) this.text.set(nops(address - end), end - textStart);
      end = address;
      for (const piece of pieces) {
        diagnostics.attempt(() => this.write(piece, end, section));
        end += piece.sizeBytes;
      }
    }
  }

  private write(piece: Piece, address: number, section: Section): void {
    // Measuring once more raises any error that layout put off.
    piece.measure?.(address, 'neverShrink');
    const { at, sizeBytes } = piece;
    const pattern = piece.bytes(address);
    const isText = section.kind === 'text';
    if (sizeBytes > 0 && pattern.some((byte) => byte !== 0)) {
      if (section.holdsOnlyZeros) throw new SourceError(at, `${section.name} holds only zeros. Put this in .data.`);
      const offset = address - (isText ? this.textStart : this.dataStart);
      const bytes = isText ? this.text : this.data;
      for (let index = 0; index < sizeBytes; index++) bytes[offset + index] = pattern[index % pattern.length];
    }
    if (!piece.isCode) return;
    if (!isText) {
      this.strayCode ??= piece;
      return;
    }
    const followsCode = address === this.textEnd;
    this.textEnd = address + sizeBytes;
    for (let offset = 0; offset < sizeBytes; offset += lengthOf(pattern[offset]))
      this.lines.set(address + offset, mainLineOf(at));
    if (address % 2 !== 0 && !followsCode)
      throw new SourceError(at, 'this instruction is at an odd address. Put .align 2 before it.');
  }
}

function symbolAddresses(assembly: Assembly): Map<string, Address> {
  const addresses = new Map<string, Address>();
  for (const [name, symbol] of assembly.symbols.named) {
    if (symbol.value === undefined || (symbol.definedAt === undefined && symbol.value === 0n)) continue;
    assembly.diagnostics.attempt(() => {
      const known = reduce(symbol);
      if (typeof known === 'object' && known.fragment.section.kind === 'dropped') return;
      const value = assembly.evaluate(symbol, symbol.definedAt ?? { text: name, line: 1, column: 1 });
      if (value >= -(2n ** 31n) && value < 2n ** 32n) addresses.set(name, Number(value) | 0);
    });
  }
  return addresses;
}

function findEntry({ symbols, diagnostics }: Assembly, image: Image, addresses: ReadonlyMap<string, Address>): Address {
  const remedy = 'so it cannot be run. Put .text before it.';
  for (const name of ENTRY_SYMBOLS) {
    const [address, at] = [addresses.get(name), symbols.named.get(name)?.definedAt];
    if (address === undefined || at === undefined) continue;
    if (address < image.textStart || address > image.textStart + image.text.length)
      diagnostics.report(at, `${name} is outside the text, ${remedy}`);
    return address;
  }
  const [first] = image.lines.keys();
  if (first === undefined && image.strayCode)
    diagnostics.report(image.strayCode.at, `all the code is outside the text, ${remedy}`);
  return first ?? image.textStart;
}
