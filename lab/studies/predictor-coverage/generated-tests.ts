/** The programs that test one table, each with the updates that it must cause. */
import { TagbusError } from '../../../kernel/index.js';
import { type Address, BranchKind } from '../../../plugins/contracts/index.js';
import { checkingSequence } from './checking-sequence.js';
import type { CounterMonitor } from './counter-monitor.js';
import type { Coverage } from './coverage.js';
import type { Input } from './models.js';
import type { TargetDesign, TargetMonitor } from './target-monitor.js';
import { type Design, placeStubs, type Round, writeProgram } from './test-program.js';
import { transitionTour } from './tour.js';
import type { Expectation } from './watched-run.js';

export interface GeneratedTest extends Expectation {
  /** Such as `predictor-counters-tour`. */
  readonly name: string;
  readonly inputs: readonly Input[];
  readonly source: string;
}

/** A test of more branches, or with more stubs, would take many minutes. */
const MAX_BRANCHES = 50_000_000;
const MAX_STUBS = 1 << 17;

export function counterTests({ table, coverage, model }: CounterMonitor, base: Address): GeneratedTest[] {
  const sequences = { tour: transitionTour(model), 'checking-sequence': checkingSequence(model) };
  limitSize(table.entries, table.entries * sequences['checking-sequence'].length);
  const rounds = placeStubs(base, table.entries, 1, (pc) => table.entryOf(pc))
    .flat()
    .map((subject) => ({ subject, evictors: [], padding: [] }));
  return Object.entries(sequences).map(([level, inputs]) => {
    const arcs = coverage.graph.walk(inputs);
    return assembleTest(coverage, level, { base, conditional: true, inputs, rounds }, function* () {
      for (const { subject: pc } of rounds)
        for (const { from } of arcs)
          yield { pc, entry: table.entryOf(pc), predictsTaken: model.states[from].predictsTaken };
    });
  });
}

/** Why no program can be relied on to steer this buffer, if that is so. */
export function obstacleTo({ table, kinds, replacement }: TargetDesign): string | undefined {
  if (kinds & (BranchKind.Return | BranchKind.Indirect) || !(kinds & BranchKind.Direct))
    return 'tests evict with jal and move about with jalr, so its kinds must include direct, and neither return nor indirect';
  if (table.ways > 1 && replacement !== 'fifo' && replacement !== 'lru')
    return 'tests must know what evicts a branch, so its replacement must be fifo or lru';
  return undefined;
}

/**
 * History picks the way, not the address. So under round robin a set has as many rounds as ways, and each round moves
 * the pointer by a number that shares no factor with theirs: then every arc passes through every way.
 */
export function targetTest(monitor: TargetMonitor, coverage: Coverage, base: Address): GeneratedTest {
  const { table } = monitor.design;
  const { sets, ways } = table;
  const inputs = transitionTour(coverage.model, ways);
  const holds = (state: number): boolean => coverage.model.states[state].predictsTaken;
  // An eviction takes the pointer right round, and so does not move it.
  const arcs = coverage.graph.walk(inputs).filter(({ input }) => input !== 'E');
  const insertions = arcs.filter(({ from, to }) => !holds(from) && holds(to)).length;
  const repeats = monitor.roundRobin ? ways : 1;
  let pads = 0;
  while (greatestCommonDivisor(insertions + pads, repeats) > 1) pads++;

  const stubs = 1 + ways + pads;
  limitSize(sets * stubs, sets * repeats * (arcs.length + (inputs.length - arcs.length) * ways));
  const bySet = placeStubs(base, sets, stubs, (pc) => table.setOf(pc))
    .filter((places) => places.length === stubs)
    .map(([subject, ...jumps]) => ({ subject, evictors: jumps.slice(0, ways), padding: jumps.slice(ways) }));
  const rounds = bySet.flatMap((round) => Array<Round>(repeats).fill(round));
  const conditional = coverage === monitor.branches;
  return assembleTest(coverage, 'tour', { base, conditional, inputs, rounds }, function* () {
    for (const { subject: pc } of bySet) {
      for (let round = 0, pointer = 0, way = 0; round < repeats; round++, pointer += pads) {
        for (const { from, to } of arcs) {
          if (!holds(from)) way = (holds(to) ? pointer++ : pointer) % ways;
          yield { pc, entry: monitor.entryAt(table.setOf(pc), way), predictsTaken: holds(from) };
        }
      }
    }
  });
}

function assembleTest(
  { name: table }: Coverage,
  level: string,
  design: Omit<Design, 'title'>,
  steps: Expectation['steps'],
): GeneratedTest {
  if (design.rounds.length === 0)
    throw new TagbusError('no address selects any of its entries. Check its index function.');
  return {
    name: `${table}-${level}`.replace(/[ .]/g, '-'),
    table,
    inputs: design.inputs,
    source: writeProgram({ ...design, title: `${table}: ${level.replace('-', ' ')}` }),
    subjects: new Set(design.rounds.map(({ subject }) => subject)),
    steps,
  };
}

function limitSize(stubs: number, branches: number): void {
  if (stubs > MAX_STUBS || branches > MAX_BRANCHES) {
    throw new TagbusError(
      `its test would run ${branches} branches in ${stubs} places, and the limits are ${MAX_BRANCHES} and ${MAX_STUBS}. Validate a smaller table of the same design.`,
    );
  }
}

function greatestCommonDivisor(first: number, second: number): number {
  return second === 0 ? first : greatestCommonDivisor(second, first % second);
}
