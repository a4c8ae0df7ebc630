/** Connects a guest to this process's standard streams. */
import { readSync } from 'node:fs';
import { isatty } from 'node:tty';
import { TagbusError } from '../kernel/index.js';
import { fileFailure } from '../lab/host/disk.js';
import { withDefaultInterrupt } from './interrupt.js';
import { pause, plain, type Stream, write } from './terminal.js';

const READ_BYTES = 65536;
const MAX_KEPT_BYTES = 256 << 20;

/** Standard input, read only when a guest asks for it, and kept so that every machine of a comparison gets the same. */
export class SharedInput {
  private readonly chunks: Uint8Array[] = [];
  private keptBytes = 0;
  private ended = false;

  /** The only reader that there will be, so nothing is kept and the input may be of any length. */
  soleReader(): (length: number) => Uint8Array {
    let rest: Uint8Array = new Uint8Array(0);
    return filling((length) => {
      if (rest.length === 0) rest = this.readChunk();
      const bytes = rest.subarray(0, length);
      rest = rest.subarray(bytes.length);
      return bytes;
    });
  }

  /** A reader that starts from the beginning. */
  reader(): (length: number) => Uint8Array {
    let chunk = 0;
    let offset = 0;
    return filling((length) => {
      if (chunk === this.chunks.length && !this.keepChunk()) return new Uint8Array(0);
      const bytes = this.chunks[chunk].subarray(offset, offset + length);
      offset += bytes.length;
      if (offset === this.chunks[chunk].length) [chunk, offset] = [chunk + 1, 0];
      return bytes;
    });
  }

  private keepChunk(): boolean {
    const bytes = this.readChunk();
    this.keptBytes += bytes.length;
    if (this.keptBytes > MAX_KEPT_BYTES) {
      throw new TagbusError(
        `The guest has read more than ${MAX_KEPT_BYTES >> 20} MiB of standard input, which is too much to keep for the other machines. Use run, or a file and --fs.`,
      );
    }
    if (bytes.length > 0) this.chunks.push(bytes);
    return bytes.length > 0;
  }

  /** From a pipe, only a full chunk will do: how the bytes happened to arrive must not change the guest's path. */
  private readChunk(): Uint8Array {
    const buffer = new Uint8Array(READ_BYTES);
    let length = 0;
    while (!this.ended && length < READ_BYTES && !(length > 0 && isatty(0))) {
      const count = withDefaultInterrupt(() => readSome(buffer.subarray(length)));
      this.ended = count === 0;
      length += count;
    }
    return buffer.slice(0, length);
  }
}

/** Unless it is from a terminal, a read is short only at the end of the input, just as it is with `--stdin`. */
function filling(read: (length: number) => Uint8Array): (length: number) => Uint8Array {
  return (length) => {
    const pieces = [read(length)];
    for (
      let last = pieces[0], left = length - last.length;
      left > 0 && last.length > 0 && !isatty(0);
      left -= last.length
    )
      pieces.push((last = read(left)));
    return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
  };
}

function readSome(buffer: Uint8Array): number {
  for (;;) {
    try {
      return readSync(0, buffer);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF' || code === 'EBADF') return 0;
      if (code !== 'EAGAIN') throw fileFailure('Standard input cannot be read', error);
      pause();
    }
  }
}

/** Passes on what the guest writes: byte for byte to a file or pipe, and with control characters shown to a terminal. */
export class GuestOutput {
  /** Whether the guest has written to standard output, and whether it left a line open there. */
  wrote = false;
  midLine = false;
  private readonly decoders = { 1: isatty(1) && new TextDecoder(), 2: isatty(2) && new TextDecoder() };

  write(stream: Stream, bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const decoder = this.decoders[stream];
    write(stream, decoder ? plain(decoder.decode(bytes, { stream: true }).replaceAll('\r\n', '\n')) : bytes);
    if (stream === 2) return;
    this.wrote = true;
    this.midLine = bytes[bytes.length - 1] !== 0x0a;
  }
}
