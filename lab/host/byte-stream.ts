/** Reads a file or standard input in pieces, plain or gzipped. */
import { createReadStream } from 'node:fs';
import { addAbortSignal, pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { TagbusError } from '../../kernel/index.js';
import { fileFailure } from './disk.js';

export const STANDARD_INPUT = '-';

const PIECE_BYTES = 256 << 10;

export function inputName(path: string): string {
  return path === STANDARD_INPUT ? 'standard input' : path;
}

/**
 * Gzip is known by its first two bytes, so a pipe or a renamed file reads too. `signal` ends the pieces early, even
 * while a pipe has nothing to give.
 */
export async function* readPieces(path: string, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const file = path === STANDARD_INPUT ? process.stdin : createReadStream(path, { highWaterMark: PIECE_BYTES });
  if (signal !== undefined) addAbortSignal(signal, file);
  try {
    const source: AsyncIterableIterator<Buffer> = file[Symbol.asyncIterator]();
    const first: Buffer[] = [];
    for (let next; Buffer.concat(first).length < 2 && !(next = await source.next()).done;) first.push(next.value);
    const opening = Buffer.concat(first);
    let pieces: AsyncIterable<Uint8Array> = prepend(opening, source);
    if (opening[0] === 0x1f && opening[1] === 0x8b) {
      // An error reaches whoever iterates over the last stream, so the callback has nothing to do.
      pieces = pipeline(Readable.from(pieces), createGunzip({ chunkSize: PIECE_BYTES }), () => undefined);
    }
    for await (const piece of pieces) {
      if (signal?.aborted) return;
      yield piece;
    }
  } catch (error) {
    // Ctrl-C also stops whatever writes into the pipe, which may leave its data unfinished.
    if (!signal?.aborted) throw explain(error as NodeJS.ErrnoException, inputName(path));
  } finally {
    file.destroy();
  }
}

async function* prepend(first: Uint8Array, rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield first;
  yield* rest;
}

function explain(error: NodeJS.ErrnoException, name: string): Error {
  if (!error.code?.startsWith('Z_')) return fileFailure(`${name} cannot be read`, error);
  const fault = error.code === 'Z_BUF_ERROR' ? 'is truncated: its gzip data ends early' : 'has corrupt gzip data';
  return new TagbusError(`${name} ${fault}. Copy or compress it again.`, { cause: error });
}
