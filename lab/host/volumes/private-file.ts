/** A file that is copied on write, a page at a time. Pages that the guest has not written are read from the host. */
import { FileError } from '../../../plugins/contracts/index.js';
import { hostVolume } from './host-volume.js';

export const PAGE_BYTES = 4096;

const READ_ONLY = { read: true, write: false, create: false, exclusive: false, truncate: false };

/** The pages that the files of one volume may yet take. */
export interface Allowance {
  pages: number;
}

export class PrivateFile {
  readonly kind = 'file';
  /** Its names and its open descriptors. With none, its pages are given back. */
  private references = 0;
  /** How much of the host's file still shows. What was cut off by a truncation reads as zeros if the file grows again. */
  private inheritedBytes: number;
  private readonly pages = new Map<number, Uint8Array>();

  constructor(
    private readonly allowance: Allowance,
    /** Undefined for a file that the guest has made. */
    readonly hostPath?: string,
    public sizeBytes = 0,
  ) {
    this.inheritedBytes = sizeBytes;
  }

  read(position: number, length: number): Uint8Array {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.sizeBytes - position)));
    this.readInherited(position, bytes);
    for (const { number, offset, done, count } of spans(position, bytes.length))
      bytes.set(this.pages.get(number)?.subarray(offset, offset + count) ?? [], done);
    return bytes;
  }

  write(position: number, bytes: Uint8Array): void {
    for (const { number, offset, done, count } of spans(position, bytes.length)) {
      this.ownPage(number).set(bytes.subarray(done, done + count), offset);
      this.sizeBytes = Math.max(this.sizeBytes, position + done + count);
    }
  }

  truncate(sizeBytes: number): void {
    this.sizeBytes = sizeBytes;
    this.inheritedBytes = Math.min(this.inheritedBytes, sizeBytes);
    for (const [number, page] of this.pages) {
      const keptBytes = sizeBytes - number * PAGE_BYTES;
      if (keptBytes > 0) page.fill(0, keptBytes);
      else if (this.pages.delete(number)) this.allowance.pages++;
    }
  }

  hold(): void {
    this.references++;
  }

  release(): void {
    if (--this.references === 0) this.truncate(0);
  }

  private ownPage(number: number): Uint8Array {
    let page = this.pages.get(number);
    if (page !== undefined) return page;
    if (this.allowance.pages === 0) throw new FileError('ENOSPC');
    page = new Uint8Array(PAGE_BYTES);
    this.readInherited(number * PAGE_BYTES, page);
    this.allowance.pages--;
    this.pages.set(number, page);
    return page;
  }

  /** The host's file is open only meanwhile, since a guest need not close what it opens. */
  private readInherited(position: number, into: Uint8Array): void {
    const length = Math.min(into.length, this.inheritedBytes - position);
    if (this.hostPath === undefined || length <= 0) return;
    const file = hostVolume.open(this.hostPath, READ_ONLY);
    try {
      into.set(file.read(position, length));
    } finally {
      file.close();
    }
  }
}

/** Divides a range of bytes among pages. `done` of them come before each part. */
function* spans(
  position: number,
  length: number,
): Generator<{ number: number; offset: number; done: number; count: number }> {
  for (let done = 0; done < length;) {
    const offset = (position + done) % PAGE_BYTES;
    const count = Math.min(length - done, PAGE_BYTES - offset);
    yield { number: Math.floor((position + done) / PAGE_BYTES), offset, done, count };
    done += count;
  }
}
