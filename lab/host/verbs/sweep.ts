/** The verb `sweep`: programs on every combination of some settings. */

import { randomUUID } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod';
import { TagbusError } from '../../../kernel/errors.js';
import { DEFAULT_MACHINE } from '../../../plugins/machines/index.js';
import type { Files } from '../../input/files.js';
import { requireSections } from '../../machine/resolve.js';
import { checkConditions, conditionsOf, must } from '../../run/conditions.js';
import { parseAxis } from '../../studies/sweep/axes.js';
import type { Outcome } from '../../studies/sweep/outcome.js';
import { SweepPlan } from '../../studies/sweep/plan.js';
import { parseShard } from '../../studies/sweep/shards.js';
import type { SweepSummary } from '../../studies/sweep/summary.js';
import { modulesOf } from '../load-plugins.js';
import { openPage } from '../pages.js';
import { Coordinator, type Runner, type Survey } from '../sweep/coordinator.js';
import { SweepFolder } from '../sweep/folder.js';
import { thisCode } from '../sweep/identity.js';
import { LocalRunner } from '../sweep/local-runner.js';
import { withQueuePackages } from '../sweep/queue-packages.js';
import { writeResults } from '../sweep/results.js';
import { ThisThread } from '../threads/this-thread.js';
import { Threads } from '../threads/threads.js';
import {
  PROGRAM_OPTIONS,
  SEVERAL_MACHINES,
  SIGNAL,
  TEXTS,
  VerbRequest,
  type Input,
  type ProgramOptions,
  type SeveralMachines,
} from './options.js';

export interface SweepOptions extends ProgramOptions, SeveralMachines {
  /** Each as `--vary` takes it, such as `core.issueWidth=1,2,4`. */
  readonly vary?: readonly string[];
  /** The folder for the results. Points that it holds already are not run again. Without it, nothing is kept. */
  readonly out?: string;
  /** Statistics that the table should show besides its usual figures. */
  readonly stat?: readonly string[];
  /** How many points run at a time. By default one for each core. */
  readonly jobs?: number;
  /** Seconds after which a point fails; 0 for never. By default an hour. */
  readonly timeout?: number;
  /** The part to run, such as `3/8`. */
  readonly shard?: string;
  /** The URL of a Redis server, through which `tagbus worker` is to run the points. */
  readonly queue?: string;
  /** Stops the sweep. The points that have finished are kept, and are its results. */
  readonly signal?: AbortSignal;
}

/** @internal */
export const MAX_JOBS = 1024;
/** @internal */
export const MAX_TIMEOUT_SECONDS = 1_000_000;
/** @internal */
export const DEFAULT_TIMEOUT_SECONDS = 3600;

const between = (least: number, most: number): z.ZodType => {
  const error = must(`a whole number from ${least} to ${most}`);
  return z.int(error).min(least, error).max(most, error).optional();
};

/** @internal */
export const SWEEP_OPTIONS = {
  ...PROGRAM_OPTIONS,
  ...SEVERAL_MACHINES,
  vary: TEXTS,
  out: z.string(must('the path of a folder')).optional(),
  stat: TEXTS,
  jobs: between(1, MAX_JOBS),
  timeout: between(0, MAX_TIMEOUT_SECONDS),
  shard: z.string(must('text such as "3/8"')).optional(),
  queue: z.string(must('the URL of a Redis server')).optional(),
  signal: SIGNAL,
};

/** @internal */
export interface OpenSweep {
  readonly points: number;
  readonly folder: SweepFolder;
  /** Writes the manifest, and finds what is still to be run. If the signal stops it, it throws the signal's reason. */
  survey(onProgress?: (points: number) => void): Promise<Survey>;
  run(survey: Survey, onOutcome?: (outcome: Outcome) => void): Promise<void>;
}

/** @internal */
export function openSweep(
  inputs: Input | readonly Input[],
  options: SweepOptions & { readonly out: string },
  files?: Files,
): OpenSweep {
  const { queue, signal, onWarning: warn = () => {} } = options;
  checkConditions(options);
  if (typeof queue === 'string' && options.jit)
    throw new TagbusError('Whether to compile is up to each worker of a queue. Give --jit to "tagbus worker".');
  const request = new VerbRequest(options, files);
  const axes = (options.vary ?? []).map(parseAxis);
  requireSections(
    axes.flatMap(({ name, paths }) => paths.map((path) => ({ text: name, path }))),
    request.registry,
  );
  const shard = typeof options.shard === 'string' ? parseShard(options.shard) : undefined;
  const modules = modulesOf(options.plugins ?? []);
  if (modules === undefined && (shard !== undefined || typeof queue === 'string'))
    throw new TagbusError(
      'Other processes cannot be given plugins that were made in this one. Put them in a module, and use loadPlugins.',
    );
  const suites = request.suites(inputs);
  const groups = suites.map((suite) => ({
    outlines: suite.outlines,
    machines: request.machinesFor(suite, [DEFAULT_MACHINE]),
  }));
  const plan = new SweepPlan({ groups, axes, settings: request.settings }, request);
  // Nothing identifies the code of plugins that came from no module, so what they give is never reused.
  const code = thisCode(modules?.digest ?? randomUUID());
  const folder = new SweepFolder(options.out);
  const coordinator = new Coordinator(plan, folder, {
    code,
    conditions: conditionsOf(options),
    timeoutSeconds: options.timeout ?? DEFAULT_TIMEOUT_SECONDS,
    shard,
    stats: [...new Set([...suites.flatMap(({ stats = [] }) => stats), ...(options.stat ?? [])])],
    signal: signal ?? undefined,
  });

  const openRunner = async (): Promise<Runner> => {
    if (typeof queue === 'string') {
      const { QueueRunner } = await withQueuePackages(() => import('../sweep/queue.js'));
      return QueueRunner.open(queue, code, warn);
    }
    const jobs = options.jobs ?? availableParallelism();
    return new LocalRunner(modules ? new Threads(jobs, modules) : new ThisThread(request.registry), options.jit);
  };

  return {
    points: plan.size,
    folder,
    async survey(onProgress) {
      const survey = await coordinator.survey(onProgress);
      const { notes, refused } = survey;
      notes.forEach((note) => warn(note));
      if (refused)
        warn(`No machine can be made at ${refused.points.toLocaleString('en')} of the points. ${refused.reason}`);
      return survey;
    },
    async run({ pending }, onOutcome) {
      if (pending.length > 0) await coordinator.run(pending, await openRunner(), onOutcome);
    },
  };
}

/**
 * Writes the table, the JSON and the page of what the folder holds.
 * @internal
 */
export async function publishSweep(folder: SweepFolder): Promise<SweepSummary> {
  const summary = await writeResults(folder);
  openPage<SweepSummary>('sweep', join(folder.path, 'results.html'))(summary);
  return summary;
}
