/**
 * Writes a pipelined loop out: the entry, which sets up what the first iteration takes from those before; the prologue, if
 * one is needed; and the kernel, which repeats until an exit is taken.
 */
import { Calculation, type Guard, Op, OpKind } from '../../contracts/index.js';
import { intoPackets } from '../regions/packet-code.js';
import { ReservationTable } from '../regions/reservation-table.js';
import { givesBoolean, jumpTo } from '../regions/steps.js';
import { type DependenceGraph, type GuardUse, type Node, SOURCES } from './dependence-graph.js';
import type { Kernel } from './kernel.js';
import { modulo } from './modulo-schedule.js';

/** `offset` is where these ops will lie in the translation of the loop's head. */
export function loopCodeOf(kernel: Kernel, offset: number): Op[] {
  const { graph, interval, cycles, copies, closing } = kernel;
  const { resources } = graph.rules;
  const entry = entryOf(kernel);
  const delay = Math.max(...entry.map((op) => op.cycle + resources.settlingOf(op)));
  const start = kernel.startUp.prologueCycles;
  const end = start + copies * interval;
  const placed: Op[] = [];
  // Ops of one cycle stay in program order, which gives HSP's code its meaning and orders a VLIW's accesses.
  for (let iteration = 1 - kernel.stages; iteration * interval < end; iteration++) {
    for (const node of graph.nodes) {
      const cycle = iteration * interval + cycles[node.index];
      if (cycle < end && (iteration >= 0 || cycle >= start))
        placed.push(instanceOf(kernel, node, iteration).with({ cycle: delay + cycle }));
    }
  }
  const jumpCycle = end - resources.branchCycles;
  const guards = guardsOf(kernel, closing.guards, (jumpCycle - closing.cycle) / interval);
  const jump = closing.jump?.with({ cycle: delay + jumpCycle, guards });
  if (jump !== undefined) placed.unshift(jump);
  const back = jump ?? turnLastExit(kernel, placed, delay + jumpCycle);
  const sorted = [...entry, ...placed].sort((a, b) => a.cycle - b.cycle);
  const length = delay + end + (jump === undefined ? resources.branchCycles : 0);
  const ops = resources.target.exposesLatencies
    ? intoPackets(sorted, length, (cycle) => cycle === delay + start)
    : withDelayRegion(sorted, back, resources.target.maxDelayCount);
  back.offset = offset + ops.findIndex(({ cycle }) => cycle >= delay + start);
  return ops;
}

/** Has the last exit's branch in a cycle go back if the loop goes on, and adds a jump after the kernel for when it does not. */
function turnLastExit({ graph }: Kernel, placed: Op[], cycle: number): Op {
  const { instruction, target, sense } = graph.exits[graph.exits.length - 1].branch.op;
  const branch = placed.findLast(
    (op) => op.branches && op.instruction === instruction && op.target === target && op.cycle === cycle,
  ) as Op;
  placed.push(jumpTo(target, instruction).with({ cycle: cycle + graph.rules.resources.branchCycles }));
  return Object.assign(branch, { sense: !sense, target: graph.body.head });
}

function registerOf({ registers, renamed, copies }: Kernel, node: Node, iteration: number): number {
  return registers[renamed.indexOf(node.sharesWith ?? node)][modulo(iteration, copies)];
}

function instanceOf(kernel: Kernel, node: Node, iteration: number): Op {
  const op = node.op.with({ guards: guardsOf(kernel, node.guards, iteration) });
  if (node.renamed) op.destination = registerOf(kernel, node, iteration);
  for (const source of SOURCES) {
    const use = node.operands[source];
    if (use !== undefined) op[source] = registerOf(kernel, use.item, iteration - use.distance);
  }
  return op;
}

/** An op that is really to run ignores tests from before the loop began, but for the one that lets it begin. */
function guardsOf(kernel: Kernel, uses: readonly GuardUse[], iteration: number): Guard[] {
  const exists = ({ item, distance }: GuardUse): boolean =>
    iteration < 0 || iteration - distance >= (kernel.carried.includes(item) ? -1 : 0);
  return uses
    .filter(exists)
    .map(({ item, distance, sense }) => ({ register: registerOf(kernel, item, iteration - distance), sense }));
}

function entryOf(kernel: Kernel): Op[] {
  const { graph, carried, startUp } = kernel;
  const table = new ReservationTable(graph.rules.resources);
  const into = (op: Op, node: Node, iteration: number): Op => {
    Object.assign(op, {
      carries: false,
      destination: registerOf(kernel, node, iteration),
      cycle: table.firstRoom(op, 0),
    });
    table.book(op, op.cycle);
    return op;
  };
  return [
    ...carried.map((node) => into(firstValueOf(node, graph), node, -1)),
    ...startUp.cleared.map(({ exit, iteration }) => into(setting(exit.test, !exit.stays), exit.test, iteration)),
  ];
}

function setting({ op }: Node, value: boolean): Op {
  return new Op(OpKind.Calculate, op.instruction, Calculation.AddImmediate).with({ immediate: Number(value) });
}

/** An op that gives what a node would have in the iteration before the first. */
function firstValueOf(node: Node, { body, exits }: DependenceGraph): Op {
  const { op, member } = node;
  const { instruction, destination } = op;
  if (body.members[member].forwardsTo !== undefined) return Op.of(instruction).with({ speculative: true });
  if (!givesBoolean(op)) return new Op(OpKind.Move, instruction).with({ source1: destination });
  return setting(node, exits[exits.length - 1].stays);
}

/** On HSP the rest of the kernel is the delay region of its closing jump, and of any exit that lies in it. */
function withDelayRegion(ops: Op[], jump: Op, maxDelayCount: number): Op[] {
  const [planned, last] = [ops.indexOf(jump), ops.length - 1];
  const place = Math.max(planned, last - maxDelayCount);
  ops.splice(planned, 1);
  ops.splice(place, 0, jump);
  for (let index = place; index <= last; index++) if (ops[index].branches) ops[index].count = last - index;
  return ops;
}
