/** A run that is handed to a thread, and what comes back. Both are plain data. */

import { TagbusError } from '../../../kernel/errors.js';
import { Registry } from '../../../kernel/registry.js';
import type { Host } from '../../../plugins/contracts/host.js';
import type { JitMode } from '../../run/acceleration.js';
import type { RunDescription } from '../../run/description.js';
import { drive, type DriveOptions, type Position } from '../../run/drive.js';
import { Simulation } from '../../run/simulation.js';
import { type AnalysisChoices, attachAnalyses, type Completion } from '../analyses.js';
import { FROM_NODE } from '../environment.js';
import { blamePlugin } from '../load-plugins.js';

export interface Job extends AnalysisChoices {
  readonly description: RunDescription;
  readonly keepOutput: boolean;
  readonly jit?: JitMode;
  /** Whether the guest's input is the process's own. Only the main thread can read that, so a thread gives the job back. */
  readonly sharesInput?: boolean;
}

export type { Completion };

export type Ending =
  | ({ readonly kind: 'done' } & Completion)
  | { readonly kind: 'needsInput' }
  | { readonly kind: 'timedOut' }
  /** The runner was closed. */
  | { readonly kind: 'abandoned' }
  /** A cloned error has lost its class, so `forUser` says whether it was a `TagbusError`. */
  | { readonly kind: 'failed'; readonly error: Error; readonly forUser: boolean };

export interface Listener {
  warn(message: string): void;
  progress?(position: Position): void;
}

export interface JobOptions {
  readonly listener: Listener;
  /** Asks for the results so far. */
  readonly interrupt?: AbortSignal;
  /** Zero, the default, is no limit. */
  readonly timeoutSeconds?: number;
  /** Whether it will run for long enough to repay a new thread. */
  readonly isLong?: boolean;
}

/** Something that runs jobs, in the order in which they are given. */
export interface JobRunner {
  /** How many it runs at a time. */
  readonly width: number;
  /** It never rejects. */
  run(job: Job, options: JobOptions): Promise<Ending>;
  /** Abandons whatever is still running. */
  close(): Promise<void>;
}

/** A new thread must load and compile the simulator again, which takes about as long as this many instructions. */
export const LONG_INSTRUCTIONS = 2_000_000;

class InputNeeded extends Error {}

/** The `read` of a host that has no standard input to give. */
function refuseInput(): never {
  throw new InputNeeded();
}

/** Runs a job in the calling thread. */
export async function runJob(
  { description, keepOutput, jit, ...choices }: Job,
  registry: Registry,
  host: Partial<Host>,
  options: DriveOptions,
): Promise<Completion> {
  const simulation = new Simulation(description, { registry, host, keepOutput, jit, ...FROM_NODE });
  const analyses = attachAnalyses(simulation, choices);
  await drive(simulation, options);
  return analyses.finish();
}

/** The same, with any failure as an ending. */
export async function attemptJob(
  job: Job,
  registry: Registry,
  listener: Listener,
  signal: AbortSignal,
): Promise<Ending> {
  const host = { warn: (message: string) => listener.warn(message), read: job.sharesInput ? refuseInput : undefined };
  const onProgress = ({ cycle, retired }: Position): void => listener.progress?.({ cycle, retired });
  try {
    return { kind: 'done', ...(await runJob(job, registry, host, { signal, onProgress })) };
  } catch (caught) {
    return caught instanceof InputNeeded ? { kind: 'needsInput' } : failureOf(blamePlugin(caught));
  }
}

export function failureOf(error: unknown): Ending {
  return {
    kind: 'failed',
    error: error instanceof Error ? error : new Error(String(error)),
    forUser: error instanceof TagbusError,
  };
}
