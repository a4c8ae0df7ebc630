/** The tables of a little-endian RISC-V ELF file of either width. Every offset is checked before it is followed. */
import { TagbusError } from '../../../../kernel/index.js';
import type { Address } from '../../../contracts/index.js';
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

interface Section {
  readonly name: number;
  readonly type: number;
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
const UNDEFINED_SECTION = 0;
const ABSOLUTE_SECTION = 0xfff1;
const LOCAL_BINDING = 0;
/** Untyped labels, objects and functions are addresses; the later types are sections, files and TLS offsets. */
const LAST_ADDRESS_TYPE = 2;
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

  symbols(bias: number): Map<string, Address> {
    const sections = this.sections();
    const symbols = new Map<string, Address>();
    // Stripping removes the symbol `tohost`, but not the section that test programs keep it in.
    const device = sections.find(({ name }) => this.text(sections[this.sectionNamesIndex], name) === '.tohost');
    if (device !== undefined) symbols.set('tohost', (device.address + bias) | 0);

    const table = sections.find(({ type }) => type === SYMBOL_TABLE);
    if (table === undefined) return symbols;
    const [widths, entryBytes] = this.xlen === 32 ? [[4, 4, 4, 1, 1, 2], 16] : [[4, 1, 1, 2, 8], 24];
    const count = Math.floor(table.sizeBytes / entryBytes);
    for (const row of this.rows({ offset: table.offset, entryBytes, count }, widths, 'the symbol table')) {
      const [value, info, section] = this.xlen === 32 ? [row[1], row[3], row[5]] : [row[4], row[1], row[3]];
      const address = section === ABSOLUTE_SECTION ? value : value + bias;
      if (section === UNDEFINED_SECTION || (info & 15) > LAST_ADDRESS_TYPE || address >= ADDRESS_LIMIT) continue;
      const name = this.text(sections[table.link], row[0]);
      const marksCodeOrData = /^\$[xd]/.test(name);
      const isShadowed = info >> 4 === LOCAL_BINDING && symbols.has(name) && name !== 'tohost';
      if (name !== '' && !marksCodeOrData && !isShadowed) symbols.set(name, address | 0);
    }
    return symbols;
  }

  private sections(): Section[] {
    const word = this.wordBytes;
    return this.rows(this.sectionTable, [4, 4, word, word, word, word, 4], 'the section table').map(
      ([name, type, , address, offset, sizeBytes, link]) => ({ name, type, address, offset, sizeBytes, link }),
    );
  }

  private text(strings: Section | undefined, index: number): string {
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
