/**
 * Turns a statically linked ELF executable into a program. It reads the program headers and the symbol table, and
 * leaves out relocation, which a static program either needs none of or does for itself.
 */
import { type Address, formatAddress, type Program, type Segment } from '../../../contracts/index.js';
import { ElfFile, type ElfSymbol, FileType, type ProgramHeader, SegmentFlag, SegmentType } from './elf-file.js';
import { functionsOf } from './elf-functions.js';
import { ADDRESS_LIMIT } from './layout.js';

/** Where a position-independent executable is put. */
const LOAD_BIAS = 0x400000;
const MAX_SEGMENTS = 128;

export function loadExecutable(bytes: Uint8Array, name: string): Program {
  const file = new ElfFile(bytes, name);
  const headers = file.programHeaders();
  refuseUnlessStatic(file, headers);

  const bias = file.type === FileType.Shared ? LOAD_BIAS : 0;
  const loads = headers.filter(({ type, memoryBytes }) => type === SegmentType.Load && memoryBytes > 0);
  if (loads.length === 0) file.refuse('has nothing to load. Link it with some code.');
  if (loads.length > MAX_SEGMENTS) file.damaged(`it has ${loads.length} segments, and the limit is ${MAX_SEGMENTS}`);
  const segments = loads.map((header) => segmentAt(file, header, header.address + bias));
  // A program in read-only memory carries the first values of its data there, and its start-up code copies them to RAM.
  const storedCopies = loads
    .filter((header) => isStoredElsewhere(header, loads))
    .map((header) => segmentAt(file, { ...header, memoryBytes: header.fileBytes }, header.loadAddress + bias));

  const entry = file.entry + bias;
  if (entry % 2 !== 0 || !loads.some(({ address, memoryBytes }) => within(file.entry, address, memoryBytes))) {
    file.refuse(`starts at 0x${entry.toString(16)}, where it has no instruction. Define _start, or link with -e.`);
  }

  const table = file.programHeaderTable;
  const holder = loads.find(({ offset, fileBytes }) => within(table.offset, offset, fileBytes));
  const threadLocal = headers.find(({ type }) => type === SegmentType.ThreadLocal);
  const [symbols, sections] = [file.symbols(bias), file.lineSections()];
  return {
    name,
    origin: 'elf',
    xlen: file.xlen,
    entry: entry | 0,
    segments: [...storedCopies, ...segments],
    symbols: addressesOf(symbols),
    functions: functionsOf(symbols),
    ...(sections.length > 0 && { debugInformation: { sections, loadBias: bias } }),
    programHeaders: holder && {
      address: (holder.address + bias + table.offset - holder.offset) | 0,
      count: table.count,
      entryBytes: table.entryBytes,
    },
    threadLocal: threadLocal && {
      address: (threadLocal.address + bias) | 0,
      initialBytes: threadLocal.fileBytes,
      sizeBytes: threadLocal.memoryBytes,
      alignment: threadLocal.alignment,
    },
  };
}

/** Of symbols with one name, a global one counts, and otherwise the first. */
function addressesOf(symbols: readonly ElfSymbol[]): Map<string, Address> {
  const addresses = new Map<string, Address>();
  for (const { name, address, isLocal } of symbols)
    if (!isLocal || !addresses.has(name) || name === 'tohost') addresses.set(name, address);
  return addresses;
}

function refuseUnlessStatic(file: ElfFile, headers: readonly ProgramHeader[]): void {
  if (file.type === FileType.Relocatable) file.refuse('is an object file. Link it first: compile without -c.');
  if (file.type === FileType.Core) file.refuse('is a core dump. Give the executable instead.');
  if (file.type !== FileType.Executable && file.type !== FileType.Shared) file.damaged(`its type is ${file.type}`);
  if (file.type === FileType.Shared && file.entry === 0) {
    file.refuse('is a shared library. Link an executable with -static.');
  }
  if (headers.some((header) => header.type === SegmentType.Interpreter || file.namesLibrary(header))) {
    file.refuse('is dynamically linked. Link it with -static.');
  }
}

function within(value: number, start: number, length: number): boolean {
  return value >= start && value < start + length;
}

/** Some linkers leave the load address zero or meaningless, so one that collides with a segment is not believed. */
function isStoredElsewhere({ loadAddress, fileBytes }: ProgramHeader, loads: readonly ProgramHeader[]): boolean {
  const collides = ({ address, memoryBytes }: ProgramHeader): boolean =>
    loadAddress < address + memoryBytes && address < loadAddress + fileBytes;
  return fileBytes > 0 && loadAddress !== 0 && !loads.some(collides);
}

function segmentAt(file: ElfFile, header: ProgramHeader, address: number): Segment {
  if (address + header.memoryBytes > ADDRESS_LIMIT) {
    file.refuse(
      `has a segment of ${header.memoryBytes} bytes at 0x${address.toString(16)}, but guest addresses must fit in ` +
        '32 bits. Link it lower, as with -Wl,-Ttext-segment=0x10000, or make its static data smaller.',
    );
  }
  if (header.fileBytes > header.memoryBytes) {
    file.damaged(`the segment at ${formatAddress(address)} is larger in the file than in memory`);
  }
  return {
    address: address | 0,
    bytes: file.contents(header.offset, header.fileBytes, `the segment at ${formatAddress(address)}`),
    sizeBytes: header.memoryBytes,
    writable: (header.flags & SegmentFlag.Write) !== 0,
    executable: (header.flags & SegmentFlag.Execute) !== 0,
  };
}
