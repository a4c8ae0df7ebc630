/** The host's file system, for the library on Node. */
import { closeSync, existsSync, fstatSync, openSync, readdirSync, readFileSync, readSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { getSystemErrorMap } from 'node:util';
import { TagbusError } from '../../kernel/index.js';
import type { Files } from '../input/files.js';

/** No program, machine or scenario is near this size. Traces are streamed, and have no limit. */
const MAX_INPUT_BYTES = 256 << 20;
const CHUNK_BYTES = 1 << 20;

export const disk: Files = {
  read(path) {
    // No file has such a name, and Node refuses even to look.
    if (path.includes('\0')) return undefined;
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, 'r');
      const status = fstatSync(descriptor);
      if (status.size > MAX_INPUT_BYTES) throw tooLarge(path);
      if (!status.isDirectory()) return readAll(descriptor, path);
      // A folder must not hide the bundled scenario of its name.
      if (disk.bundledScenarios().has(basename(path))) return undefined;
      throw new TagbusError(`${path} is a folder. Name a file inside it.`);
    } catch (error) {
      if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
      throw fileFailure(`${path} cannot be read`, error);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  },

  resolve: (path, from) => (isAbsolute(path) ? path : join(dirname(from), path)),

  bundledScenarios() {
    const folder = join(packageFolder(), 'scenarios');
    const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith('.yaml'));
    return new Map(paths.sort().map((path) => [basename(path, '.yaml'), join(folder, path)]));
  },
};

/** Reads in pieces, because a pipe or device does not tell its size. */
function readAll(descriptor: number, path: string): Uint8Array {
  const chunks: Buffer[] = [];
  for (let total = 0; total <= MAX_INPUT_BYTES;) {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    const length = readSync(descriptor, chunk);
    if (length === 0) return new Uint8Array(Buffer.concat(chunks));
    chunks.push(chunk.subarray(0, length));
    total += length;
  }
  throw tooLarge(path);
}

function tooLarge(path: string): TagbusError {
  return new TagbusError(
    `${path} is larger than the limit of ${MAX_INPUT_BYTES >> 20} MiB for an input file. Only traces may be: see "tagbus replay" and "tagbus trace".`,
  );
}

/** A system error in the user's words, such as "out.pb cannot be written: no space left on device." */
export function fileFailure(what: string, error: unknown): Error {
  if ((error as NodeJS.ErrnoException).code === 'EISDIR')
    return new TagbusError(`${what}: it is a folder. Name a file inside it.`, { cause: error });
  const [, reason] = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0) ?? [];
  return reason === undefined ? (error as Error) : new TagbusError(`${what}: ${reason}.`, { cause: error });
}

/** The folder that Tagbus is installed in, whether this code runs from source or from the bundle. */
export function packageFolder(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(join(packageFolder(), 'package.json'), 'utf8')) as { version: string }).version;
}
