/** The tables of a little-endian RISC-V ELF file of either width. Every offset is checked before it is followed. */
import { TagbusError } from '../../../../kernel/index.js';
import type { Address, Program } from '../../../contracts/index.js';
import { decodeText, decodeUnsigned } from './bytes.js';
import { ADDRESS_LIMIT } from './layout.js';

// prettier-ignore
export enum FileType { Relocatable = 1, Executable, Shared, Core }
// prettier-ignore
export enum SegmentType { Load = 1, Dynamic, Interpreter, ThreadLocal = 7, Stack = 0x6474e551 }
// prettier-ignore
export enum SegmentFlag { Execute = 1, Write = 2 }

export interface ProgramHeader {
  readonly type: number;
  readonly flags: number;
  readonly offset: number;
  /** Where the program uses the segment. */
  readonly address: number;
  /** Where the segment is stored when the program starts. */
  readonly loadAddress: number;
  readonly fileBytes: number;
  readonly memoryBytes: number;
  readonly alignment: number;
}

type DebugSection = NonNullable<Program['debugInformation']>['sections'][number];

export interface ElfSymbol {
  readonly name: string;
  readonly address: Address;
  readonly sizeBytes: number;
  readonly isLocal: boolean;
  readonly isFunction: boolean;
}

interface Section {
  readonly name: string;
  readonly type: number;
  readonly flags: number;
  readonly address: number;
  readonly offset: number;
  readonly sizeBytes: number;
  readonly link: number;
}

interface Table {
  readonly offset: number;
  readonly entryBytes: number;
  readonly count: number;
}

const MAGIC = [0x7f, 0x45, 0x4c, 0x46];
const RISC_V = 243;
// prettier-ignore
const OTHER_MACHINES: Readonly<Record<number, string>> = {
  2: 'SPARC', 3: 'x86', 8: 'MIPS', 20: 'PowerPC', 21: '64-bit PowerPC', 22: 'IBM Z', 40: 'Arm', 43: '64-bit SPARC',
  62: 'x86-64', 183: 'AArch64', 258: 'LoongArch',
};
const NEEDED_LIBRARY = 1;
const SYMBOL_TABLE = 2;
const NO_BYTES = 8;
const COMPRESSED_FLAG = 0x800;
const COMPRESSION_METHODS = [undefined, 'zlib', 'zstd'] as const;
/** The line table, and the sections that hold the names of its files and folders. */
const LINE_SECTIONS = ['debug_line', 'debug_line_str', 'debug_str', 'debug_info', 'debug_abbrev'];
const UNDEFINED_SECTION = 0;
const ABSOLUTE_SECTION = 0xfff1;
const LOCAL_BINDING = 0;
/** Untyped labels, objects and functions are addresses; the later types are sections, files and TLS offsets. */
const FUNCTION_TYPE = 2;
const MAX_NAME_BYTES = 1024;

export class ElfFile {
  readonly xlen: 32 | 64;
  readonly type: number;
  readonly entry: number;
  readonly programHeaderTable: Table;
  private readonly sectionTable: Table;
  private readonly sectionNamesIndex: number;
  private readonly bytes: Uint8Array;
  private readonly wordBytes: number;

  constructor(
    bytes: Uint8Array,
    private readonly name: string,
  ) {
    // The program keeps views of these bytes, so they must not be the caller's to change.
    this.bytes = new Uint8Array(bytes);
    if (MAGIC.some((byte, index) => bytes[index] !== byte)) {
      this.refuse('is not an ELF file. Give a RISC-V executable or an assembly file.');
    }
    const [width, byteOrder] = this.contents(4, 16, 'the header');
    const bigEndian = byteOrder === 2;
    const machine = bigEndian ? (bytes[18] << 8) | bytes[19] : (bytes[19] << 8) | bytes[18];
    if (machine !== RISC_V) {
      const target = OTHER_MACHINES[machine] ?? `machine type ${machine}`;
      this.refuse(`is built for ${target}, not RISC-V. Compile it with riscv64-linux-gnu-gcc -static.`);
    }
    if (bigEndian) this.refuse('is big-endian. Compile it with -mlittle-endian.');
    if (byteOrder !== 1 || (width !== 1 && width !== 2)) this.damaged('its width or byte order is unknown');
    this.xlen = width === 1 ? 32 : 64;
    const word = (this.wordBytes = this.xlen / 8);

    const [type, , , entry, headers, sections, , , headerBytes, headerCount, sectionBytes, sectionCount, names] =
      this.fields(16, [2, 2, 4, word, word, word, 4, 2, 2, 2, 2, 2, 2], 'the header');
    this.type = type;
    this.entry = entry;
    this.programHeaderTable = { offset: headers, entryBytes: headerBytes, count: headerCount };
    this.sectionTable = { offset: sections, entryBytes: sectionBytes, count: sections === 0 ? 0 : sectionCount };
    this.sectionNamesIndex = names;
  }

  refuse(predicate: string): never {
    throw new TagbusError(`${this.name} ${predicate}`);
  }

  damaged(reason: string): never {
    this.refuse(`is a damaged ELF file: ${reason}. Build it again.`);
  }

  contents(offset: number, length: number, what: string): Uint8Array {
    if (length > 0 && offset + length > this.bytes.length) {
      this.refuse(`is truncated: it has ${this.bytes.length} bytes, and ${what} needs more. Copy or build it again.`);
    }
    return this.bytes.subarray(offset, offset + length);
  }

