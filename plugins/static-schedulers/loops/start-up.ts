/**
 * How a pipelined loop gets going. Its kernel holds ops of several iterations, and at first the older of those do not
 * exist. A prologue leaves their ops out. It is shorter to let the kernel issue them, with their tests set to say that
 * the loop has been left, so that they are annulled. That is known as kernel-only code.
 */
import type { GuardUse, LoopExit, Node } from './dependence-graph.js';
import { modulo } from './modulo-schedule.js';
import type { ScheduledLoop } from './scheduled-loop.js';

export interface StartUp {
  /** The cycle in which the kernel begins. */
  readonly prologueCycles: number;
  /** The tests of iterations before the first that the entry must set. With none, the prologue is whole. */
  readonly cleared: readonly { readonly exit: LoopExit; readonly iteration: number }[];
}

/** `lastUses` has, by node, the last cycle in which its result is read. */
export function startUpOf(kernel: ScheduledLoop, lastUses: readonly number[]): StartUp {
  const { graph, interval, cycles, carried } = kernel;
  const after = (index: number, iterations: number): number => cycles[index] + (iterations - 1) * interval + 1;
  const started = ({ index, guards }: Node): number => after(index, firstGuarded(kernel, guards, 0));
  const whole = aligned(kernel, graph.nodes.map(started));
  // Some ops still need a prologue: those that would overwrite what the entry has set up, those that follow the test that
  // lets the loop begin, and those that run so far ahead that a cleared test would annul them in a real iteration.
  const needy = graph.nodes.filter(
    (node) =>
      carried.includes(node.sharesWith ?? node) ||
      node.guards.some(({ item, distance }) => distance === 0 && carried.includes(item)) ||
      firstGuarded(kernel, node.guards, 0) > 0,
  );
  const short = aligned(kernel, needy.map(started));
  const cleared = graph.exits.flatMap((exit) => {
    const oldest = -Math.floor((lastUses[exit.test.index] - short) / interval);
    const newest = carried.includes(exit.test) ? -2 : -1;
    return Array.from({ length: Math.max(newest - oldest + 1, 0) }, (_, index) => ({
      exit,
      iteration: newest - index,
    }));
  });
  // A test has its register only from when it lands.
  const ownsRegister = ({ exit: { test }, iteration }: StartUp['cleared'][number]): boolean =>
    cycles[test.index] + graph.latencyOf(test) + iteration * interval <= 0;
  const isShorter = ((whole - short) / interval / 2) * graph.nodes.length > cleared.length;
  const isPossible = cleared.length > 0 && cleared.every(ownsRegister);
  return isShorter && isPossible ? { prologueCycles: short, cleared } : { prologueCycles: whole, cleared: [] };
}

/** The first iteration, from `least` on, whose guards all speak of iterations that exist or that the entry stands in for. */
function firstGuarded({ carried }: ScheduledLoop, guards: readonly GuardUse[], least: number): number {
  return Math.max(least, ...guards.map(({ item, distance }) => (carried.includes(item) ? distance - 1 : distance)));
}

/** The first cycle, from all of these on, in which a kernel can begin. On a VLIW its closing branch must take effect there. */
function aligned(kernel: ScheduledLoop, floors: readonly number[]): number {
  const { graph, closing, copies, interval } = kernel;
  const { resources } = graph.rules;
  const floor = Math.max(0, ...floors);
  if (!resources.target.exposesLatencies) return floor;
  const transfer = closing.cycle + resources.branchCycles;
  const first = firstGuarded(kernel, closing.guards, closing.jump === undefined ? 0 : -Infinity);
  const earliest = Math.max(floor, transfer + (first - copies) * interval);
  return earliest + modulo(transfer - earliest, interval);
}
