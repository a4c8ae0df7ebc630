/**
 * A host folder as a guest's whole file system. Paths are resolved here a name at a time, and the host is only ever
 * given one that holds no link, so neither `..` nor a symbolic link leads out. It assumes that no other program
 * rearranges the folder during a call.
 */
import * as fs from 'node:fs';
import { isAbsolute, join, sep } from 'node:path';
import { TagbusError } from '../../kernel/index.js';
import type { FileStatus, OpenMode } from '../../plugins/contracts/host.js';
import { FileError, type GuestFile, type GuestFiles } from '../../plugins/contracts/index.js';

const MAX_LINKS = 40;

export function grantFolder(directory: string): GuestFiles {
  const folder = new Folder(realFolder(directory));
  return {
    open: (path, mode) => onHost(() => openFile(folder.resolve(path, !mode.exclusive), mode)),
    status: (path) => onHost(() => statusOf(fs.lstatSync(folder.resolve(path, true)))),
    list: (path) => onHost(() => fs.readdirSync(folder.resolve(path, true)).sort()),
    makeDirectory: (path) => onHost(() => fs.mkdirSync(folder.resolve(path.replace(/\/+$/, ''), false))),
    remove: (path, isDirectory) => onHost(() => (isDirectory ? fs.rmdirSync : fs.unlinkSync)(folder.entry(path))),
    rename: (from, to) => onHost(() => fs.renameSync(folder.entry(from), folder.entry(to))),
  };
}

function realFolder(directory: string): string {
  let problem = 'it is not a folder';
  try {
    if (fs.statSync(directory).isDirectory()) return fs.realpathSync(directory);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    problem = code === 'ENOENT' ? 'it does not exist' : `it cannot be opened (${code})`;
  }
  throw new TagbusError(`Cannot grant ${directory} to the guest: ${problem}. Give --fs an existing folder.`);
}

class Folder {
  constructor(private readonly root: string) {}

  /** The host's path for a guest's. Only its last name may be missing, or be a link when `followLast` is false. */
  resolve(path: string, followLast: boolean): string {
    const reached: string[] = [];
    const ahead = path.split('/').map((name) => ({ name, fromLink: false }));
    for (let links = 0, step = ahead.shift(); step !== undefined; step = ahead.shift()) {
      const { name, fromLink } = step;
      if (name === '' || name === '.') continue;
      if (name === '..') {
        // The guest's root is its own parent, but a link that climbs above it means some other file of the host's.
        if (reached.pop() === undefined && fromLink) throw new FileError('EACCES');
        continue;
      }
      if (name.includes('\0') || name.includes(sep)) throw new FileError('ENOENT');
      const isLast = ahead.length === 0;
      const hostPath = join(this.root, ...reached, name);
      const status = fs.lstatSync(hostPath, { throwIfNoEntry: !isLast });
      if (status?.isSymbolicLink() && (followLast || !isLast)) {
        if (++links > MAX_LINKS) throw new FileError('ELOOP');
        const target = fs.readlinkSync(hostPath);
        if (isAbsolute(target)) reached.length = 0;
        ahead.unshift(...this.namesIn(target).map((name) => ({ name, fromLink: true })));
      } else {
        if (!isLast && !status?.isDirectory()) throw new FileError('ENOTDIR');
        reached.push(name);
      }
    }
    return join(this.root, ...reached);
  }

  /** The host's path for a name that is to be removed or renamed, which the folder itself cannot be. */
  entry(path: string): string {
    const hostPath = this.resolve(path, false);
    if (hostPath === this.root) throw new FileError('EBUSY');
    return hostPath;
  }

  /** An absolute link is followed only if it names a place inside the folder. */
  private namesIn(target: string): string[] {
    if (!isAbsolute(target)) return target.split(sep);
    const inside = join(this.root, sep);
    if (!(target + sep).startsWith(inside)) throw new FileError('EACCES');
    return target.slice(inside.length).split(sep);
  }
}

/** Devices, FIFOs and sockets are refused, and the size of a directory, which differs between hosts, is hidden. */
function statusOf(status: fs.Stats): FileStatus {
  if (!status.isFile() && !status.isDirectory()) throw new FileError('EACCES');
  return { isDirectory: status.isDirectory(), sizeBytes: status.isFile() ? status.size : 0 };
}

function openFile(hostPath: string, mode: OpenMode): GuestFile {
  // Merely opening a device or a FIFO can act or block, so the kind is checked first.
  const existing = fs.lstatSync(hostPath, { throwIfNoEntry: false });
  if (existing !== undefined && mode.exclusive) throw new FileError('EEXIST');
  if (existing !== undefined && statusOf(existing).isDirectory) throw new FileError('EISDIR');

  const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC, O_NOFOLLOW, O_NONBLOCK } = fs.constants;
  const access = mode.write ? (mode.read ? O_RDWR : O_WRONLY) : O_RDONLY;
  const creation = (mode.create ? O_CREAT : 0) | (mode.exclusive ? O_EXCL : 0) | (mode.truncate ? O_TRUNC : 0);
  const descriptor = fs.openSync(hostPath, access | creation | O_NOFOLLOW | O_NONBLOCK, 0o666);
  return {
    read: (position, length) =>
      onHost(() => {
        const bytes = new Uint8Array(Math.max(0, Math.min(length, fs.fstatSync(descriptor).size - position)));
        return bytes.length === 0 ? bytes : bytes.subarray(0, fs.readSync(descriptor, bytes, { position }));
      }),
    write: (position, bytes) =>
      onHost(() => {
        for (let done = 0; done < bytes.length;) {
          done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
        }
      }),
    truncate: (sizeBytes) => onHost(() => fs.ftruncateSync(descriptor, sizeBytes)),
    status: () => onHost(() => statusOf(fs.fstatSync(descriptor))),
    close: () => onHost(() => fs.closeSync(descriptor)),
  };
}

/** Passes on only the name of the host's error, since its message holds the host's path. */
function onHost<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw typeof code === 'string' ? new FileError(code) : error;
  }
}
