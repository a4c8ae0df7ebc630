/** The things that a file descriptor can refer to. */
import { concatenateBytes } from '../../../../kernel/index.js';
import type { GuestFile, Host } from '../../../contracts/index.js';
import { fail } from './errno.js';

/** The flags of `open`, as Linux numbers them. */
export enum OpenFlag {
  ReadOnly = 0,
  WriteOnly = 1,
  ReadWrite = 2,
  AccessMask = 3,
  Create = 0x40,
  Exclusive = 0x80,
  Truncate = 0x200,
  Append = 0x400,
  Directory = 0x10000,
}

export interface Status {
  readonly kind: 'pipe' | 'file' | 'directory';
  readonly path: string;
  readonly sizeBytes: number;
}

const MAX_FILE_BYTES = 2 ** 32;
const INPUT_CHUNK_BYTES = 65536;

/** An open file, which duplicated descriptors share. Each kind overrides what it can do. */
export abstract class OpenFile {
  position = 0;
  descriptorCount = 0;

  constructor(public flags: number) {}

  abstract status(): Status;

  /** Up to `length` bytes. They stay unread until `advance`, so that a failed copy to the guest loses nothing. */
  peek?(length: number, position: number): Uint8Array;
  /** Returns the position after the bytes. */
  write?(bytes: Uint8Array, position: number): number;
  truncate?(sizeBytes: number): void;
  close?(): void;

  advance(count: number): void {
    this.position += count;
  }
}

export class StandardInput extends OpenFile {
  private unread: Uint8Array = new Uint8Array(0);

  constructor(private readonly host: Host) {
    super(OpenFlag.ReadOnly);
  }

  status(): Status {
    return { kind: 'pipe', path: 'input', sizeBytes: 0 };
  }

  override peek(length: number): Uint8Array {
    if (this.unread.length === 0 && length > 0) this.unread = new Uint8Array(this.host.read(INPUT_CHUNK_BYTES));
    return this.unread.subarray(0, length);
  }

  override advance(count: number): void {
    this.unread = this.unread.subarray(count);
  }

  /** The next byte, or -1 at the end. */
  readByte(): number {
    const [byte = -1] = this.peek(1);
    this.advance(1);
    return byte;
  }

  /** The next line with its line feed, or the first `limit` bytes of it. */
  readLine(limit: number): Uint8Array {
    const parts: Uint8Array[] = [];
    for (let left = limit, end = 0; end === 0 && this.peek(left).length > 0;) {
      end = this.peek(left).indexOf(0x0a) + 1;
      const part = this.peek(end || left);
      parts.push(part);
      this.advance(part.length);
      left -= part.length;
    }
    return concatenateBytes(parts);
  }
}

export class StandardOutput extends OpenFile {
  constructor(
    private readonly host: Host,
    private readonly stream: 1 | 2,
  ) {
    super(OpenFlag.WriteOnly);
  }

  status(): Status {
    return { kind: 'pipe', path: `output ${this.stream}`, sizeBytes: 0 };
  }

  override write(bytes: Uint8Array): number {
    if (bytes.length > 0) this.host.write(this.stream, bytes);
    return 0;
  }
}

export class RegularFile extends OpenFile {
  constructor(
    private readonly file: GuestFile,
    private readonly path: string,
    flags: number,
  ) {
    super(flags);
  }

  status(): Status {
    return { kind: 'file', path: this.path, sizeBytes: this.file.status().sizeBytes };
  }

  override peek(length: number, position: number): Uint8Array {
    if ((this.flags & OpenFlag.AccessMask) === OpenFlag.WriteOnly) fail('EBADF');
    const available = Math.min(length, this.status().sizeBytes - position);
    return available > 0 ? this.file.read(position, available) : new Uint8Array(0);
  }

  override write(bytes: Uint8Array, position: number): number {
    if ((this.flags & OpenFlag.AccessMask) === OpenFlag.ReadOnly) fail('EBADF');
    const start = this.flags & OpenFlag.Append ? this.status().sizeBytes : position;
    if (start + bytes.length > MAX_FILE_BYTES) fail('EFBIG');
    this.file.write(start, bytes);
    return start + bytes.length;
  }

  override truncate(sizeBytes: number): void {
    if (sizeBytes < 0 || (this.flags & OpenFlag.AccessMask) === OpenFlag.ReadOnly) fail('EINVAL');
    if (sizeBytes > MAX_FILE_BYTES) fail('EFBIG');
    this.file.truncate(sizeBytes);
  }

  override close(): void {
    this.file.close();
  }
}

/** Its position counts names. */
export class Directory extends OpenFile {
  /** Listed when reading starts, so that removing files while reading skips none. */
  names: readonly string[] = [];

  constructor(
    readonly path: string,
    flags: number,
  ) {
    super(flags);
  }

  status(): Status {
    return { kind: 'directory', path: this.path, sizeBytes: 0 };
  }

  override peek(): never {
    fail('EISDIR');
  }
}
