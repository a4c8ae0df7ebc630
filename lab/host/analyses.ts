/** Attaches to a run whichever analyses its caller wants, for every verb. */
import { watchFunctions } from '../analysis/profile/by-function.js';
import { RunProfile } from '../analysis/profile/run-profile.js';
import type { CallStacks } from '../analysis/profile/stacks.js';
import { ReportCollector } from '../analysis/report/collector.js';
import type { RunReport } from '../analysis/report/run-report.js';
import type { FunctionCauses } from '../run/profile.js';
import type { RunResult, Simulation } from '../run/simulation.js';
import type { TimelineRange } from '../run/timeline.js';

/** Whether there is to be a profile is among the run's conditions, since that is part of its result. */
export interface AnalysisChoices {
  /** With this, a report is collected, whose pipeline diagram holds these instructions. */
  readonly reportWindow?: TimelineRange;
  /** Whether to gather the cycles by function, with which a comparison is explained. */
  readonly byFunction?: boolean;
  readonly withStacks?: boolean;
}

export interface Completion {
  readonly result: RunResult;
  readonly report?: RunReport;
  readonly functions?: readonly FunctionCauses[];
}

/** @internal */
export interface Analyses {
  readonly stacks: CallStacks | undefined;
  /** Ends the run where it stands. Call it once. */
  finish(): Completion;
}

/**
 * Call it before the first cycle.
 * @internal
 */
export function attachAnalyses(
  simulation: Simulation,
  { reportWindow, byFunction, withStacks }: AnalysisChoices,
): Analyses {
  const { profile: wantsProfile } = simulation.description.conditions;
  const profiler = wantsProfile || withStacks ? new RunProfile(simulation, withStacks) : undefined;
  const collector = reportWindow && ReportCollector.attach(simulation, reportWindow);
  const functionsOf = byFunction && !profiler && !collector ? watchFunctions(simulation) : undefined;
  return {
    stacks: profiler?.stacks,
    finish() {
      const plain = simulation.finish();
      const profile = profiler?.finish(plain).profile;
      const result = wantsProfile ? { ...plain, profile } : plain;
      const report = collector?.finish(result);
      const functions = byFunction ? ((profile ?? report?.profile)?.functions ?? functionsOf?.(result)) : undefined;
      return { result, report, functions };
    },
  };
}
