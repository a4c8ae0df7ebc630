/** Linux's calls on the address space. A mapped file is a private copy, so one that is shared cannot be writable. */
import { PAGE_BYTES, Permission } from '../execution/environment.js';
import { type Arguments, type Call, type CallTable } from './call.js';
import { fail } from './errno.js';
import { ADDRESS_LIMIT, MEBIBYTE, roundUp } from './layout.js';
import { READ_WRITE } from './memory-map.js';
import { OpenFlag } from './open-files.js';
import type { Process } from './process.js';

// prettier-ignore
enum MapFlag { Shared = 1, Private = 2, Fixed = 0x10, Anonymous = 0x20, FixedWithoutReplacing = 0x100000 }

const MAY_MOVE = 1;
const DISCARD_ADVICE = 4;

/** The pages named by the first two arguments. */
function rangeIn(args: Arguments): [start: number, end: number] {
  const start = args.unsigned(0);
  if (start % PAGE_BYTES !== 0) fail('EINVAL');
  return [start, start + roundUp(args.unsigned(1))];
}

/** RISC-V has no page that can be written but not read. */
function permissionOf(protection: number): Permission {
  return (protection & Permission.All) | (protection & Permission.Write ? Permission.Read : 0);
}

/** Fills fresh pages a piece at a time. Pieces of zeros are skipped, so that untouched pages still cost nothing. */
function fill(
  { memory }: Process,
  start: number,
  sizeBytes: number,
  source: (offset: number, length: number) => Uint8Array,
): void {
  for (let offset = 0; offset < sizeBytes; offset += MEBIBYTE) {
    const piece = source(offset, Math.min(MEBIBYTE, sizeBytes - offset));
    if (!isZero(piece)) memory.write(start + offset, piece);
  }
}

function isZero(bytes: Uint8Array): boolean {
  let index = 0;
  while (index < bytes.length && bytes[index] === 0) index++;
  return index === bytes.length;
}

function place({ map }: Process, hint: number, sizeBytes: number, flags: number): number {
  const isFree = hint >= PAGE_BYTES && hint % PAGE_BYTES === 0 && map.isFree(hint, hint + sizeBytes);
  if ((flags & (MapFlag.Fixed | MapFlag.FixedWithoutReplacing)) === 0) {
    return isFree && hint + sizeBytes <= map.mappingTop ? hint : (map.findFree(sizeBytes) ?? fail('ENOMEM'));
  }
  if (hint % PAGE_BYTES !== 0) fail('EINVAL');
  if (hint === 0) fail('EPERM');
  if (hint + sizeBytes > ADDRESS_LIMIT) fail('ENOMEM');
  return isFree || (flags & MapFlag.FixedWithoutReplacing) === 0 ? hint : fail('EEXIST');
}

const mmap: Call = (process, args) => {
  const { map, files, guest } = process;
  const [sizeBytes, permission, flags] = [roundUp(args.unsigned(1)), permissionOf(args.int(2)), args.int(3)];
  const position = args.unsigned(5) * (guest.xlen === 32 ? PAGE_BYTES : 1);
  if (sizeBytes === 0 || (flags & (MapFlag.Shared | MapFlag.Private)) === 0) fail('EINVAL');
  const file = flags & MapFlag.Anonymous ? undefined : files.get(args.int(4));
  if (file !== undefined) {
    if (position % PAGE_BYTES !== 0) fail('EINVAL');
    if (file.status().kind !== 'file' || (flags & MapFlag.Shared && permission & Permission.Write)) fail('ENODEV');
    if ((file.flags & OpenFlag.AccessMask) === OpenFlag.WriteOnly) fail('EACCES');
  }
  const start = place(process, args.unsigned(0), sizeBytes, flags);
  map.mapZeros(start, start + sizeBytes, READ_WRITE);
  if (file) fill(process, start, sizeBytes, (offset, length) => file.peek?.(length, position + offset) ?? fail('EIO'));
  map.map(start, start + sizeBytes, permission);
  return start;
};

const munmap: Call = ({ map }, args) => {
  const [start, end] = rangeIn(args);
  if (start === end || end > ADDRESS_LIMIT) fail('EINVAL');
  map.unmap(start, end);
  return 0;
};

const mremap: Call = (process, args) => {
  const { map, memory } = process;
  const [start, end] = rangeIn(args);
  const [sizeBytes, flags] = [roundUp(args.unsigned(2)), args.int(3)];
  if (start === end || sizeBytes === 0 || flags & ~MAY_MOVE) fail('EINVAL');
  const regions = map.within(start, end);
  if (regions.length !== 1 || !map.isMapped(start, end)) fail('EFAULT');
  const [{ permission }] = regions;

  const newEnd = start + sizeBytes;
  if (newEnd <= end) {
    map.unmap(newEnd, end);
    return start;
  }
  if (newEnd <= map.mappingTop && map.isFree(end, newEnd)) {
    map.mapZeros(end, newEnd, permission);
    return start;
  }
  const moved = (flags & MAY_MOVE ? map.findFree(sizeBytes) : undefined) ?? fail('ENOMEM');
  map.map(start, end, Permission.Read);
  map.mapZeros(moved, moved + sizeBytes, READ_WRITE);
  fill(process, moved, end - start, (offset, length) => memory.read(start + offset, length));
  map.map(moved, moved + sizeBytes, permission);
  map.unmap(start, end);
  return moved;
};

const mprotect: Call = ({ map }, args) => {
  const [start, end] = rangeIn(args);
  if (!map.isMapped(start, end)) fail('ENOMEM');
  map.map(start, end, permissionOf(args.int(2)));
  return 0;
};

const madvise: Call = ({ map }, args) => {
  const [start, end] = rangeIn(args);
  if (!map.isMapped(start, end)) fail('ENOMEM');
  if (args.int(2) !== DISCARD_ADVICE) return 0;
  // The program's own image, below the heap, keeps its contents.
  for (const region of map.within(Math.max(start, map.heapStart), end)) {
    map.mapZeros(region.start, region.end, region.permission);
  }
  return 0;
};

/** It reports failure only by returning the old break. */
const brk: Call = ({ map }, args) => {
  map.moveBreak(args.unsigned(0));
  return map.programBreak;
};

const flushInstructionCache: Call = ({ guest }) => {
  guest.forgetInstructions();
  return 0;
};

export const MEMORY_CALLS: CallTable = {
  214: brk,
  215: munmap,
  216: mremap,
  222: mmap,
  226: mprotect,
  233: madvise,
  259: flushInstructionCache,
};
