import { Gunzip } from 'fflate';

const READ_BYTES = 1 << 20;
/** Gzip can inflate a thousandfold, so it is given a little at a time. */
const ZIPPED_BYTES = 1 << 14;

export function isGzip(opening: Uint8Array): boolean {
  return opening[0] === 0x1f && opening[1] === 0x8b;
}

/** A file's bytes, unzipped if need be. They end early at Stop or at damage, and the trace then reads as cut short. */
export async function* traceBytes(file: Blob, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  const read = async (start: number, length: number): Promise<Uint8Array> =>
    new Uint8Array(await file.slice(start, start + length).arrayBuffer());
  const unzipped: Uint8Array[] = [];
  // A trace is many gzip members end to end, and the browser's own DecompressionStream reads only the first.
  const gunzip = isGzip(await read(0, 2)) ? new Gunzip((bytes) => void unzipped.push(bytes)) : undefined;
  const length = gunzip === undefined ? READ_BYTES : ZIPPED_BYTES;
  for (let start = 0; start < file.size && !signal.aborted; start += length) {
    const piece = await read(start, length);
    try {
      if (gunzip === undefined) unzipped.push(piece);
      else gunzip.push(piece, start + length >= file.size);
    } catch {
      return yield* unzipped;
    }
    yield* unzipped.splice(0);
  }
}
