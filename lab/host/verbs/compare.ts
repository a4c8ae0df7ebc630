/** The verb `compare`: programs on several machines. */

import { Registry } from '../../../kernel/registry.js';
import type { GuestFiles } from '../../../plugins/contracts/host.js';
import { DEFAULT_COMPARISON } from '../../../plugins/machines/index.js';
import type { Explanation } from '../../analysis/explanation.js';
import type { Means } from '../../analysis/means.js';
import { besidePublished, type PublishedFigure } from '../../analysis/published.js';
import type { Files } from '../../input/files.js';
import type { Outline } from '../../input/scenario.js';
import type { Suite } from '../../input/suite.js';
import { platformDifferences } from '../../machine/platform.js';
import type { Machine } from '../../machine/sections.js';
import { checkConditions, type Conditions } from '../../run/conditions.js';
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

/** Any of these takes the place of a study's own `measure`. */
const PART_OPTIONS = [
  ...(['skip', 'warmup', 'region', 'maxInstructions', 'maxCycles'] as const),
  ...(['sample', 'samplePeriod', 'sampleLength'] as const),
];

export interface Comparison {
  /** For each program in turn, a run on each machine. */
  readonly runs: readonly RunResult[];
  /** For each machine, if several programs ran on the same ones. */
  readonly means?: readonly Means[];
  /** Why each machine beat or lost to the first: on each program in turn, and then in the means. */
  readonly explanations: readonly Explanation[];
  /** Settings and widths that some machine could not take, and differences between the machines' platforms. */
  readonly notes: readonly string[];
  /** For a study that ran as it is written: our figures beside those of its source, if it gives any. */
  readonly published?: readonly PublishedFigure[];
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
  /** Whether the inputs run on their own machines and parts, so that what they say of their results holds. */
  readonly asWritten: boolean;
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
  const choosesPart = PART_OPTIONS.some((key) => (options[key] ?? false) !== false);
  const conditionsFor = ({ measure }: Suite): Conditions => (choosesPart ? options : { ...options, ...measure });
  const groups = plans.flatMap(({ suite, machines }) =>
    suite.outlines.map((outline) => ({
      suite,
      outline,
      machines,
      runs: machines.map((machine) => describeRun(outline, machine, conditionsFor(suite))),
    })),
  );
  return {
    registry: request.registry,
    suites,
    groups,
    asWritten: !choosesPart && !(options.machines ?? options.platform ?? options.width) && !options.set?.length,
    leftOut: [...new Set(plans.flatMap(({ notes }) => notes))],
    ownWidths: [...new Set(plans.flatMap(({ ownWidths }) => ownWidths))],
    differences: [...new Set(plans.flatMap(({ machines }) => platformDifferences(machines)))],
  };
}

/**
 * `results` are the runs of each program.
 * @internal
 */
export function publishedIn(
  { suites, asWritten }: OpenComparison,
  results: readonly (readonly RunResult[])[],
): Pick<Comparison, 'published'> {
  const published = asWritten && suites.length === 1 ? besidePublished(suites[0], results) : [];
  return published.length > 0 ? { published } : {};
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
