/** Linux's calls on names and directories. All files have one owner, mode and time; a link looks like its target. */
import { concatenateBytes } from '../../../../kernel/index.js';
import { PAGE_BYTES } from '../execution/environment.js';
import { encodeStructure, encodeText } from './bytes.js';
import type { Arguments, Call, CallTable } from './call.js';
import { ERRNO, fail, resultOf } from './errno.js';
import { WORKING_DIRECTORY } from './file-table.js';
import { roundUp } from './layout.js';
import type { Status } from './open-files.js';
import { type Process, START_SECONDS, USER_ID } from './process.js';

const MODES = { pipe: 0o010600, directory: 0o040755, file: 0o100644 };
const REMOVE_DIRECTORY = 0x200;
const ALLOW_EMPTY_PATH = 0x1000;
const RENAME_WITHOUT_REPLACING = 1;
const EXECUTE_ACCESS = 1;
const BASIC_STATUS_FIELDS = 0x7ff;
const SECTOR_BYTES = 512;
const ENTRY_NAME_OFFSET = 19;

/** The path named by two arguments: a directory's descriptor and a string. */
function pathAt({ files, memory }: Process, args: Arguments, index: number): string {
  return files.absolute(memory.readPath(args.unsigned(index + 1)), args.int(index));
}

export function pathIn({ files, memory }: Process, args: Arguments, index: number): string {
  return files.absolute(memory.readPath(args.unsigned(index)));
}

function statusAt(process: Process, args: Arguments, flags: number): Status {
  const { files, memory } = process;
  const isOfDescriptor = flags & ALLOW_EMPTY_PATH && memory.readPath(args.unsigned(1)) === '';
  if (!isOfDescriptor) return files.status(pathAt(process, args, 0));
  return args.int(0) === WORKING_DIRECTORY ? files.status(files.workingDirectory) : files.get(args.int(0)).status();
}

/** RV32 Linux has only `statx`, and newlib uses this 64-bit `struct stat` at both widths. */
function writeStatus({ files, memory }: Process, address: number, { kind, path, sizeBytes }: Status): number {
  // prettier-ignore
  memory.write(address, encodeStructure(128, [
    [8, 8, files.inode(path)], [16, 4, MODES[kind]], [20, 4, 1], [24, 4, USER_ID], [28, 4, USER_ID],
    [48, 8, sizeBytes], [56, 4, PAGE_BYTES], [64, 8, Math.ceil(sizeBytes / SECTOR_BYTES)],
    [72, 8, START_SECONDS], [88, 8, START_SECONDS], [104, 8, START_SECONDS],
  ]));
  return 0;
}

const statx: Call = (process, args) => {
  const { kind, path, sizeBytes } = statusAt(process, args, args.int(2));
  // prettier-ignore
  process.memory.write(args.unsigned(4), encodeStructure(256, [
    [0, 4, BASIC_STATUS_FIELDS], [4, 4, PAGE_BYTES], [16, 4, 1], [20, 4, USER_ID], [24, 4, USER_ID],
    [28, 2, MODES[kind]], [32, 8, process.files.inode(path)],
    [40, 8, sizeBytes], [48, 8, Math.ceil(sizeBytes / SECTOR_BYTES)],
    [64, 8, START_SECONDS], [96, 8, START_SECONDS], [112, 8, START_SECONDS],
  ]));
  return 0;
};

const getcwd: Call = ({ files, memory }, args) => {
  const bytes = encodeText(`${files.workingDirectory}\0`);
  if (bytes.length > args.unsigned(1)) fail('ERANGE');
  memory.write(args.unsigned(0), bytes);
  return bytes.length;
};

