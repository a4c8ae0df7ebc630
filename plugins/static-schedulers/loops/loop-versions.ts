/**
 * Decides what code a loop gets. The *safe* version keeps every load behind each store that it might meet. The *fast*
 * one does not, and is entered only through an overlap test, or from a region that knows its addresses.
 */
import { type Address, type Hart, OpKind, type PipelinedLoop } from '../../contracts/index.js';
import type { BranchOdds } from '../regions/branch-odds.js';
import type { Context } from '../regions/context.js';
import { instructionsOf, leavingTo, type Step } from '../regions/steps.js';
import { type Check, checkFor, withChecks } from './address-checks.js';
import { analyseAddresses, CHECKED_ITERATIONS, type Conflict, type Counter, type LoopAddresses } from './addresses.js';
import type { GraphRules } from './dependence-graph.js';
import type { LoopStep } from './forks.js';
import { withForwarding } from './forwarding.js';
import { closingJumpOf, type Kernel } from './kernel.js';
import { LinearValues } from './linear-values.js';
import { type LoopBody, loopBodyOf } from './loop-body.js';
import { isProven, MAX_DRIFT_BYTES, type Separation, separationsOf } from './overlap-test.js';
import { boundsOf, type Search, searchForKernel } from './pipeliner.js';
import { type Gate, gateOf, testCodeOf } from './test-code.js';

/** Why a loop was not even tried. */
export type Refusal = 'endless' | 'branchy' | 'slowHelpers';

export interface FastVersion {
  readonly search: Search;
  readonly kernel: Kernel;
  readonly separations: readonly Separation[];
  readonly counter: Counter | undefined;
  /** What stands before it: the overlap test, or else a jump to the safe version. */
  readonly gate: Gate;
  readonly isTested: boolean;
}

export interface LoopPlan {
  readonly body: LoopBody;
  /** The cycles of an iteration if it is not pipelined. */
  readonly plainCycles: number;
  readonly safe: Search;
  /** The safe version's kernel, unless the plain code is as good. */
  readonly safeKernel: Kernel | undefined;
  readonly fast: FastVersion | undefined;
}

/** The trips are a guess, and plain code is better at short ones, so it wins a near tie. */
const PLAIN_DISCOUNT = 0.9;
const MAX_CHECKS = 12;
/** Checks make a loop slow to start, and may fail, so they must gain even on a short one. */
const TRIPS_TO_REPAY_CHECKS = 6;

/** The trips that a loop is taken to make if no profile says. */
const ASSUMED_TRIPS = { working: 24, searching: 4 };

export function planLoop(
  head: Address,
  steps: readonly LoopStep[],
  plainCycles: number,
  context: Context,
): LoopPlan | Refusal {
  const { hart, options } = context;
  const body = loopBodyOf(head, steps, hart);
  if (!helpersLand(body, context)) return 'slowHelpers';
  const addresses = addressesOf(body, context);
  const trips = expectedTrips(steps, body, addresses.counter !== undefined, context.odds);
  if (typeof trips === 'string') return trips;
  const intervalOf = (plan: LoopPlan): number => figuresOf(plan)?.initiationInterval ?? plainCycles;
  let best = planVersions(body, trips, plainCycles, context);
  // Helpers that shorten a recurrence take units too, so each such body must show that it is better.
  const rewritten = options.expandVariables
    ? [
        options.forwardStores && withForwarding(body, addresses, hart),
        options.checkAddresses && checkedBody(body, addresses, context),
      ]
    : [];
  const isChecked = ({ members }: LoopBody): boolean => members.some(({ checked }) => checked);
  for (const each of rewritten) {
    const plan =
      each &&
      helpersLand(each, context) &&
      planVersions(each, isChecked(each) ? Math.min(trips, TRIPS_TO_REPAY_CHECKS) : trips, plainCycles, context);
    if (plan && intervalOf(plan) < intervalOf(best)) best = plan;
  }
  return best;
}

/** Adds checks for as long as the longest recurrence has a dependence that one would remove. Undefined if none helps. */
function checkedBody(body: LoopBody, { conflicts }: LoopAddresses, context: Context): LoopBody | undefined {
  const checks: Check[] = [];
  let best: { body: LoopBody; interval: number } | undefined;
  while (checks.length <= MAX_CHECKS && conflicts.some(({ testable }) => !testable)) {
    const checked = checks.length === 0 ? body : withChecks(body, checks);
    const kept = addressesOf(checked, context).conflicts.filter(({ testable }) => !testable);
    const { interval, recurrence, graph } = boundsOf(checked, rulesOf(kept, context));
    if (best === undefined || interval < best.interval) best = { body: checked, interval };
    const placeOf = (node: number): number => body.members.indexOf(checked.members[graph.nodes[node].member]);
    const [check] = recurrence.flatMap(({ kind, from, to, distance }) => {
      if (kind !== 'memory' || distance > CHECKED_ITERATIONS) return [];
      const conflict = conflicts.find(({ store, load }) => store.index === placeOf(from) && load.index === placeOf(to));
      return (conflict && checkFor(conflict, conflicts, body)) ?? [];
    });
    if (check === undefined) break;
    checks.push(check);
  }
  return best?.body === body ? undefined : best?.body;
}

