/**
 * A file that Tagbus writes. It grows under a temporary name beside its target and takes the target's name only when it
 * is whole, so a failed run never replaces a good file. A FIFO or a device cannot be replaced, and is written directly.
 */
import { randomUUID } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { TagbusError } from '../../kernel/index.js';
import { fileFailure } from './disk.js';

/** These are open already. Opening them again fails on a socket, and would empty a file that the shell appends to. */
const STANDARD_STREAMS = new Map([
  ['/dev/stdout', 1],
  ['/dev/fd/1', 1],
  ['/dev/stderr', 2],
  ['/dev/fd/2', 2],
]);

export function isStandardOutput(path: string): boolean {
  return STANDARD_STREAMS.get(path) === 1;
}

/** Standard output is a pipe, and its other end has been closed. */
export class ReaderGone extends TagbusError {}

export class OutputFile {
  private descriptor: number | undefined;
  private replacement: { readonly temporary: string; readonly target: string } | undefined;

  /** Opens it at once, so that a path that cannot be written is reported before any work is done. */
  constructor(readonly path: string) {
    if (path === '') throw new TagbusError('The name of an output file cannot be empty.');
    this.descriptor = STANDARD_STREAMS.get(path);
    if (this.descriptor !== undefined) return;
    process.once('exit', this.discard);
    this.attempt(() => this.open());
  }

  get isStandardOutput(): boolean {
    return isStandardOutput(this.path);
  }

  /** Returns when all of the data is written. */
  write(data: string | Uint8Array): void {
    const { descriptor } = this;
    if (descriptor === undefined) throw new Error(`${this.path} is closed.`);
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    this.attempt(() => {
      for (let written = 0; written < bytes.length;) written += writeSome(descriptor, bytes, written);
    });
  }

  /** If closing would replace a file, it will take another name beside that one instead. Returns the name. */
  stepAside(prefix: string): string | undefined {
    const { replacement } = this;
    if (replacement === undefined || !existsSync(replacement.target)) return undefined;
    const target = join(dirname(replacement.target), prefix + basename(replacement.target));
    this.replacement = { ...replacement, target };
    return target;
  }

  /** The file is whole: gives it its name. */
  close(): void {
    this.attempt(() => {
      this.release();
      if (this.replacement !== undefined) renameSync(this.replacement.temporary, this.replacement.target);
      this.replacement = undefined;
    });
  }

  /** Gives up, and leaves the target as it was. It follows any error and the end of the process; after `close` it does nothing. */
  readonly discard = (): void => {
    if (this.replacement !== undefined) rmSync(this.replacement.temporary, { force: true });
    this.replacement = undefined;
    this.release();
  };

  private open(): void {
    const existing = statSync(this.path, { throwIfNoEntry: false });
    // The system refuses a folder here, in its own words.
    if (existing?.isFile() === false || this.path.endsWith('/')) {
      this.descriptor = openSync(this.path, 'w');
      return;
    }
    // A rename would get round the file's own protection.
    if (existing !== undefined) accessSync(this.path, constants.W_OK);
    const target = followLinks(this.path);
    const temporary = join(dirname(target), `.tagbus-${randomUUID()}.tmp`);
    this.descriptor = openSync(temporary, 'wx');
    this.replacement = { temporary, target };
    if (existing !== undefined) fchmodSync(this.descriptor, existing.mode & 0o777);
  }

  private release(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    process.off('exit', this.discard);
    if (descriptor !== undefined && !STANDARD_STREAMS.has(this.path)) closeSync(descriptor);
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.discard();
      if (this.isStandardOutput && (error as NodeJS.ErrnoException).code === 'EPIPE')
        throw new ReaderGone(`${this.path} cannot be written: broken pipe.`);
      throw fileFailure(`${this.path} cannot be written`, error);
    }
  }
}

/** The file that a path leads to, which need not exist yet. A link is written through, not replaced. */
function followLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

/** A full pipe that someone else has made non-blocking takes nothing, and is given a moment to drain. */
function writeSome(descriptor: number, bytes: Uint8Array, offset: number): number {
  try {
    return writeSync(descriptor, bytes, offset);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    return 0;
  }
}
