/** Searches for the shortest interval at which a loop has a kernel, and keeps what stood in the way of shorter ones. */
import { recurrenceBoundOf, type ResourceBound, resourceBoundOf, satisfy } from './bounds.js';
import { type Dependence, DependenceGraph, type GraphRules } from './dependence-graph.js';
import { type Kernel, kernelOf, type Obstacle } from './kernel.js';
import type { LoopBody } from './loop-body.js';

export interface Limits {
  readonly scratchRegisters: number;
  /** The most ops in the prologue and the kernel. */
  readonly loopOps: number;
  /** No longer interval is tried. */
  readonly interval: number;
}

export interface Bounds {
  /** The greater of the two. */
  readonly interval: number;
  readonly resourceBound: ResourceBound;
  readonly recurrenceBound: number;
  /** The recurrence that sets that bound, and the graph that it is in. */
  readonly recurrence: readonly Dependence[];
  readonly graph: DependenceGraph;
}

export interface Search extends Bounds {
  /** Each interval that failed. */
  readonly failures: readonly { readonly interval: number; readonly obstacle: Obstacle }[];
  readonly kernel: Kernel | undefined;
}

/** Long intervals are tried in steps of about this share, which bounds the work for one loop. */
const STEP_SHARE = 1 / 16;

export function boundsOf(body: LoopBody, rules: GraphRules): Bounds {
  const plainest = new DependenceGraph(body, rules, new Set());
  const resourceBound = unitsNeededBy(plainest);
  const inevitable = plainest.dependences.filter(({ kind, cure }) => kind !== 'name' && cure === undefined);
  const { cycles: recurrenceBound, recurrence } = recurrenceBoundOf(plainest.nodes.length, inevitable);
  const interval = Math.max(resourceBound.cycles, recurrenceBound);
  return { interval, resourceBound, recurrenceBound, recurrence, graph: plainest };
}

export function searchForKernel(body: LoopBody, rules: GraphRules, limits: Limits): Search {
  const failures: Search['failures'][number][] = [];
  const found = { ...boundsOf(body, rules), failures };
  const plainest = found.graph;
  let { interval } = found;
  for (; interval <= limits.interval; interval += Math.max(1, Math.floor(interval * STEP_SHARE))) {
    let outcome = attempt(hoistedFor(plainest, interval), interval, limits);
    // A result that only just fits its own register leaves the ops around it no choice of cycle.
    if (outcome === 'packing' && interval > 1)
      outcome = attempt(hoistedFor(plainest, interval, true), interval, limits);
    if (typeof outcome !== 'string') return { ...found, kernel: outcome };
    failures.push({ interval, obstacle: outcome });
  }
  return { ...found, kernel: undefined };
}

function unitsNeededBy({ nodes, rules }: DependenceGraph): ResourceBound {
  return resourceBoundOf(
    nodes.map(({ op }) => op),
    rules.resources,
  );
}

function fits(graph: DependenceGraph, interval: number): boolean {
  return unitsNeededBy(graph).cycles <= interval;
}

/** Hoisting costs a move, so only members on a recurrence that is too long are hoisted, one at a time. */
function hoistedFor(plainest: DependenceGraph, interval: number, withSlack = false): DependenceGraph | undefined {
  const hoisting = (members: number[]): DependenceGraph =>
    new DependenceGraph(plainest.body, plainest.rules, new Set(members));
  const recurrenceIn = ({ nodes, dependences }: DependenceGraph): Dependence[] | undefined =>
    satisfy(
      nodes.map(() => 0),
      dependences.map((each) =>
        withSlack && each.cure !== undefined ? { ...each, latency: each.latency + (interval >> 1) } : each,
      ),
      interval,
    );
  let graph = plainest;
  for (let recurrence = recurrenceIn(graph); recurrence !== undefined; recurrence = recurrenceIn(graph)) {
    const cures = recurrence.flatMap(({ cure }) => cure ?? []);
    if (cures.length === 0) return undefined;
    graph = hoisting([...graph.hoisted, Math.min(...cures)]);
  }
  // A later choice may have made an earlier one needless. That is worth finding out only where moves are what is short.
  for (const member of fits(graph, interval) ? [] : [...graph.hoisted]) {
    const leaner = hoisting([...graph.hoisted].filter((each) => each !== member));
    if (recurrenceIn(leaner) === undefined) graph = leaner;
  }
  return graph;
}

function attempt(graph: DependenceGraph | undefined, interval: number, limits: Limits): Kernel | Obstacle {
  if (graph === undefined) return 'names';
  if (!fits(graph, interval)) return 'moves';
  // Scheduling leaves its mark on a graph.
  const kernel = kernelOf(
    new DependenceGraph(graph.body, graph.rules, graph.hoisted),
    interval,
    limits.scratchRegisters,
  );
  if (typeof kernel === 'string') return kernel;
  return (kernel.startUp.prologueCycles / interval / 2 + kernel.copies) * graph.nodes.length > limits.loopOps
    ? 'length'
    : kernel;
}
