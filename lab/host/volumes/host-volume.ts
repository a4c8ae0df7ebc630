/** The host's own disk: what the guest changes stays changed. */
import * as fs from 'node:fs';
import type { OpenMode } from '../../../plugins/contracts/host.js';
import { FileError, type GuestFile } from '../../../plugins/contracts/index.js';
import type { EntryStatus, Volume } from './volume.js';

export const hostVolume: Volume = {
  status(path) {
    const status = onHost(() => fs.lstatSync(path, { throwIfNoEntry: false }));
    return status && { kind: kindOf(status), sizeBytes: status.size };
  },
  readLink: (path) => onHost(() => fs.readlinkSync(path)),
  list: (path) => onHost(() => fs.readdirSync(path)),
  makeDirectory: (path) => onHost(() => fs.mkdirSync(path)),
  remove: (path, isDirectory) => onHost(() => (isDirectory ? fs.rmdirSync : fs.unlinkSync)(path)),
  rename: (from, to) => onHost(() => fs.renameSync(from, to)),
  open: (path, mode) => onHost(() => openFile(path, mode)),
};

export function kindOf(status: fs.Stats | fs.BigIntStats): EntryStatus['kind'] {
  if (status.isFile()) return 'file';
  if (status.isDirectory()) return 'directory';
  return status.isSymbolicLink() ? 'link' : 'other';
}

function openFile(hostPath: string, mode: OpenMode): GuestFile {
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
    status: () => onHost(() => ({ isDirectory: false, sizeBytes: fs.fstatSync(descriptor).size })),
    close: () => onHost(() => fs.closeSync(descriptor)),
  };
}

/** Passes on only the name of the host's error, since its message holds the host's path. */
export function onHost<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw typeof code === 'string' ? new FileError(code) : error;
  }
}
