/** A program's debugging sections, each expanded when it is first read. */
import { decompress as unzstd } from 'fzstd';
import { TagbusError } from '../../../kernel/index.js';
import type { DebugSection } from '../../../plugins/contracts/program.js';
import { Cursor } from './cursor.js';

export const MAX_SECTION_BYTES = 256 << 20;

/** Expands zlib data to at most this size, or throws. Node has its own, so only a page need load a library for it. */
export type Inflate = (bytes: Uint8Array, sizeBytes: number) => Uint8Array;

export class Sections {
  private readonly contents = new Map<string, Uint8Array>();

  constructor(
    private readonly stored: readonly DebugSection[],
    private readonly inflate: Inflate | undefined,
  ) {}

  /** A section that the program lacks is empty. */
  open(name: string, offset = 0): Cursor {
    const section = this.stored.find((candidate) => candidate.name === name);
    const bytes = this.contents.get(name) ?? (section === undefined ? new Uint8Array() : expand(section, this.inflate));
    this.contents.set(name, bytes);
    return new Cursor(name, bytes, offset);
  }
}

function expand({ name, bytes, compression }: DebugSection, inflate: Inflate | undefined): Uint8Array {
  if (compression === undefined) return bytes;
  const { method, sizeBytes } = compression;
  if (method === 'unknown') throw new TagbusError(`${name} is compressed with neither zlib nor zstd`);
  if (sizeBytes > MAX_SECTION_BYTES)
    throw new TagbusError(`${name} expands to more than the limit of ${MAX_SECTION_BYTES >> 20} MiB`);
  let cause: unknown;
  try {
    const expanded = method === 'zlib' ? inflate?.(bytes, sizeBytes) : unzstd(bytes, new Uint8Array(sizeBytes));
    if (expanded?.length === sizeBytes) return expanded;
  } catch (error) {
    cause = error;
  }
  throw new TagbusError(`${name} cannot be decompressed`, { cause });
}
