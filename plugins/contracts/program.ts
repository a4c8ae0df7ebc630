import { type Address, formatAddress } from './instruction.js';

/** A range of the initial memory image. */
export interface Segment {
  readonly address: Address;
  /** The initial contents. The rest of the segment, up to `sizeBytes`, is zero. */
  readonly bytes: Uint8Array;
  readonly sizeBytes: number;
  readonly writable: boolean;
  readonly executable: boolean;
}

/** A section of DWARF debugging information, as its file stores it. */
export interface DebugSection {
  /** Such as `.debug_line`. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** If the bytes are compressed: how, and the size to which they expand. */
  readonly compression?: { readonly method: 'zlib' | 'zstd' | 'unknown'; readonly sizeBytes: number };
}

/** Whose system calls assembly makes. The three teaching simulators give some numbers and registers different meanings. */
export const DIALECTS = ['rars', 'venus', 'ripes', 'linux'] as const;
export type Dialect = (typeof DIALECTS)[number];

/** A program ready to start, however it was made. It is plain data, so it can be sent to a worker. */
export interface Program {
  /** Its file's name, for messages and `argv[0]`. */
  readonly name: string;
  readonly origin: 'assembly' | 'elf';
  readonly xlen: 32 | 64;
  readonly entry: Address;
  readonly segments: readonly Segment[];
  readonly symbols: ReadonlyMap<string, Address>;
  /** In order of address, each with a name of its own. Without them, a profile takes every symbol for a function. */
  readonly functions?: readonly { readonly name: string; readonly address: Address; readonly sizeBytes: number }[];
  /** ELF only: the sections that lead to source lines, unread, and what was added to its addresses as it was loaded. */
  readonly debugInformation?: { readonly sections: readonly DebugSection[]; readonly loadBias: number };
  /** Assembly only. Without it, each call is told by its registers. */
  readonly dialect?: Dialect;
  /** Assembly only: it names registers as textbooks do, R1 and R2, and has no use for a stack or global pointer. */
  readonly isListing?: boolean;
  /** Assembly only: the address after the last instruction. Reaching it ends the program. */
  readonly textEnd?: Address;
  /** Assembly only: the source line, from 1, of each instruction. */
  readonly lines?: ReadonlyMap<Address, number>;
  /** What is legal in its source but probably not meant, for the user to hear when it starts. */
  readonly warnings?: readonly string[];
  /** ELF only: where the program headers lie in memory, for the auxiliary vector. */
  readonly programHeaders?: { readonly address: Address; readonly count: number; readonly entryBytes: number };
  /** The initial image of thread-local storage, if the program has any. */
  readonly threadLocal?: {
    readonly address: Address;
    readonly initialBytes: number;
    readonly sizeBytes: number;
    readonly alignment: number;
  };
}

/** An address with the nearest symbol below it in the same segment, as in "0x10234 (main+0x14)". */
export function describeAddress(program: Program, address: Address): string {
  const within = ({ address: start, sizeBytes }: Segment, at: Address): boolean => (at - start) >>> 0 < sizeBytes;
  const segment = program.segments.find((candidate) => within(candidate, address));
  let nearest = '';
  let offset = Infinity;
  for (const [name, start] of program.symbols) {
    const distance = (address - start) >>> 0;
    if (segment === undefined || !within(segment, start) || distance >= segment.sizeBytes) continue;
    if (distance < offset && !name.startsWith('.L')) [nearest, offset] = [name, distance];
  }
  if (nearest === '') return formatAddress(address);
  return `${formatAddress(address)} (${nearest}${offset === 0 ? '' : `+${formatAddress(offset)}`})`;
}
