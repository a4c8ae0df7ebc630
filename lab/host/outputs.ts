/** Keeps a verb from writing over what it reads, two of its outputs over each other, or a failure over a success. */

import { existsSync, realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { TagbusError } from '../../kernel/errors.js';
import type { Files } from '../input/files.js';
import type { RunResult } from '../run/simulation.js';
import { disk } from './disk.js';
import { isStandardOutput, OutputFile } from './output-file.js';

/** No output has such a name. It is an input that an option has swallowed, as in `--html a.s b.s`. */
const SOURCE_NAME = /\.(s|asm|c|elf|ya?ml|[cm]?js)$/i;

export class Outputs {
  /** The disk, with a note kept of each file that is read. */
  readonly files: Files = {
    ...disk,
    read: (path) => {
      this.noteInput(path);
      return disk.read(path);
    },
  };

  private readonly inputs = new Set<string>();
  /** By the file that each will become. */
  private readonly opened = new Map<string, OutputFile>();

  /** Call it before any output is opened. */
  noteInput(path: string): void {
    this.inputs.add(path);
  }

  open(path: string): OutputFile {
    const exists = existsSync(path);
    // Devices and pipes hold nothing that could be lost.
    if (isStandardOutput(path) || (exists && !statSync(path).isFile())) return new OutputFile(path);
    const place = placeOf(path);
    if (exists && (SOURCE_NAME.test(path) || [...this.inputs].some((input) => placeOf(input) === place)))
      throw new TagbusError(
        `The output would replace ${path}, which looks like an input. Give the output another name.`,
      );
    if (this.opened.has(place))
      throw new TagbusError(`Two outputs would both be ${path}. Give each a name of its own.`);
    const file = new OutputFile(path);
    this.opened.set(place, file);
    return file;
  }

  /** What a faulted or interrupted run wrote is worth reading, but not the loss of an earlier file. Call it before closing any. */
  spareEarlier(warn: ((message: string) => void) | undefined): void {
    for (const file of this.opened.values()) {
      const aside = file.stepAside('failed-');
      if (aside !== undefined) warn?.(`The run failed, so ${file.path} stays as it was. The new one is ${aside}.`);
    }
  }

  /** Gives up those that are not yet whole. */
  discard(): void {
    for (const file of this.opened.values()) file.discard();
  }
}

export function hasFailed({ exit }: Pick<RunResult, 'exit'>): boolean {
  return exit.reason === 'fault' || exit.reason === 'interrupted';
}

function placeOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}
