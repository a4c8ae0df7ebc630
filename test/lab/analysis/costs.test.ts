import { describe, expect, test } from 'vitest';
import { formatDiff, formatSummary } from '../../../cli/print/trace.js';
import { entryCycleOf } from '../../../lab/analysis/charges.js';
import { diffTraces } from '../../../lab/analysis/diff.js';
import { ReportCollector } from '../../../lab/analysis/report/collector.js';
import { RunCosts } from '../../../lab/analysis/run-costs.js';
import { summariseTrace } from '../../../lab/analysis/summary.js';
import { randomProgram } from '../../../lab/testing/random-program.js';
import { byCause, CYCLE_CAUSES } from '../../../plugins/contracts/waits.js';
import { PRESETS } from '../../../plugins/machines/index.js';
import { IDEAL_MEMORY, scenarioOf, sum } from '../../support/machines.js';
import { randomMachine } from '../../support/random-machines.js';
import { FAMILIES, HAZARDS, LOOP, open, traced } from '../trace/harness.js';

const reader = async (scenario, machine, options) => open((await traced(scenario, machine, options)).bytes);
const summaryOf = async (...run) => summariseTrace(await reader(...run));

const causesOf = (costs) =>
  Object.fromEntries(CYCLE_CAUSES.map((cause) => [cause, sum(costs.map(({ causes }) => causes.get(cause) ?? 0))]));

/** Runs with every analysis of costs listening. */
async function costed(scenario, machine, options) {
  const entries = new Set();
  const heard = new Map();
  let costs, collector;
  const listener = {
    retired: ({ instruction }) => instruction.id,
    charged(instruction, cause, cycles, context) {
      heard.set(`${context} ${cause}`, (heard.get(`${context} ${cause}`) ?? 0) + cycles);
    },
  };
  const meddle = (simulation) => {
    costs = RunCosts.attach(simulation, listener);
    collector = ReportCollector.attach(simulation, { first: 1, last: 1 });
    simulation.probes.on('retire', (record) => entries.add(entryCycleOf(record)));
  };
  const { bytes, result } = await traced(scenario, machine, { ...options, meddle });
  const report = collector.finish(result);
  const all = costs.finish(result);
  expect(causesOf(all)).toEqual(result.cycleCauses);
  expect(sum(all.map(({ cycles }) => cycles))).toBe(result.cycles);
  expect(sum(all.map(({ executions, traps }) => executions - traps))).toBe(result.instructions);
  const pairs = all.flatMap(({ instruction, causes }) =>
    [...causes].map(([cause, cycles]) => [`${instruction.id} ${cause}`, cycles]),
  );
  expect(pairs.filter(([, cycles]) => cycles < 0)).toEqual([]);
  expect(new Map([...heard].filter(([, cycles]) => cycles !== 0))).toEqual(new Map(pairs));
  return { bytes, result, report, all, entries };
}

describe('costs by instruction sum to the causes of the cycles, and a report has those of a summary', () => {
  async function expectAgreement(seed, machine) {
    const { source, xlen } = randomProgram(seed);
    const { bytes, result, report } = await costed(scenarioOf(source, '{}', xlen), machine);
    const summary = await summariseTrace(await open(bytes), report.costs.length);
    expect({ ...byCause([]), ...summary.chargedCauses }).toEqual(result.cycleCauses);
    expect(summary.costliest.instructions).toMatchObject(
      report.costs.map(({ instruction, ...cost }) => ({ pc: instruction.pc, ...cost })),
    );
  }
  test.each(PRESETS.map(({ name }, index) => [name, index]))('on %s', (machine, seed) =>
    expectAgreement(seed, machine),
  );
  test.each([1, 3, 5, 6, 7, 8])('on random machine %i', (seed) => expectAgreement(seed, randomMachine(seed)));
});

test.each([...FAMILIES, 'vliw'])('on %s a cycle is useful if an instruction enters in it', async (machine) => {
  const { result, entries } = await costed(HAZARDS, machine);
  expect(result.cycleCauses.useful).toBe(entries.size);
});

describe.each(['functional', 'inorder', 'ooo', 'hsp'])('on %s the costs are those of the measured part', (machine) => {
  const program = scenarioOf(HAZARDS.replace('li s1, 6', 'li s1, 60'));
  test.each([
    { skip: 100 },
    { skip: 50, warmup: 33, maxInstructions: 300 },
    { region: 'leaf' },
    { samplePeriod: 130, sampleLength: 100, warmup: 20 },
    { maxCycles: 400 },
    { skip: 1e6 },
  ])('with %j', async (conditions) => {
    const { result, all } = await costed(program, machine, conditions);
    expect(all.length > 0).toBe(conditions.skip !== 1e6);
    expect(result.instructions).toBeLessThan(600);
  });
});

