/** The verb `compare`: programs on several machines. */

import { Registry } from '../../../kernel/registry.js';
import type { GuestFiles } from '../../../plugins/contracts/host.js';
import { DEFAULT_COMPARISON } from '../../../plugins/machines/index.js';
import type { Means } from '../../analysis/means.js';
import type { Files } from '../../input/files.js';
import type { Outline } from '../../input/scenario.js';
import type { Suite } from '../../input/suite.js';
import { platformDifferences } from '../../machine/platform.js';
import type { Machine } from '../../machine/sections.js';
import { checkConditions } from '../../run/conditions.js';
import { describeRun, type RunDescription } from '../../run/description.js';
import type { RunResult } from '../../run/simulation.js';
import { planComparison } from '../../studies/comparison.js';
import { viewsOfFolder } from '../granted-folder.js';
import {
  GUEST_OPTIONS,
  SEVERAL_MACHINES,
  VerbRequest,
  type GuestOptions,
  type Input,
  type SeveralMachines,
} from './options.js';

export interface CompareOptions extends GuestOptions, SeveralMachines {}

/** @internal */
export const COMPARE_OPTIONS = { ...GUEST_OPTIONS, ...SEVERAL_MACHINES };

export interface Comparison {
  /** For each program in turn, a run on each machine. */
  readonly runs: readonly RunResult[];
  /** For each machine, if several programs ran on the same ones. */
  readonly means?: readonly Means[];
  /** Settings and widths that some machine could not take, and differences between the machines' platforms. */
  readonly notes: readonly string[];
}

/**
 * The runs of one program.
 * @internal
 */
export interface Group {
  readonly suite: Suite;
  readonly outline: Outline;
  readonly machines: readonly Machine[];
  readonly runs: readonly RunDescription[];
}

/** @internal */
export interface OpenComparison {
  readonly registry: Registry;
  readonly suites: readonly Suite[];
  readonly groups: readonly Group[];
  /** Sentences on the settings that some machine could not use. */
  readonly leftOut: readonly string[];
  /** Sentences on how the machines' platforms differ. */
  readonly differences: readonly string[];
  /** Sentences on the machines that could not take the width that was asked for. */
  readonly ownWidths: readonly string[];
}

/**
 * Reads every input and machine before anything runs, so that a mistake in the last costs no time.
 * @internal
 */
export function openComparison(
  inputs: Input | readonly Input[],
  options: CompareOptions,
  files?: Files,
): OpenComparison {
  checkConditions(options);
  const request = new VerbRequest(options, files);
  const suites = request.suites(inputs);
  const plans = suites.map((suite) => ({
    suite,
    ...planComparison(request.machinesFor(suite, DEFAULT_COMPARISON), request.settings, suite.outlines[0], request),
  }));
  const groups = plans.flatMap(({ suite, machines }) =>
    suite.outlines.map((outline) => ({
      suite,
      outline,
      machines,
      runs: machines.map((machine) => describeRun(outline, machine, options)),
    })),
  );
  return {
    registry: request.registry,
    suites,
    groups,
    leftOut: [...new Set(plans.flatMap(({ notes }) => notes))],
    ownWidths: [...new Set(plans.flatMap(({ ownWidths }) => ownWidths))],
    differences: [...new Set(plans.flatMap(({ machines }) => platformDifferences(machines)))],
  };
}

/**
 * Makes a view of the granted folder for each run, so that no machine meets the files that another has left.
 * @internal
 */
export function filesForEachRun(
  { fs }: GuestOptions,
  warn?: (message: string) => void,
): (() => GuestFiles) | undefined {
  if (typeof fs !== 'string') return undefined;
  let warned = false;
  return viewsOfFolder(fs, () => {
    if (!warned)
      warn?.(`Each run changes only its own view of ${fs}, which is then discarded. "tagbus run" keeps the files.`);
    warned = true;
  });
}
