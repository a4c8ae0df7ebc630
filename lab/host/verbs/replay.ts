/** The verb `replay`: a branch or address trace through a machine's predictor or caches. */

import * as z from 'zod';
import { TagbusError } from '../../../kernel/errors.js';
import { quote } from '../../../kernel/settings.js';
import { DEFAULT_MACHINE } from '../../../plugins/machines/index.js';
import type { Machine } from '../../machine/sections.js';
import { must } from '../../run/conditions.js';
import { FORMAT_NAMES, type FormatName } from '../../studies/replay/formats.js';
import { Replay, type ReplayResult } from '../../studies/replay/replay.js';
import { inputName, readPieces } from '../byte-stream.js';
import {
  MACHINE_INPUT,
  MACHINE_OPTIONS,
  SIGNAL,
  VerbRequest,
  WARNING_OPTIONS,
  type MachineInput,
  type MachineOptions,
  type WarningOptions,
} from './options.js';

export interface ReplayOptions extends MachineOptions, WarningOptions {
  /** By default `ooo`. */
  readonly machine?: MachineInput;
  /** If absent, the first record decides. */
  readonly format?: FormatName;
  /** Stops the replay. The result is then of the records so far, and says so. */
  readonly signal?: AbortSignal;
}

/** @internal */
export const REPLAY_OPTIONS = {
  ...MACHINE_OPTIONS,
  ...WARNING_OPTIONS,
  machine: MACHINE_INPUT.optional(),
  format: z.enum(FORMAT_NAMES, must(`one of ${FORMAT_NAMES.join(', ')}`)).optional(),
  signal: SIGNAL,
};

/** @internal */
export async function replayFile(
  path: string,
  options: ReplayOptions,
  onProgress?: (machine: Machine, records: number) => void,
): Promise<ReplayResult> {
  if (typeof path !== 'string') throw new TagbusError(`A trace to replay is the path of a file, not ${quote(path)}.`);
  const request = new VerbRequest(options);
  const machine = request.machine({ machine: options.machine ?? DEFAULT_MACHINE });
  const signal = options.signal ?? undefined;
  const replay = new Replay(inputName(path), machine, {
    registry: request.registry,
    format: options.format,
    warn: options.onWarning,
  });
  try {
    for await (const piece of readPieces(path, signal)) {
      replay.write(piece);
      onProgress?.(machine, replay.records);
    }
    return replay.finish(signal?.aborted);
  } finally {
    replay.close();
  }
}
