/** Linux's calls on open files. The standard streams are pipes, never terminals, so that a run is the same anywhere. */
import { concatenateBytes } from '../../../../kernel/index.js';
import type { Arguments, Call, CallTable } from './call.js';
import { fail } from './errno.js';
import { MAX_DESCRIPTORS } from './file-table.js';
import { MAX_TRANSFER_BYTES } from './layout.js';
import { type OpenFile, OpenFlag } from './open-files.js';
import type { Process } from './process.js';

type GuestBuffer = readonly [address: number, length: number];

const MAX_BUFFERS = 1024;

// prettier-ignore
export enum Whence { Start, Current, End }
// prettier-ignore
enum FileControl {
  Duplicate, GetDescriptorFlags, SetDescriptorFlags, GetFlags, SetFlags, SetLock = 6, WaitForLock,
  DuplicateClosingOnExecute = 1030,
}

/** Reads at the file's own position, which moves, or at the one given. */
export function read(process: Process, descriptor: number, buffers: readonly GuestBuffer[], at?: number): number {
  const file = fileForTransfer(process, descriptor, at);
  const wanted = buffers.reduce((sum, [, length]) => sum + length, 0);
  const bytes = file.peek?.(Math.min(wanted, MAX_TRANSFER_BYTES), at ?? file.position) ?? fail('EBADF');
  let rest = bytes;
  for (const [address, length] of buffers) {
    process.memory.write(address, rest.subarray(0, length));
    rest = rest.subarray(length);
  }
  if (at === undefined) file.advance(bytes.length);
  return bytes.length;
}

export function write(process: Process, descriptor: number, buffers: readonly GuestBuffer[], at?: number): number {
  const file = fileForTransfer(process, descriptor, at);
  if (file.write === undefined) fail('EBADF');
  let room = MAX_TRANSFER_BYTES;
  const parts = buffers.map(([address, length]) => {
    const part = process.memory.read(address, Math.min(length, room));
    room -= part.length;
    return part;
  });
  const bytes = concatenateBytes(parts);
  const end = file.write(bytes, at ?? file.position);
  if (at === undefined) file.position = end;
  return bytes.length;
}

function fileForTransfer({ files }: Process, descriptor: number, at: number | undefined): OpenFile {
  const file = files.get(descriptor);
  if (at !== undefined && file.status().kind === 'pipe') fail('ESPIPE');
  if (at !== undefined && at < 0) fail('EINVAL');
  return file;
}

export function seek({ files }: Process, descriptor: number, offset: number, whence: Whence): number {
  const file = files.get(descriptor);
  const { kind, sizeBytes } = file.status();
  if (kind === 'pipe') fail('ESPIPE');
  const position = offset + ([0, file.position, sizeBytes][whence] ?? fail('EINVAL'));
  if (position < 0 || position > Number.MAX_SAFE_INTEGER) fail('EINVAL');
  return (file.position = position);
}

export function oneBuffer(args: Arguments): GuestBuffer[] {
  return [[args.unsigned(1), args.unsigned(2)]];
}

function manyBuffers({ memory }: Process, args: Arguments): GuestBuffer[] {
  const count = args.unsigned(2);
  if (count > MAX_BUFFERS) fail('EINVAL');
  const words = memory.readIntegers(args.unsigned(1), 2 * count).map(Number);
  return Array.from({ length: count }, (_, index) => [words[2 * index], words[2 * index + 1]]);
}

/**
 * On RV32, Linux gives this number to `llseek(descriptor, high, low, &result, whence)`, while newlib (whose wrapper is
 * `_lseek`) and RARS give it to the plain call.
 */
const lseek: Call = (process, args) => {
  const { xlen, origin, symbols } = process.program;
  if (xlen === 64 || origin === 'assembly' || symbols.has('_lseek') || args.unsigned(3) === 0) {
    return seek(process, args.int(0), args.long(1), args.int(2));
  }
  const position = seek(process, args.int(0), args.long(1) * 2 ** 32 + args.unsigned(2), args.int(4));
  process.memory.writeIntegers(args.unsigned(3), [position], 8);
  return 0;
};

const fcntl: Call = ({ files }, args) => {
  const file = files.get(args.int(0));
  switch (args.int(1)) {
    case FileControl.Duplicate:
    case FileControl.DuplicateClosingOnExecute:
      return args.unsigned(2) < MAX_DESCRIPTORS ? files.add(file, args.int(2)) : fail('EINVAL');
    case FileControl.GetFlags:
      return file.flags;
    case FileControl.SetFlags:
      file.flags = (file.flags & ~OpenFlag.Append) | (args.int(2) & OpenFlag.Append);
      return 0;
    // Nothing is ever executed, and no other process holds a lock.
    case FileControl.GetDescriptorFlags:
    case FileControl.SetDescriptorFlags:
    case FileControl.SetLock:
    case FileControl.WaitForLock:
      return 0;
    default:
      fail('EINVAL');
  }
};

const dup3: Call = ({ files }, args) =>
  args.int(0) === args.int(1) ? fail('EINVAL') : files.assign(args.int(1), files.get(args.int(0)));

const ioctl: Call = ({ files }, args) => {
  files.get(args.int(0));
  fail('ENOTTY');
};

const ftruncate: Call = ({ files }, args) => {
  const file = files.get(args.int(0));
  if (file.truncate === undefined) fail('EINVAL');
  file.truncate(args.offset(1));
  return 0;
};

const fsync: Call = ({ files }, args) => (files.get(args.int(0)).status().kind === 'pipe' ? fail('EINVAL') : 0);

export const DESCRIPTOR_CALLS: CallTable = {
  23: /* dup */ ({ files }, args) => files.add(files.get(args.int(0))),
  24: dup3,
  25: fcntl,
  29: ioctl,
  46: ftruncate,
  57: /* close */ ({ files }, args) => files.close(args.int(0)),
  62: lseek,
  63: /* read */ (process, args) => read(process, args.int(0), oneBuffer(args)),
  64: /* write */ (process, args) => write(process, args.int(0), oneBuffer(args)),
  65: /* readv */ (process, args) => read(process, args.int(0), manyBuffers(process, args)),
  66: /* writev */ (process, args) => write(process, args.int(0), manyBuffers(process, args)),
  67: /* pread */ (process, args) => read(process, args.int(0), oneBuffer(args), args.offset(3)),
  68: /* pwrite */ (process, args) => write(process, args.int(0), oneBuffer(args), args.offset(3)),
  82: fsync,
  83: /* fdatasync */ fsync,
};
