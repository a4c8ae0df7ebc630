/** Traces in files, plain or gzipped. Import it on demand: it loads protobufjs. */
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { constants, createGunzip, gzipSync } from 'node:zlib';
import { TraceAnnotator } from '../analysis/trace-annotator.js';
import type { Simulation } from '../run/simulation.js';
import type { ByteSink } from '../trace/format.js';
import { TraceReader } from '../trace/reader.js';
import { damaged } from '../trace/records.js';
import { TraceWriter, type TraceOptions } from '../trace/writer.js';
import { fileFailure } from './disk.js';

/**
 * Starts to trace a simulation that has not yet run. The writer's `finish` closes the file.
 * @internal
 */
export function recordTrace(
  simulation: Simulation,
  file: ByteSink & { readonly path?: string },
  options?: TraceOptions,
): TraceWriter {
  const sha256 = (bytes: Uint8Array): Uint8Array => createHash('sha256').update(bytes).digest();
  return TraceWriter.attach(simulation, sinkOf(file), { annotator: new TraceAnnotator(simulation), sha256 }, options);
}

/**
 * It gzips if the file's name ends in .gz.
 * @internal
 */
export function sinkOf(file: ByteSink & { readonly path?: string }): ByteSink {
  return file.path?.endsWith('.gz') ? gzipped(file) : file;
}

/** Each piece becomes a gzip member of its own, so nothing is held back. Higher levels would outlast the simulation. */
function gzipped(sink: ByteSink): ByteSink {
  return {
    write: (bytes) => sink.write(gzipSync(bytes, { level: constants.Z_BEST_SPEED })),
    close: () => sink.close(),
  };
}

export function openTraceFile(path: string): Promise<TraceReader> {
  return TraceReader.open(contents(path), path);
}

/** Gzip is known by its first two bytes, which no plain trace has, so a pipe or a renamed file reads too. */
async function* contents(path: string): AsyncGenerator<Uint8Array> {
  const file = createReadStream(path);
  try {
    const pieces: AsyncIterableIterator<Buffer> = file[Symbol.asyncIterator]();
    let opening = Buffer.alloc(0);
    while (opening.length < 2) {
      const next = await pieces.next();
      if (next.done) break;
      opening = Buffer.concat([opening, next.value]);
    }
    const whole = (async function* () {
      yield opening;
      yield* pieces;
    })();
    yield* opening[0] === 0x1f && opening[1] === 0x8b ? gunzipped(whole) : whole;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw damaged(path, 'its gzip data is corrupt', error);
    throw fileFailure(`${path} cannot be read`, error);
  } finally {
    file.destroy();
  }
}

function gunzipped(source: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  // With this flush, input that ends early gives what it holds instead of an error.
  const gunzip = createGunzip({ finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 64 << 10 });
  // An error reaches whoever iterates over the last stream, so the callback has nothing to do.
  return pipeline(Readable.from(source), gunzip, () => undefined);
}
