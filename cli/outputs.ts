/** Keeps a command from writing over what it reads, two of its outputs over each other, or a failure over a success. */
import { existsSync, realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { TagbusError } from '../kernel/index.js';
import type { Files } from '../lab/files.js';
import { disk } from '../lab/node/disk.js';
import { OutputFile } from '../lab/node/output-file.js';
import type { RunResult } from '../lab/simulation.js';
import { printWarning } from './terminal.js';

/** No output has such a name. It is an input that an option has swallowed, as in `--html a.s b.s`. */
const SOURCE_NAME = /\.(s|asm|c|elf|ya?ml|[cm]?js)$/i;

const inputs = new Set<string>();
/** By the file that each will become. */
const outputs = new Map<string, OutputFile>();

/** Call it before any output is opened. */
export function noteInput(path: string): void {
  inputs.add(path);
}

/** The disk, with a note kept of each file that is read. */
export const inputFiles: Files = {
  ...disk,
  read(path) {
    noteInput(path);
    return disk.read(path);
  },
};

export function openOutput(path: string): OutputFile {
  const file = new OutputFile(path);
  const exists = existsSync(path);
  // Devices and pipes hold nothing that could be lost.
  if (file.isStandardOutput || (exists && !statSync(path).isFile())) return file;
  const place = placeOf(path);
  if (exists && (SOURCE_NAME.test(path) || [...inputs].some((input) => placeOf(input) === place)))
    throw new TagbusError(`The output would replace ${path}, which looks like an input. Give the output another name.`);
  if (outputs.has(place)) throw new TagbusError(`Two outputs would both be ${path}. Give each a name of its own.`);
  outputs.set(place, file);
  return file;
}

/** What a faulted or interrupted run wrote is worth reading, but not the loss of an earlier file. Call it before closing any. */
export function spareEarlierOutputs(results: readonly Pick<RunResult, 'exit'>[], interrupted = false): void {
  if (!interrupted && !results.some(({ exit }) => exit.reason === 'fault' || exit.reason === 'interrupted')) return;
  for (const file of outputs.values()) {
    const aside = file.stepAside('failed-');
    if (aside !== undefined) printWarning(`The run failed, so ${file.path} stays as it was. The new one is ${aside}.`);
  }
}

function placeOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}