/** Tests and added helpers have no guard, so on a VLIW a slow one could land after an exit. */
function helpersLand({ members }: LoopBody, { resources }: Context): boolean {
  const unguarded = members.filter(({ op, exit }) => exit !== undefined || !op.carries);
  return !resources.target.exposesLatencies || unguarded.every(({ op }) => resources.settlingOf(op) === 1);
}

function rulesOf(conflicts: readonly Conflict[], { resources, options }: Context): GraphRules {
  const { expandVariables: renames, speculate: speculates, hoistFloats: hoistsFloats } = options;
  return { resources, conflicts, renames, speculates, hoistsFloats };
}

function addressesOf(body: LoopBody, { hart, options }: Context): LoopAddresses {
  return analyseAddresses(body, hart, options.aliasAnalysis, options.followStrides);
}

function planVersions(body: LoopBody, trips: number, plainCycles: number, context: Context): LoopPlan {
  const { resources, options } = context;
  const { conflicts, counter } = addressesOf(body, context);
  const { scratchRegisters, loopOps } = options;
  const search = (kept: readonly Conflict[], below: number): Search =>
    searchForKernel(body, rulesOf(kept, context), { scratchRegisters, loopOps, interval: Math.ceil(below) - 1 });
  const costOf = (kernel: Kernel | undefined): number =>
    kernel === undefined
      ? PLAIN_DISCOUNT * trips * plainCycles
      : (trips - 1) * kernel.interval + Math.max(...kernel.cycles) + resources.branchCycles + 2;

  const safe = search(conflicts, plainCycles + 1);
  const safeKernel = costOf(safe.kernel) < costOf(undefined) ? safe.kernel : undefined;
  const plan = { body, plainCycles, safe, safeKernel, fast: undefined };
  const testable = conflicts.filter((conflict) => conflict.testable);
  if (testable.length === 0) return plan;
  const bold = search(
    conflicts.filter((conflict) => !conflict.testable),
    safeKernel?.interval ?? plainCycles,
  );
  const { kernel } = bold;
  if (kernel === undefined || costOf(kernel) >= costOf(safeKernel)) return plan;
  const separations = separationsOf(kernel, testable);
  if (separations.length === 0) return { ...plan, safe: bold, safeKernel: kernel };
  if (separations.some(({ low, high }) => high - low > MAX_DRIFT_BYTES)) return plan;
  const test = options.testOverlap ? testCodeOf(separations, counter, body, resources, scratchRegisters) : undefined;
  const isTested = test !== undefined && test.cycles + costOf(kernel) < costOf(safeKernel);
  if (test !== undefined && !isTested) return plan;
  const gate = isTested ? test : gateOf([closingJumpOf(kernel.graph)], resources);
  return { ...plan, fast: { search: bold, kernel, separations, counter, gate, isTested } };
}

/** Without a profile, a branch to elsewhere in the loop is taken to be too common for its path to be worth overlapping. */
function expectedTrips(
  steps: readonly LoopStep[],
  { head, members }: LoopBody,
  isCounted: boolean,
  odds: BranchOdds,
): number | Refusal {
  const exits = members.flatMap(({ exit }) => exit ?? []);
  if (exits.length === 0) return 'endless';
  if (exits.every(({ instruction }) => odds.isMeasured(instruction)))
    return 1 / Math.max(1 - exits.reduce((stays, exit) => stays * (1 - odds.ofLeaving(exit)), 1), 1e-6);
  const end = steps[steps.length - 1].instruction.pc;
  if (exits.some((exit) => leavingTo(exit) >>> 0 >= head >>> 0 && leavingTo(exit) >>> 0 <= end >>> 0)) return 'branchy';
  // A loop that stores as it goes is more likely to be long than one that only looks for something.
  const stores = members.some(({ op }) => op.kind === OpKind.Store);
  return stores || (isCounted && exits.length === 1) ? ASSUMED_TRIPS.working : ASSUMED_TRIPS.searching;
}

/** Whether the path into a loop leaves enough known of its registers to make the overlap test needless. */
export function provesSafe(path: readonly Step[], { separations, counter }: FastVersion, hart: Hart): boolean {
  const values = new LinearValues(hart);
  for (const step of path) {
    for (const instruction of instructionsOf([step])) {
      if (step.kind === 'converted') values.forget(instruction.destination);
      else values.apply(instruction);
    }
  }
  return isProven(separations, counter, values);
}

/** The figures of the version that is meant to run. */
export function figuresOf({ body, safe, safeKernel, fast }: LoopPlan): PipelinedLoop | undefined {
  const { search, kernel } = fast ?? { search: safe, kernel: safeKernel };
  if (kernel === undefined) return undefined;
  return {
    pc: body.head,
    initiationInterval: kernel.interval,
    resourceBound: search.resourceBound.cycles,
    recurrenceBound: search.recurrenceBound,
    stages: kernel.stages,
  };
}
