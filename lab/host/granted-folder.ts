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
import { hostVolume } from './volumes/host-volume.js';
import { PrivateVolume } from './volumes/private-volume.js';
import type { EntryStatus, Volume } from './volumes/volume.js';

const MAX_LINKS = 40;

/** What the guest does, it does to the folder itself. */
export function grantFolder(directory: string): GuestFiles {
  return filesIn(realFolder(directory), hostVolume);
}

/**
 * Gives a function that makes views of a folder, for runs that must all find the same files. What a guest changes is kept
 * in its own view, in memory. `onChange` is called when one first does so.
 */
export function viewsOfFolder(directory: string, onChange?: () => void): () => GuestFiles {
  const root = realFolder(directory);
  return () => filesIn(root, new PrivateVolume(root, onChange));
}

function filesIn(root: string, volume: Volume): GuestFiles {
  const folder = new Folder(root, volume);
  return {
    open: (path, mode) => openFile(volume, folder.resolve(path, !mode.exclusive), mode),
    status: (path) => forGuest(volume.status(folder.resolve(path, true))),
    list: (path) => volume.list(folder.resolve(path, true)).sort(),
    makeDirectory: (path) => volume.makeDirectory(folder.resolve(path.replace(/\/+$/, ''), false)),
    remove: (path, isDirectory) => volume.remove(folder.entry(path), isDirectory),
    rename: (from, to) => volume.rename(folder.entry(from), folder.entry(to)),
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
  constructor(
    private readonly root: string,
    private readonly volume: Volume,
  ) {}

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
      const status = this.volume.status(hostPath);
      if (status === undefined && !isLast) throw new FileError('ENOENT');
      if (status?.kind === 'link' && (followLast || !isLast)) {
        if (++links > MAX_LINKS) throw new FileError('ELOOP');
        const target = this.volume.readLink(hostPath);
        if (isAbsolute(target)) reached.length = 0;
        ahead.unshift(...this.namesIn(target).map((name) => ({ name, fromLink: true })));
      } else {
        if (!isLast && status?.kind !== 'directory') throw new FileError('ENOTDIR');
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
function forGuest(status: EntryStatus | undefined): FileStatus {
  if (status === undefined) throw new FileError('ENOENT');
  if (status.kind !== 'file' && status.kind !== 'directory') throw new FileError('EACCES');
  return { isDirectory: status.kind === 'directory', sizeBytes: status.kind === 'file' ? status.sizeBytes : 0 };
}

function openFile(volume: Volume, hostPath: string, mode: OpenMode): GuestFile {
  // Merely opening a device or a FIFO can act or block, so the kind is checked first.
  const existing = volume.status(hostPath);
  if (existing !== undefined && mode.exclusive) throw new FileError('EEXIST');
  if (existing !== undefined && forGuest(existing).isDirectory) throw new FileError('EISDIR');
  return volume.open(hostPath, mode);
}
