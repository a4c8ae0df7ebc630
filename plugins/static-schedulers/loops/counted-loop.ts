/**
 * Software pipelining of a loop that is one basic block and counts a register towards a fixed bound. The code is a test
 * of the trip count, a prologue, the kernel, an epilogue, and the plain loop for trips too short to fill the pipeline.
 */
import {
  FIRST_BOOLEAN,
  type Instruction,
  Op,
  OperationClass,
  OpKind,
  type PipelinedLoop,
  type SymbolicAccess,
} from '../../contracts/index.js';
import { intoPackets } from '../regions/packet-code.js';
import type { Steps } from '../regions/parameters.js';
import type { Region } from '../regions/region.js';
import { ReservationTable, type Resources } from '../regions/reservation-table.js';
import { branchOn, type ExitStep, isStep, jumpTo, type PlainStep, postIncrementOf } from '../regions/steps.js';
import { scheduleInPlace } from './in-place-schedule.js';

const LONG_ENOUGH = FIRST_BOOLEAN;
const GOES_ON = FIRST_BOOLEAN + 1;
/** It bounds the length of the code, and the instructions in flight. */
const MAX_OVERLAPPED_OPS = 192;

interface CountedLoop {
  readonly steps: readonly PlainStep[];
  readonly closing: ExitStep;
  /** The instruction that advances the counter. */
  readonly step: Instruction;
}

/** The plain code is to follow these ops. Returns undefined unless they take fewer than `plainCycles` an iteration. */
export function pipelineCountedLoop(
  region: Region,
  plainCycles: number,
  resources: Resources,
  options: Steps,
): { ops: Op[]; loop: PipelinedLoop } | undefined {
  const counted = countedLoopOf(region);
  if (counted === undefined) return undefined;
  const body = bodyOf(counted, options.fusePostIncrement);
  const accessOf = (op: Op): SymbolicAccess | undefined =>
    counted.steps.find(({ instruction }) => instruction === op.instruction)?.access;
  const mayOverlap = (a: Op, b: Op): boolean => {
    const [first, second] = [accessOf(a), accessOf(b)];
    return !(first && second && options.aliasAnalysis.areDisjoint(first, second));
  };
  const schedule = scheduleInPlace(body, resources, mayOverlap, Math.floor(plainCycles));
  if (schedule === undefined) return undefined;

  const { interval, ...bounds } = schedule;
  const delay = resources.latencies[OperationClass.Jump];
  // An iteration's branch decides whether the one this many after it starts.
  const lead = (body[body.length - 1].cycle + delay) / interval;
  const stages = Math.max(lead, ...body.map(({ cycle }) => Math.floor(cycle / interval) + 1));
  if (stages === 1 || stages * body.length > MAX_OVERLAPPED_OPS) return undefined;
  const { step, closing } = counted;
  const test = body.findLast(({ carries }) => carries) as Op;
  test.lookAhead = { step, first: 0, last: lead - 1 };

  const [check, bail] = tripCountTest(counted, stages, resources);
  const bailEnd = bail.cycle + delay;
  const start = Math.max(bail.cycle + resources.intervalOf(bail), bailEnd - (stages - 1) * interval);
  const kernel = start + (stages - 1) * interval;
  const targets = new Map<Op, number>();
  const placed = [check, bail];
  // Laid out straight, `stages` iterations are exactly the prologue, one pass of the kernel, and the epilogue.
  for (let iteration = 0; iteration < stages; iteration++) {
    for (const op of body) {
      const cycle = start + iteration * interval + op.cycle;
      const copy = op.with({ cycle, guards: cycle < bailEnd ? [{ register: LONG_ENOUGH, sense: true }] : [] });
      if (copy.branches) targets.set(copy, Math.min(cycle + delay, kernel));
      placed.push(copy);
    }
  }
  const settled = Math.max(...placed.map((op) => op.cycle + resources.settlingOf(op)));
  const exit = jumpTo(closing.instruction.fallThrough, closing.instruction);
  placeExit(exit, Math.max(kernel + interval, settled - delay), placed, resources);
  placed.push(exit);

  const targetCycles = new Set(targets.values());
  placed.sort((a, b) => a.cycle - b.cycle);
  const ops = intoPackets(placed, exit.cycle + delay, (cycle) => targetCycles.has(cycle));
  for (const [branch, cycle] of targets) branch.offset = ops.findIndex((op) => op.cycle === cycle);
  bail.offset = ops.length;
  return { ops, loop: { pc: region.entry, initiationInterval: interval, ...bounds, stages } };
}

function countedLoopOf({ entry, steps: all }: Region): CountedLoop | undefined {
  const length = all.findIndex(({ kind }) => kind !== 'plain');
  const closing = all[length];
  if (closing?.kind !== 'exit' || closing.instruction.target !== entry) return undefined;
  const steps = all.slice(0, length) as PlainStep[];
  const { source1, source2 } = closing.instruction;
  const writers = steps
    .map(({ instruction }) => instruction)
    .filter(({ destination }) => destination !== 0 && (destination === source1 || destination === source2));
  if (writers.length !== 1 || !isStep(writers[0]) || source1 === source2) return undefined;
  return { steps, closing, step: writers[0] };
}

function bodyOf({ steps, closing }: CountedLoop, fuses: boolean): Op[] {
  const body: Op[] = [];
  const remaining = [...steps];
  for (let next = remaining.shift(); next !== undefined; next = remaining.shift()) {
    const index = fuses ? postIncrementOf(next.instruction, remaining) : undefined;
    const fused = index === undefined ? undefined : remaining.splice(index, 1)[0].instruction;
    body.push(Op.of(next.instruction).with({ fused }));
  }
  if (closing.zeroTest !== undefined) return [...body, Op.of(closing.instruction)];
  const compare = Op.of(closing.instruction, OpKind.Compare).with({ destination: GOES_ON });
  return [...body, compare, branchOn(compare).with({ carries: false })];
}

/** A compare that finds whether the loop will run `stages` times, and the branch to the plain loop if it will not. */
function tripCountTest({ closing, step }: CountedLoop, stages: number, resources: Resources): [Op, Op] {
  const check = Op.of(closing.instruction, OpKind.Compare).with({
    carries: false,
    destination: LONG_ENOUGH,
    lookAhead: { step, first: 1, last: stages - 1 },
  });
  const bail = branchOn(check).with({ carries: false, sense: false, cycle: resources.latencyOf(check) });
  const table = new ReservationTable(resources);
  for (const op of [check, bail]) table.book(op, op.cycle);
  return [check, bail];
}

/** Finds the exit a cycle and a unit among ops whose units are already fixed. */
function placeExit(exit: Op, from: number, placed: readonly Op[], resources: Resources): void {
  const choices = resources.choices[exit.operationClass];
  for (exit.cycle = from; ; exit.cycle++) {
    const { cycle } = exit;
    if (placed.filter((op) => op.cycle === cycle).length >= resources.target.issueWidth) continue;
    const free = choices.find(({ name, interval }) =>
      placed.every(
        (op) => op.unit !== name || op.cycle >= cycle + interval || op.cycle + resources.intervalOf(op) <= cycle,
      ),
    );
    exit.unit = free?.name ?? '';
    if (free !== undefined || choices.length === 0) return;
  }
}
