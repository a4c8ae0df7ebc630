/**
 * The verbs as functions. Each checks its options, since a caller may be plain JavaScript, and then does what the
 * command of the same name does, through the same code in verbs/.
 */

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readSettings } from '../../kernel/settings.js';
import { explainComparison } from '../analysis/explanation.js';
import { meansOf, notesOnMeans } from '../analysis/means.js';
import type { Machine } from '../machine/sections.js';
import { Simulation, type RunResult } from '../run/simulation.js';
import type { ReplayResult } from '../studies/replay/replay.js';
import { attachAnalyses } from './analyses.js';
import { FROM_NODE } from './environment.js';
import { Outputs } from './outputs.js';
import { readResults, type SweepResults } from './sweep/results.js';
import { recordTrace } from './trace-file.js';
import {
  COMPARE_OPTIONS,
  filesForEachRun,
  openComparison,
  publishedIn,
  type CompareOptions,
  type Comparison,
} from './verbs/compare.js';
import { MACHINE_OPTIONS, VerbRequest, type Input, type MachineInput, type MachineOptions } from './verbs/options.js';
import { REPLAY_OPTIONS, replayFile, type ReplayOptions } from './verbs/replay.js';
import { openRun, RUN_OPTIONS, type Run, type RunOptions } from './verbs/run.js';
import { openSweep, publishSweep, SWEEP_OPTIONS, type SweepOptions } from './verbs/sweep.js';

/** Runs a program to its end on one machine. */
export function run(input: Input, options: RunOptions = {}): RunResult {
  const started = start(input, options);
  started.runThrough();
  return started.finish();
}

/** Builds the machine and loads the program, but simulates nothing yet. */
export function start(input: Input, options: RunOptions = {}): Run {
  readSettings(RUN_OPTIONS, options, 'options', 'a run');
  return openRun(input, options, { outputs: new Outputs(), recordTrace }).run;
}

/** Runs programs, or suites of them, on several machines. */
export function compare(inputs: Input | readonly Input[], options: CompareOptions = {}): Comparison {
  readSettings(COMPARE_OPTIONS, options, 'options', 'a comparison');
  const comparison = openComparison(inputs, options);
  const { registry, groups, leftOut, ownWidths, differences } = comparison;
  const openFiles = filesForEachRun(options, options.onWarning);
  const completions = groups.map(({ runs }) =>
    runs.map((description) => {
      const host = { warn: options.onWarning, files: openFiles?.() };
      const simulation = new Simulation(description, { registry, host, jit: options.jit, ...FROM_NODE });
      const analyses = attachAnalyses(simulation, { byFunction: runs.length > 1 });
      simulation.runThrough();
      return analyses.finish();
    }),
  );
  const results = completions.map((runs) => runs.map(({ result }) => result));
  return {
    runs: results.flat(),
    means: meansOf(results),
    explanations: explainComparison(
      completions.map((runs) => runs.map(({ result, functions }) => ({ ...result, functions }))),
    ),
    notes: [...leftOut, ...ownWidths, ...differences, ...notesOnMeans(results)],
    ...publishedIn(comparison, results),
  };
}

/** Runs programs on every combination of some settings, in threads, and gives what `results.json` holds. */
export async function sweep(inputs: Input | readonly Input[], options: SweepOptions = {}): Promise<SweepResults> {
  readSettings(SWEEP_OPTIONS, options, 'options', 'a sweep');
  const out = options.out ?? mkdtempSync(join(tmpdir(), 'tagbus-sweep-'));
  try {
    const opened = openSweep(inputs, { ...options, out });
    await opened.run(await opened.survey());
    await publishSweep(opened.folder);
    return readResults(opened.folder);
  } finally {
    if (out !== options.out) rmSync(out, { recursive: true, force: true });
  }
}

/** Streams a file of branches or addresses through a machine's predictor or caches, with no core. */
export async function replay(path: string, options: ReplayOptions = {}): Promise<ReplayResult> {
  readSettings(REPLAY_OPTIONS, options, 'options', 'a replay');
  return replayFile(path, options);
}

/** A machine with no parent and every default filled in, as `tagbus show` prints it. */
export function show(machine: MachineInput, options: MachineOptions = {}): Machine {
  readSettings(MACHINE_OPTIONS, options, 'options', 'show');
  return new VerbRequest(options).machine({ machine });
}