  programHeaders(): ProgramHeader[] {
    const widths = this.xlen === 32 ? [4, 4, 4, 4, 4, 4, 4, 4] : [4, 4, 8, 8, 8, 8, 8, 8];
    return this.rows(this.programHeaderTable, widths, 'the program header table').map(([type, ...rest]) => {
      // ELF64 moved the flags forward, to keep its wider fields aligned.
      const [flags] = rest.splice(this.xlen === 32 ? 5 : 0, 1);
      const [offset, address, loadAddress, fileBytes, memoryBytes, alignment] = rest;
      return { type, flags, offset, address, loadAddress, fileBytes, memoryBytes, alignment };
    });
  }

  /** Whether this is a dynamic segment that asks for a shared library. They are listed at its start. */
  namesLibrary({ type, offset, fileBytes }: ProgramHeader): boolean {
    if (type !== SegmentType.Dynamic || fileBytes === 0) return false;
    return this.fields(offset, [this.wordBytes], 'the dynamic segment')[0] === NEEDED_LIBRARY;
  }

  /** Those that name an address. */
  symbols(bias: number): ElfSymbol[] {
    const sections = this.sections();
    const symbols: ElfSymbol[] = [];
    // Stripping removes the symbol `tohost`, but not the section that test programs keep it in.
    const device = sections.find(({ name }) => name === '.tohost');
    if (device !== undefined)
      symbols.push({
        name: 'tohost',
        address: (device.address + bias) | 0,
        sizeBytes: 0,
        isLocal: true,
        isFunction: false,
      });

    const table = sections.find(({ type }) => type === SYMBOL_TABLE);
    if (table === undefined) return symbols;
    const [widths, entryBytes] = this.xlen === 32 ? [[4, 4, 4, 1, 1, 2], 16] : [[4, 1, 1, 2, 8, 8], 24];
    const count = Math.floor(table.sizeBytes / entryBytes);
    for (const row of this.rows({ offset: table.offset, entryBytes, count }, widths, 'the symbol table')) {
      const [value, size, info, section] =
        this.xlen === 32 ? [row[1], row[2], row[3], row[5]] : [row[4], row[5], row[1], row[3]];
      const address = section === ABSOLUTE_SECTION ? value : value + bias;
      if (section === UNDEFINED_SECTION || (info & 15) > FUNCTION_TYPE || address >= ADDRESS_LIMIT) continue;
      const name = this.text(sections[table.link], row[0]);
      const marksCodeOrData = /^\$[xd]/.test(name);
      if (name === '' || marksCodeOrData) continue;
      const [isLocal, isFunction] = [info >> 4 === LOCAL_BINDING, (info & 15) === FUNCTION_TYPE];
      symbols.push({
        name,
        address: address | 0,
        sizeBytes: Math.min(size, ADDRESS_LIMIT - address),
        isLocal,
        isFunction,
      });
    }
    return symbols;
  }

  /** None unless there is a line table. A program runs without them, so what is wrong with one is for its reader to say. */
  lineSections(): DebugSection[] {
    const sections = this.sections();
    const found = LINE_SECTIONS.flatMap((name) => {
      const section = sections.find((each) => each.name === `.${name}` || each.name === `.z${name}`);
      return section === undefined || section.type === NO_BYTES ? [] : { name: `.${name}`, ...this.stored(section) };
    });
    return found[0]?.name === '.debug_line' ? found : [];
  }

  /** GNU tools once marked a compressed section by a z in its name, and gave its size with the high byte first. */
  private stored({ name, flags, offset, sizeBytes }: Section): Omit<DebugSection, 'name'> {
    const bytes = this.bytes.subarray(offset, offset + sizeBytes);
    const compressed = (
      method: 'zlib' | 'zstd' | 'unknown',
      size: Uint8Array,
      headerBytes: number,
    ): Omit<DebugSection, 'name'> => ({
      bytes: bytes.subarray(headerBytes),
      compression: { method, sizeBytes: Math.min(decodeUnsigned(size), ADDRESS_LIMIT) },
    });
    if (name.startsWith('.z')) return compressed('zlib', bytes.slice(4, 12).reverse(), 12);
    if ((flags & COMPRESSED_FLAG) === 0) return { bytes };
    const word = this.wordBytes;
    return compressed(COMPRESSION_METHODS[bytes[0]] ?? 'unknown', bytes.subarray(word, 2 * word), 3 * word);
  }

  private sections(): Section[] {
    const word = this.wordBytes;
    const sections = this.rows(this.sectionTable, [4, 4, word, word, word, word, 4], 'the section table').map(
      ([name, type, flags, address, offset, sizeBytes, link]) => ({
        name,
        type,
        flags,
        address,
        offset,
        sizeBytes,
        link,
      }),
    );
    return sections.map((section) => ({ ...section, name: this.text(sections[this.sectionNamesIndex], section.name) }));
  }

  private text(strings: Pick<Section, 'offset' | 'sizeBytes'> | undefined, index: number): string {
    if (strings === undefined || index >= strings.sizeBytes) return '';
    const start = strings.offset + index;
    const bytes = this.bytes.subarray(start, start + MAX_NAME_BYTES);
    const end = bytes.indexOf(0);
    return decodeText(end < 0 ? bytes : bytes.subarray(0, end));
  }

  private rows({ offset, entryBytes, count }: Table, widths: readonly number[], what: string): number[][] {
    if (count > 0 && entryBytes < widths.reduce((sum, width) => sum + width)) {
      this.damaged(`${what} has entries of only ${entryBytes} bytes`);
    }
    this.contents(offset, entryBytes * count, what);
    return Array.from({ length: count }, (_, index) => this.fields(offset + index * entryBytes, widths, what));
  }

  private fields(offset: number, widths: readonly number[], what: string): number[] {
    let end = offset;
    return widths.map((width) => decodeUnsigned(this.contents((end += width) - width, width, what)));
  }
}
