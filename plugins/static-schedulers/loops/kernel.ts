/** Turns a dependence graph into a kernel at one interval: a cycle and a unit for each op, and registers for its results. */
import { type Op, OpKind } from '../../contracts/index.js';
import { givesBoolean, jumpTo } from '../regions/steps.js';
import { MAX_STAGES } from './addresses.js';
import type { DependenceGraph, GuardUse, LoopExit, Node } from './dependence-graph.js';
import { copiesNeeded, expand, type Lifetime } from './expansion.js';
import type { Neighbour } from './loop-body.js';
import { ModuloSchedule } from './modulo-schedule.js';
import type { Closing, ScheduledLoop } from './scheduled-loop.js';
import { type StartUp, startUpOf } from './start-up.js';

/** What can keep a loop from an interval that its bounds allow. */
export type Obstacle = 'names' | 'moves' | 'packing' | 'booleans' | 'scratch' | 'length';

/** A core can hold only so many carriers that await an older one. */
const MAX_OPS_IN_FLIGHT = 400;

export interface Kernel extends ScheduledLoop {
  readonly startUp: StartUp;
}

export function closingJumpOf({ body, exits }: DependenceGraph): Op {
  return jumpTo(body.head, exits[exits.length - 1].branch.op.instruction);
}

export function kernelOf(graph: DependenceGraph, interval: number, scratchRegisters: number): Kernel | Obstacle {
  const { nodes, dependences } = graph;
  const { resources } = graph.rules;
  const schedule = ModuloSchedule.find(
    nodes.map(({ op }) => op),
    dependences,
    resources,
    interval,
  );
  if (schedule === undefined) return 'packing';
  shortenLifetimes(nodes, schedule);
  const origin = Math.min(...schedule.cycles);
  const cycles = schedule.cycles.map((cycle) => cycle - origin);
  const stages = Math.floor(Math.max(...cycles) / interval) + 1;
  const records = nodes.filter(({ op }) => op.carries || op.kind === OpKind.Load).length;
  if (stages > MAX_STAGES || stages * records > MAX_OPS_IN_FLIGHT) return 'length';

  guardHelpers(graph, cycles, interval);
  const closing = closingOf(graph, schedule, cycles);
  if (closing === undefined) return 'packing';

  const renamed = nodes.filter((node) => node.renamed && node.sharesWith === undefined);
  const lifetimes = lifetimesOf(graph, renamed, cycles, interval, closing);
  const fewest = Math.max(copiesNeeded(lifetimes, interval), Math.ceil(resources.branchCycles / interval));
  let expansion = expand(lifetimes, interval, fewest, scratchRegisters);
  if (typeof expansion === 'string') expansion = expand(lifetimes, interval, fewest + 1, scratchRegisters);
  if (typeof expansion === 'string') return expansion;
  const carried = renamed.filter((_, index) => lifetimes[index].isCarried);
  const draft = { ...expansion, graph, interval, stages, cycles, renamed, carried, closing };
  const lastUses = nodes.map((node) => lifetimes[renamed.indexOf(node)]?.last ?? 0);
  return { ...draft, startUp: startUpOf(draft, lastUses) };
}

function closingOf(graph: DependenceGraph, schedule: ModuloSchedule, cycles: readonly number[]): Closing | undefined {
  const { exits, rules } = graph;
  const { branch } = exits[exits.length - 1];
  const jump = closingJumpOf(graph);
  const lastBranch = cycles[branch.index];
  // HSP finds a slot by itself, and takes its branches in order.
  if (!rules.resources.target.exposesLatencies) return { jump, cycle: lastBranch, guards: [] };
  const wait = schedule.squeezeIn(jump, branch.index);
  const isSure = graph.body.members[branch.member].condition === undefined;
  if (wait === undefined) return isSure ? { jump: undefined, cycle: lastBranch, guards: branch.guards } : undefined;
  // An exit that is in flight must cancel the jump, which would otherwise take effect after it.
  const cycle = lastBranch + wait;
  return { jump, cycle, guards: [newestExit(exits, (exit) => cycles[exit.branch.index], cycle, schedule.interval)] };
}

/** Every op is placed as early as it can be, so results wait in registers. This has them made only when they are wanted. */
function shortenLifetimes(nodes: readonly Node[], schedule: ModuloSchedule): void {
  const isLeaf = ({ op }: Node): boolean =>
    op.carries && (op.kind === OpKind.Store || op.kind === OpKind.Move || op.branches);
  for (let pass = 0; pass < 2; pass++)
    for (const node of nodes.toReversed()) if (!isLeaf(node)) schedule.postpone(node.index);
  for (const node of nodes) if (isLeaf(node)) schedule.advance(node.index);
}

/**
 * Guards a speculative op by the newest test that is known when it issues. That spares the memory a useless load, and
 * on a VLIW it keeps a result from landing after an exit, when the scratch registers belong to other code.
 */
function guardHelpers(graph: DependenceGraph, cycles: readonly number[], interval: number): void {
  const { exposesLatencies } = graph.rules.resources.target;
  const knownIn = ({ test }: LoopExit): number => cycles[test.index] + graph.latencyOf(test);
  for (const node of graph.nodes) {
    const { op, guards, index } = node;
    if (!op.speculative || givesBoolean(op) || guards.length > 0) continue;
    if (op.kind === OpKind.Load || (exposesLatencies && graph.latencyOf(node) > 1))
      guards.push(newestExit(graph.exits, knownIn, cycles[index], interval, index));
  }
}

/** The guard of the newest exit that has reached some point by a cycle, of those before the node at index `before`. */
function newestExit(
  exits: readonly LoopExit[],
  cycleOf: (exit: LoopExit) => number,
  cycle: number,
  interval: number,
  before?: number,
): GuardUse {
  const uses = exits.map((exit) => {
    const nearest = before === undefined ? -Infinity : exit.index < before ? 0 : 1;
    const distance = Math.max(nearest, Math.ceil((cycleOf(exit) - cycle) / interval));
    return { item: exit.test, distance, sense: exit.stays };
  });
  return uses.reduce((newest, use) => (use.distance <= newest.distance ? use : newest));
}

function lifetimesOf(
  graph: DependenceGraph,
  renamed: readonly Node[],
  cycles: readonly number[],
  interval: number,
  closing: Closing,
): Lifetime[] {
  const lastUses = graph.nodes.map((node) => cycles[node.index] + graph.latencyOf(node));
  const use = ({ item, distance }: Neighbour<Node>, cycle: number): void => {
    lastUses[item.index] = Math.max(lastUses[item.index], cycle + distance * interval);
  };
  const carried = new Set<Node>();
  for (const { operands, guards, index } of graph.nodes) {
    for (const each of [...Object.values(operands), ...guards]) use(each, cycles[index]);
    for (const { item, distance } of Object.values(operands)) if (distance > 0) carried.add(item);
  }
  for (const each of closing.guards) use(each, closing.cycle);
  const { exposesLatencies } = graph.rules.resources.target;
  const landingOf = (node: Node): number => cycles[node.index] + (exposesLatencies ? graph.latencyOf(node) : 0);
  return renamed.map((node) => ({
    first: landingOf(graph.nodes.find(({ sharesWith }) => sharesWith === node) ?? node),
    last: lastUses[node.index],
    isBoolean: givesBoolean(node.op),
    isCarried: carried.has(node),
  }));
}
