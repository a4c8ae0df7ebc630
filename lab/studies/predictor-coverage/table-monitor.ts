/** What the monitors of the different tables have in common. */
import { type Branch, BranchKind, type Guess } from '../../../plugins/contracts/index.js';
import type { Coverage } from './coverage.js';
import { type Arc, describeArc, type Input } from './models.js';

/** Where a monitor reports. */
export interface Findings {
  /** A branch has updated an entry, for which the predictor had given this prediction. */
  updated(coverage: Coverage, branch: Branch, entry: number, predictedTaken: boolean): void;
  violated(coverage: Coverage, branch: Branch, entry: number, message: string): void;
}

/** Follows one table, and holds it to its models. */
export interface TableMonitor {
  readonly coverages: readonly Coverage[];
  /** `opinion` is this predictor's alone. */
  predicted(branch: Branch, opinion: Guess): void;
  trained(branch: Branch): void;
}

export function inputOf({ kind, taken }: Branch): Input {
  return taken || kind !== BranchKind.Conditional ? 'T' : 'N';
}

/** Counts a step that is an arc of the model. Of any other step, it returns what is wrong. */
export function takeStep(coverage: Coverage, entry: number, step: Arc): string | undefined {
  const { model, graph } = coverage;
  const arc = graph.arc(step.from, step.input);
  if (arc === undefined) coverage.aliases++;
  else if (arc.to === step.to) coverage.mark(entry, arc);
  else return `it went ${describeArc(model, step)}, but the model goes to ${model.states[arc.to].name}`;
  return undefined;
}

export function directionName(taken: boolean): string {
  return taken ? 'taken' : 'not taken';
}