const getdents: Call = ({ files, memory }, args) => {
  const directory = files.directory(args.int(0));
  if (directory.position === 0) directory.names = ['.', '..', ...files.folder.list(directory.path)];
  const entries: Uint8Array[] = [];
  let usedBytes = 0;
  for (let index = directory.position; index < directory.names.length; index++) {
    const path = `${directory.path}/${directory.names[index]}`;
    const name = encodeText(directory.names[index]);
    const sizeBytes = roundUp(ENTRY_NAME_OFFSET + name.length + 1, 8);
    if (usedBytes + sizeBytes > args.unsigned(2)) {
      if (usedBytes === 0) fail('EINVAL');
      break;
    }
    // An entry's type is the top of its mode, or zero for one that the guest may not examine.
    const mode = resultOf(() => MODES[files.status(path).kind]);
    // prettier-ignore
    const entry = encodeStructure(sizeBytes, [
      [0, 8, files.inode(path)], [8, 8, index + 1], [16, 2, sizeBytes], [18, 1, Math.max(mode, 0) >> 12],
    ]);
    entry.set(name, ENTRY_NAME_OFFSET);
    entries.push(entry);
    usedBytes += sizeBytes;
  }
  memory.write(args.unsigned(1), concatenateBytes(entries));
  directory.advance(entries.length);
  return usedBytes;
};

const renameat2: Call = (process, args) => {
  const [from, to, flags] = [pathAt(process, args, 0), pathAt(process, args, 2), args.int(4)];
  if (flags & ~RENAME_WITHOUT_REPLACING) fail('EINVAL');
  if (flags && resultOf(() => access(process, to, 0)) !== -ERRNO.ENOENT) fail('EEXIST');
  process.files.folder.rename(from, to);
  return 0;
};

const readlinkat: Call = (process, args) => {
  process.files.status(pathAt(process, args, 0));
  fail('EINVAL');
};

const faccessat: Call = (process, args) => access(process, pathAt(process, args, 0), args.int(2));

function access({ files }: Process, path: string, wanted: number): number {
  return files.status(path).kind === 'file' && wanted & EXECUTE_ACCESS ? fail('EACCES') : 0;
}

function changeDirectory({ files }: Process, path: string): number {
  files.changeDirectory(path);
  return 0;
}

function makeDirectory({ files }: Process, path: string): number {
  files.folder.makeDirectory(path);
  return 0;
}

export function remove({ files }: Process, path: string, flags = 0): number {
  files.folder.remove(path, (flags & REMOVE_DIRECTORY) !== 0);
  return 0;
}

const stat: Call = (process, args) =>
  writeStatus(process, args.unsigned(1), process.files.status(pathIn(process, args, 0)));

export const PATH_CALLS: CallTable = {
  17: getcwd,
  34: /* mkdirat */ (process, args) => makeDirectory(process, pathAt(process, args, 0)),
  35: /* unlinkat */ (process, args) => remove(process, pathAt(process, args, 0), args.int(2)),
  48: faccessat,
  49: /* chdir */ (process, args) => changeDirectory(process, pathIn(process, args, 0)),
  50: /* fchdir */ (process, args) => changeDirectory(process, process.files.directory(args.int(0)).path),
  56: /* openat */ (process, args) => process.files.open(pathAt(process, args, 0), args.int(2)),
  61: getdents,
  78: readlinkat,
  79: /* newfstatat */ (process, args) => writeStatus(process, args.unsigned(2), statusAt(process, args, args.int(3))),
  80: /* fstat */ (process, args) => writeStatus(process, args.unsigned(1), process.files.get(args.int(0)).status()),
  276: renameat2,
  291: statx,
  439: /* faccessat2 */ faccessat,
};

/** Newlib numbers the flags of `open` differently: each pair is its bit and Linux's. */
// prettier-ignore
const NEWLIB_OPEN_FLAGS = [[1, 1], [2, 2], [0x8, 0x400], [0x200, 0x40], [0x400, 0x200], [0x800, 0x80]];

const newlibOpen: Call = (process, args) => {
  const flags = NEWLIB_OPEN_FLAGS.reduce((all, [newlib, linux]) => (args.int(1) & newlib ? all | linux : all), 0);
  return process.files.open(pathIn(process, args, 0), flags);
};

/** Calls that Linux dropped before RISC-V arrived, and that newlib still makes. */
export const NEWLIB_CALLS: CallTable = {
  1024: newlibOpen,
  1026: /* unlink */ (process, args) => remove(process, pathIn(process, args, 0)),
  1030: /* mkdir */ (process, args) => makeDirectory(process, pathIn(process, args, 0)),
  1033: /* access */ (process, args) => access(process, pathIn(process, args, 0), args.int(1)),
  1038: stat,
  1039: /* lstat */ stat,
};
