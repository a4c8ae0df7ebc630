import { SourcePlaces } from '../../../lab/input/source-places.js';
import { describe, expect, test } from 'vitest';
import { loadScenario } from '../../../lab/input/scenario.js';
import { randomProgram } from '../../../lab/testing/random-program.js';
import { TRACE_KINDS } from '../../../lab/trace/selection.js';
import { describeAddress } from '../../../plugins/contracts/index.js';
import { run, scenarioOf, workspace } from '../../support/machines.js';
import { randomMachine } from '../../support/random-machines.js';
import { FAMILIES, LOOP, read, traced } from './harness.js';

const quicksort = loadScenario('quicksort', workspace);
const EVERYTHING = { kinds: TRACE_KINDS, interval: 50, tables: [{ first: 20, last: 24 }] };
const count = (list, predicate) => list.filter(predicate).length;

async function expectFaithful(scenario, machine) {
  const { result, bytes } = await traced(scenario, machine, { trace: EVERYTHING });
  const { timeline, ...untraced } = run(scenario, machine, { timeline: true, check: false });
  expect({ ...result, host: 0 }).toEqual({ ...untraced, host: 0 });

  const { header, footer, retired, items } = await read(bytes);
  const { cycles, instructions, exit, cycleCauses, stats } = result;
  expect(footer).toEqual({ cycles, instructions, exit: { message: '', ...exit }, cycleCauses, stats });
  const rows = retired
    .filter(({ trapped }) => !trapped)
    .map(({ instruction: { pc, text }, cycles, waits, servedBy }) => ({
      servedBy,
      pc,
      text,
      ...cycles,
      // A trace's numbers count the instructions that trap, so culprits are compared in the tests of waits.
      waits: waits.map((wait) => ({ ...wait, cycles: wait.cycles || undefined, on: expect.any(Array) })),
    }));
  expect(timeline).toEqual(rows);
  expect(rows).toHaveLength(instructions);
  expect(count(retired, (one) => one.mispredicted)).toBe(stats['predictor.mispredictions'] ?? 0);
  expect(count(items, ({ kind }) => kind === 'squashed')).toBe(stats['fetch.squashed'] ?? 0);
  for (const { instruction, unit } of retired) {
    if (unit?.group === 'div') expect(header.operationClasses[instruction.operationClass]).toBe('div');
  }
  return retired;
}

describe('a trace changes nothing, and holds the timeline and the totals', () => {
  const programOf = (seed) => scenarioOf(randomProgram(seed).source, '{}', randomProgram(seed).xlen);

  test.each([1])('of random program %i on each family, with the same path and addresses', async (seed) => {
    const outcome = (retired) =>
      retired.map(({ instruction, address, taken, trapped }) => [instruction.pc, address, taken, trapped]);
    const expected = outcome(await expectFaithful(programOf(seed), 'functional'));
    for (const machine of FAMILIES.slice(1))
      expect(outcome(await expectFaithful(programOf(seed), machine))).toEqual(expected);
  });

  test.each([2, 3, 4, 5, 6, 7])('on random machine %i', async (seed) => {
    await expectFaithful(programOf(seed), randomMachine(seed));
  });
});

test('each instruction is described once, with its symbol and line', async () => {
  const scenario = scenarioOf(LOOP);
  const { header, retired } = await read((await traced(scenario, 'ooo')).bytes);
  const loads = retired.filter(({ address }) => address !== undefined);
  const words = scenario.program.symbols.get('words');
  expect(loads.map(({ address }) => address)).toEqual([words, words + 4, words + 8]);
  expect(new Set(loads.map(({ instruction }) => instruction)).size).toBe(1);
  const load = loads[0].instruction;
  expect(load).toMatchObject({ bits: 0x00052603, lengthBytes: 4, sources: [10], destinations: [12], accessBytes: 4 });
  expect(load).toMatchObject({ symbol: 'loop', symbolOffset: 0, line: 9 });
  expect(header.operationClasses[load.operationClass]).toBe('integerLoad');
  expect(loads[0].unit).toEqual({ name: 'load1', group: 'load' });

  const branches = retired.filter(({ instruction }) => header.branchKinds[instruction.branchKind] === 'conditional');
  expect(branches.map(({ taken }) => taken)).toEqual([true, true, false]);
  expect(branches[0].instruction).toMatchObject({ target: load.pc, symbol: 'loop', symbolOffset: 12 });
});

test.each(['functional', 'ooo'])('%s marks a trap, and describes again only the code that changed', async (machine) => {
  const source = `
    la t0, handler
    csrw mtvec, t0
    la t1, patched
    li t2, 0x00200513
    li s0, 2
  patched:
    li a0, 1
    sw t2, 0(t1)
    fence.i
    addi s0, s0, -1
    bnez s0, patched
    .word 0
  handler:
    nop`;
  const { retired, footer } = await read((await traced(source, machine)).bytes);
  const at = (offset) =>
    retired.map((one) => one.instruction).filter((one) => one.symbol === 'patched' && one.symbolOffset === offset);
  expect(at(0).map(({ bits }) => bits)).toEqual([0x00100513, 0x00200513]);
  expect(at(4)[1]).toBe(at(4)[0]);
  expect(retired.filter(({ trapped }) => trapped).map(({ instruction }) => instruction.bits)).toEqual([0]);
  expect(footer.instructions).toBe(retired.length - 1);
});

test.each([
  ['instructionLimit', { maxInstructions: 0 }],
  ['instructionLimit', { maxInstructions: 50 }],
  ['cycleLimit', { maxCycles: 400 }],
  ['interrupted', { throughCycle: 400 }],
])('a run that ends by %s has a whole trace', async (reason, options) => {
  const { result, bytes } = await traced(quicksort, 'ooo', options);
  const { footer, retired } = await read(bytes);
  expect(footer.exit.reason).toBe(reason);
  expect(retired).toHaveLength(result.instructions);
});

test('a long run is streamed, in at most 40 bytes an instruction, and is the same every time', async () => {
  const options = { maxInstructions: 30_000 };
  const { bytes, pieces } = await traced(quicksort, 'ooo', options);
  expect(bytes.length / options.maxInstructions).toBeLessThanOrEqual(40);
  expect(pieces.length).toBeGreaterThan(2);
  expect((await read(...pieces)).retired).toHaveLength(options.maxInstructions);
  expect(Buffer.compare((await traced(quicksort, 'ooo', options)).bytes, bytes)).toBe(0);
});

test('a trace names the same symbols as messages do', () => {
  const { program } = scenarioOf(`nop\nfirst:\nalias: nop\n.Lhidden: nop\n${LOOP}`);
  const places = new SourcePlaces(program);
  for (const { address, sizeBytes } of program.segments) {
    for (let at = address - 4; at <= address + Math.min(sizeBytes, 64); at += 4)
      expect(places.at(at).symbol).toBe(/\((\w+)/.exec(describeAddress(program, at))?.[1] ?? '');
  }
});
