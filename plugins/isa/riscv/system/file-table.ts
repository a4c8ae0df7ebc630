/** The guest's file descriptors and working directory. Linux calls, semihosting and `tohost` all share them. */
import type { GuestFiles, Host } from '../../../contracts/index.js';
import { ERRNO, fail, resultOf } from './errno.js';
import {
  Directory,
  type OpenFile,
  OpenFlag,
  RegularFile,
  StandardInput,
  StandardOutput,
  type Status,
} from './open-files.js';

/** In place of a directory's descriptor, it means the working directory. */
export const WORKING_DIRECTORY = -100;
export const MAX_DESCRIPTORS = 256;

export class FileTable {
  readonly input: StandardInput;
  workingDirectory = '/';
  private readonly descriptors: (OpenFile | undefined)[] = [];
  private readonly inodes = new Map<string, number>();

  constructor(
    private readonly host: Host,
    private readonly warn: (message: string) => void,
  ) {
    this.input = new StandardInput(host);
    for (const file of [this.input, new StandardOutput(host, 1), new StandardOutput(host, 2)]) this.add(file);
  }

  get folder(): GuestFiles {
    return this.host.files ?? fail('ENOENT');
  }

  get(descriptor: number): OpenFile {
    return this.descriptors[descriptor] ?? fail('EBADF');
  }

  /** Gives the file the first free descriptor from `lowest`. */
  add(file: OpenFile, lowest = 0): number {
    return this.assign(this.firstFree(lowest), file);
  }

  assign(descriptor: number, file: OpenFile): number {
    if (descriptor < 0 || descriptor >= MAX_DESCRIPTORS) fail('EBADF');
    file.descriptorCount++;
    if (this.descriptors[descriptor] !== undefined) this.close(descriptor);
    this.descriptors[descriptor] = file;
    return descriptor;
  }

  close(descriptor: number): number {
    const file = this.get(descriptor);
    this.descriptors[descriptor] = undefined;
    if (--file.descriptorCount === 0) file.close?.();
    return 0;
  }

  closeAll(): void {
    this.descriptors.forEach((_, descriptor) => resultOf(() => this.close(descriptor)));
  }

  /** Makes a path absolute. Its `..` parts stay, since only the folder knows which names are links. */
  absolute(path: string, directory: number = WORKING_DIRECTORY): string {
    if (path === '') fail('ENOENT');
    if (path.startsWith('/')) return path;
    // C libraries look for optional files such as /etc/localtime, but a relative path is the program's own.
    if (this.host.files === undefined) this.warn('The program looked for a file. Grant it a folder with --fs FOLDER.');
    const base = directory === WORKING_DIRECTORY ? this.workingDirectory : this.directory(directory).path;
    return base === '/' ? `/${path}` : `${base}/${path}`;
  }

  directory(descriptor: number): Directory {
    const file = this.get(descriptor);
    return file instanceof Directory ? file : fail('ENOTDIR');
  }

  status(path: string): Status {
    const { isDirectory, sizeBytes } = this.folder.status(path);
    return { kind: isDirectory ? 'directory' : 'file', path, sizeBytes };
  }

  /** Files are numbered as the guest meets them, so that nothing of the host shows. */
  inode(path: string): number {
    const key = simplify(path);
    const inode = this.inodes.get(key) ?? this.inodes.size + 1;
    this.inodes.set(key, inode);
    return inode;
  }

  changeDirectory(path: string): void {
    if (this.status(path).kind !== 'directory') fail('ENOTDIR');
    this.workingDirectory = simplify(path);
  }

  open(path: string, flags: number): number {
    const descriptor = this.firstFree(0);
    const access = flags & OpenFlag.AccessMask;
    if (access === OpenFlag.AccessMask) fail('EINVAL');
    const mode = {
      read: access !== OpenFlag.WriteOnly,
      write: access !== OpenFlag.ReadOnly,
      create: (flags & OpenFlag.Create) !== 0,
      exclusive: (flags & OpenFlag.Create) !== 0 && (flags & OpenFlag.Exclusive) !== 0,
      truncate: (flags & OpenFlag.Truncate) !== 0 && access !== OpenFlag.ReadOnly,
    };
    const lasting = flags & (OpenFlag.AccessMask | OpenFlag.Append);
    const isDirectory = resultOf(() => Number(this.folder.status(path).isDirectory));
    if (isDirectory === 1) {
      if (mode.write || mode.create) fail(mode.exclusive ? 'EEXIST' : 'EISDIR');
      return this.assign(descriptor, new Directory(path, lasting));
    }
    if (flags & OpenFlag.Directory) fail(isDirectory === -ERRNO.ENOENT ? 'ENOENT' : 'ENOTDIR');
    return this.assign(descriptor, new RegularFile(this.folder.open(path, mode), path, lasting));
  }

  private firstFree(lowest: number): number {
    let descriptor = lowest;
    while (this.descriptors[descriptor] !== undefined) descriptor++;
    return descriptor < MAX_DESCRIPTORS ? descriptor : fail('EMFILE');
  }
}

function simplify(path: string): string {
  const names: string[] = [];
  for (const name of path.split('/')) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return `/${names.join('/')}`;
}