const TWO_LOADS =
  '.data\nw: .word 1\n.text\nmain: la a0, w\nlw a1, 0(a0)\nadd a2, a1, a1\nlw a3, 0(a0)\nadd a4, a3, a3\nebreak';
const withLatency = (latencyCycles) => ({
  extends: 'inorder',
  caches: { l1i: null, l2: null },
  memory: { latencyCycles },
});

describe('a summary', () => {
  test.each(['hsp', 'vliw'])('on %s blames the load when other waits follow its miss', async (machine) => {
    const summary = await summaryOf(TWO_LOADS, { ...withLatency(50), extends: machine });
    expect(summary.cycleCauses.memory).toBeGreaterThan(45);
    expect(summary.chargedCauses.memory).toBe(summary.cycleCauses.memory);
    expect(summary.costliest.instructions[0]).toMatchObject({
      line: 5,
      causes: { memory: summary.cycleCauses.memory },
    });
  });

  test('blames a miss on its load, not on the instruction that waits', async () => {
    const { costliest, cycleCauses } = await summaryOf(TWO_LOADS, withLatency(50));
    expect(cycleCauses.memory).toBeGreaterThan(45);
    expect(costliest.loads).toMatchObject([
      { text: 'lw x11, 0(x10)', symbol: 'main', line: 5, misses: 1, missCycles: 50 },
    ]);
    expect(costliest.instructions[0]).toMatchObject({ line: 5, causes: { memory: cycleCauses.memory } });
  });

  test('blames a misprediction on its branch', async () => {
    const summary = await summaryOf(`${LOOP}\nebreak`, { extends: 'inorder', ...IDEAL_MEMORY });
    expect(summary.cycleCauses.branch).toBeGreaterThan(0);
    expect(summary.costliest.branches).toMatchObject([
      { line: 12, executions: 3, causes: { branch: summary.cycleCauses.branch } },
    ]);
    expect(formatSummary(summary)).toMatch(/Costliest branches\n.*\n0x\w+ +loop\+12 +bne x11, x0, \w+ +.*:12 +3 /);
  });

  test('of a part or of a cut file says so, and needs instructions', async () => {
    const part = await summaryOf(LOOP, 'functional', { trace: { instructions: { first: 4, last: 9 } } });
    expect(part).toMatchObject({ part: { first: 4, last: 9 }, cycles: 6, instructions: 6, ipc: 1 });
    const { bytes } = await traced(LOOP, 'functional');
    expect(formatSummary(await summariseTrace(await open(bytes.subarray(0, -1))))).toContain('is cut short');
    await expect(summaryOf(LOOP, 'ooo', { trace: { kinds: ['misses'] } })).rejects.toThrow('has no instructions');
  });
});

describe('a diff', () => {
  test('puts a slower memory down to the one load that misses', async () => {
    const [fast, slow] = [() => reader(TWO_LOADS, withLatency(20)), () => reader(TWO_LOADS, withLatency(50))];
    const diff = await diffTraces(await fast(), await slow());
    expect(diff).toMatchObject({ aligned: 7, won: [], lost: [{ line: 5, change: 30, causes: { memory: 30 } }] });
    expect(diff.symbols).toMatchObject([{ symbol: 'main', change: 30 }]);
    expect(formatDiff(diff)).toMatch(/whole run +\d+ +\d+ +\+30/);
    expect((await diffTraces(await slow(), await fast())).won).toMatchObject([{ line: 5, change: -30 }]);
  });

  test('accounts for the whole difference', async () => {
    const { first, second, won, lost } = await diffTraces(
      await reader(HAZARDS, 'inorder'),
      await reader(HAZARDS, 'ooo'),
      99,
    );
    expect(sum([...won, ...lost].map(({ change }) => change))).toBe(second.cycles - first.cycles);
  });

  test('compares what two ranges have in common', async () => {
    const part = (first, last) => reader(HAZARDS, 'ooo', { trace: { instructions: { first, last } } });
    const diff = await diffTraces(await part(1, 30), await part(21, 35));
    expect(diff).toMatchObject({ aligned: 10, first: { unaligned: 20 }, second: { unaligned: 5 }, won: [], lost: [] });
    await expect(diffTraces(await part(1, 5), await part(6, 9))).rejects.toThrow('no instruction in common');
  });

  test('stops where the paths part, and refuses another program', async () => {
    const given = (a0) => reader(scenarioOf('nop\nbeqz a0, 1f\nli a1, 1\n1: nop', `{a0: ${a0}}`), 'inorder');
    const diff = await diffTraces(await given(0), await given(1));
    expect(diff).toMatchObject({ aligned: 2, divergence: { number: 3, first: { line: 4 }, second: { line: 3 } } });
    await expect(diffTraces(await given(0), await reader(LOOP, 'inorder'))).rejects.toThrow('different programs');
  });
});
