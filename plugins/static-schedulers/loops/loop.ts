/** The pipelined code for the loop at an address. In order, it has an overlap test, the fast version and the safe one. */
import type { Address, Op, PipelinedLoop } from '../../contracts/index.js';
import type { Context } from '../regions/context.js';
import { placeRegion } from '../regions/placed-region.js';
import { MAX_LOOP_INSTRUCTIONS, type Region, type RegionFormer } from '../regions/region.js';
import { goesBack, successorOf } from '../regions/steps.js';
import { pipelineCountedLoop } from './counted-loop.js';
import { closesInside, unfolded, withForks } from './forks.js';
import { loopCodeOf } from './loop-code.js';
import { figuresOf, type LoopPlan, planLoop, type Refusal } from './loop-versions.js';

/** What has been made of the loop that starts at an address. */
export interface Loop {
  readonly outcome: LoopPlan | Refusal | undefined;
  /** The test and the pipelined versions, which come before the plain ops. Each counts its cycles from 0. */
  readonly parts: readonly (readonly Op[])[];
  /** Whether the plain ones can be reached. */
  readonly needsPlain: boolean;
  readonly figures?: PipelinedLoop;
  /** Whether it was scheduled in the program's own registers, by its trip count. */
  readonly isCounted?: boolean;
}

const NO_LOOP: Loop = { outcome: undefined, parts: [], needsPlain: true };

export function loopAt(head: Address, former: RegionFormer, context: Context): Loop {
  const { resources, options, odds } = context;
  const counts = options.pipelineLoops && resources.target.exposesLatencies;
  if (!counts && !options.moduloSchedule) return NO_LOOP;
  const path = former.pathFrom(head, MAX_LOOP_INSTRUCTIONS);
  const comesBack = successorOf(path[path.length - 1]) === head;
  const forks = comesBack && options.moduloSchedule && options.convertElse && options.expandVariables;
  const steps = forks ? withForks(head, path, former, odds) : path;
  // A path comes back to every place on it, but only the head is gone back to.
  const closes = comesBack && steps.flatMap(unfolded).some((step) => goesBack(step) && successorOf(step) === head);
  if (!closes && options.followBranches) return NO_LOOP;
  const region = former.form(head);
  // The plain code leaves its path at a fork about half the time.
  const forkCycles = (steps.filter(({ kind }) => kind === 'fork').length * resources.branchCycles) / 2;
  const plainCycles = plainCyclesOf(region, closes ? path.length : 0, context) + forkCycles;
  let outcome: Loop['outcome'];
  if (closes && options.moduloSchedule)
    outcome =
      forks && closesInside(path, steps, former, odds) ? 'branchy' : planLoop(head, steps, plainCycles, context);
  const figures = typeof outcome === 'object' ? figuresOf(outcome) : undefined;
  const counted = counts && pipelineCountedLoop(region, figures?.initiationInterval ?? plainCycles, resources, options);
  if (counted) return { outcome, parts: [counted.ops], needsPlain: true, figures: counted.loop, isCounted: true };
  return typeof outcome === 'object' ? { ...versionsOf(outcome), outcome, figures } : { ...NO_LOOP, outcome };
}

/** A loop that is longer than a region is taken to go on at the pace of its first part. */
function plainCyclesOf(region: Region, loopSteps: number, context: Context): number {
  const { cycles } = placeRegion(region, context);
  return Math.max(cycles / region.iterations, (cycles * loopSteps) / region.steps.length);
}

/** Without a test there is a jump in its place, and only a region that knows the addresses reaches the fast version. */
function versionsOf({ safeKernel, fast }: LoopPlan): Pick<Loop, 'parts' | 'needsPlain'> {
  const parts = fast === undefined ? [] : [fast.gate.ops, loopCodeOf(fast.kernel, fast.gate.ops.length)];
  const safeOffset = parts.flat().length;
  if (fast !== undefined) fast.gate.branch.offset = safeOffset;
  if (safeKernel !== undefined) parts.push(loopCodeOf(safeKernel, safeOffset));
  return { parts, needsPlain: safeKernel === undefined };
}
