/** A view of a host folder that one run has to itself. It reads the host's entries as they are asked for, and never writes. */
import * as fs from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import type { OpenMode } from '../../../plugins/contracts/host.js';
import { FileError, type GuestFile } from '../../../plugins/contracts/index.js';
import { hostVolume, kindOf, onHost } from './host-volume.js';
import { type Allowance, PAGE_BYTES, PrivateFile } from './private-file.js';
import type { EntryStatus, Volume } from './volume.js';

/** The most that a run may hold in changed files. Each entry that it makes counts as a page. */
const MAX_CHANGED_BYTES = 1 << 30;
const MAX_NAME_BYTES = 255;

/** `hostPath` is where an entry came from, whatever it is called now. One that the guest has made has none. */
interface Directory {
  readonly kind: 'directory';
  readonly hostPath?: string;
  /** The names that have been looked up or changed. Undefined marks one that is absent. */
  readonly entries: Map<string, Entry | undefined>;
}

type Entry = Directory | PrivateFile | { readonly kind: 'link' | 'other'; readonly hostPath: string };

export class PrivateVolume implements Volume {
  private readonly top: Directory;
  private readonly allowance: Allowance;
  /** By device and inode, so that hard links stay one file. */
  private readonly files = new Map<string, PrivateFile>();

  constructor(
    private readonly root: string,
    private readonly onChange?: () => void,
    maxChangedBytes = MAX_CHANGED_BYTES,
  ) {
    this.top = { kind: 'directory', hostPath: root, entries: new Map() };
    this.allowance = { pages: Math.floor(maxChangedBytes / PAGE_BYTES) };
  }

  status(path: string): EntryStatus | undefined {
    const entry = this.find(path);
    return entry && { kind: entry.kind, sizeBytes: entry.kind === 'file' ? entry.sizeBytes : 0 };
  }

  readLink(path: string): string {
    return hostVolume.readLink(this.existing(path).hostPath ?? fail('EINVAL'));
  }

  list(path: string): string[] {
    const { hostPath, entries } = this.directory(path);
    const names = new Set([...(hostPath === undefined ? [] : hostVolume.list(hostPath)), ...entries.keys()]);
    return [...names].filter((name) => !entries.has(name) || entries.get(name) !== undefined);
  }

  makeDirectory(path: string): void {
    if (this.find(path) !== undefined) fail('EEXIST');
    this.place(path, { kind: 'directory', entries: new Map() });
  }

  remove(path: string, isDirectory: boolean): void {
    this.requireRemovable(path, isDirectory);
    this.place(path, undefined);
  }

  rename(from: string, to: string): void {
    const [entry, displaced] = [this.existing(from), this.find(to)];
    if (entry === displaced) return;
    if (to.startsWith(from + sep)) fail('EINVAL');
    if (from.startsWith(to + sep)) fail('ENOTEMPTY');
    if (displaced !== undefined) this.requireRemovable(to, entry.kind === 'directory');
    requireAccess(this.directory(dirname(from)), fs.constants.W_OK);
    this.place(to, entry);
    this.place(from, undefined);
  }

  open(path: string, mode: OpenMode): GuestFile {
    if (mode.create && this.find(path) === undefined) this.place(path, new PrivateFile(this.allowance));
    const file = this.existing(path);
    if (file.kind !== 'file') fail('EACCES');
    const { R_OK, W_OK } = fs.constants;
    requireAccess(file, (mode.read ? R_OK : 0) | (mode.write || mode.truncate ? W_OK : 0));
    const changed = (): PrivateFile => (this.onChange?.(), file);
    if (mode.truncate) changed().truncate(0);
    file.hold();
    return {
      read: (position, length) => (mode.write && !mode.read ? fail('EBADF') : file.read(position, length)),
      write: (position, bytes) => (mode.write ? changed().write(position, bytes) : fail('EBADF')),
      truncate: (sizeBytes) => (mode.write ? changed().truncate(sizeBytes) : fail('EINVAL')),
      status: () => ({ isDirectory: false, sizeBytes: file.sizeBytes }),
      close: () => file.release(),
    };
  }

  private find(path: string): Entry | undefined {
    if (relative(this.root, path) === '') return this.top;
    const { hostPath, entries } = this.directory(dirname(path));
    const name = basename(path);
    if (Buffer.byteLength(name) > MAX_NAME_BYTES) fail('ENAMETOOLONG');
    if (entries.has(name) || hostPath === undefined) return entries.get(name);
    const entry = this.inherit(join(hostPath, name));
    if (entry !== undefined) entries.set(name, entry);
    return entry;
  }

  private inherit(hostPath: string): Entry | undefined {
    const status = onHost(() => fs.lstatSync(hostPath, { throwIfNoEntry: false, bigint: true }));
    if (status === undefined) return undefined;
    const kind = kindOf(status);
    if (kind !== 'file') return kind === 'directory' ? { kind, hostPath, entries: new Map() } : { kind, hostPath };
    const identity = `${status.dev}:${status.ino}`;
    let file = this.files.get(identity);
    if (file === undefined) {
      this.files.set(identity, (file = new PrivateFile(this.allowance, hostPath, Number(status.size))));
      for (let link = 0; link < status.nlink; link++) file.hold();
    }
    return file;
  }

  private existing(path: string): Entry {
    return this.find(path) ?? fail('ENOENT');
  }

  private directory(path: string): Directory {
    const entry = this.existing(path);
    return entry.kind === 'directory' ? entry : fail('ENOTDIR');
  }

  private requireRemovable(path: string, asDirectory: boolean): void {
    if (asDirectory && this.list(path).length > 0) fail('ENOTEMPTY');
    if (!asDirectory && this.existing(path).kind === 'directory') fail('EISDIR');
  }

  /** Gives a name to an entry, or takes the name away. */
  private place(path: string, entry: Entry | undefined): void {
    const [parent, name, displaced] = [this.directory(dirname(path)), basename(path), this.find(path)];
    requireAccess(parent, fs.constants.W_OK);
    const pages = Number(isMade(entry)) - Number(isMade(displaced));
    if (pages > this.allowance.pages) fail('ENOSPC');
    this.allowance.pages -= pages;
    this.onChange?.();
    if (entry?.kind === 'file') entry.hold();
    if (displaced?.kind === 'file') displaced.release();
    const hidesHosts = parent.hostPath !== undefined && hostVolume.status(join(parent.hostPath, name)) !== undefined;
    if (entry === undefined && !hidesHosts) parent.entries.delete(name);
    else parent.entries.set(name, entry);
  }
}

function isMade(entry: Entry | undefined): boolean {
  return entry !== undefined && entry.hostPath === undefined;
}

/** The guest may do in its view only what it could have done to the folder. */
function requireAccess({ hostPath }: Entry, access: number): void {
  if (hostPath !== undefined) onHost(() => fs.accessSync(hostPath, access));
}

function fail(code: string): never {
  throw new FileError(code);
}
