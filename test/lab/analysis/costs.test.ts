import { describe, expect, test } from 'vitest';
import { formatDiff, formatSummary } from '../../../cli/print/trace.js';
import { diffTraces } from '../../../lab/analysis/diff.js';
import { summariseTrace } from '../../../lab/analysis/summary.js';
import { randomProgram } from '../../../lab/testing/random-program.js';
import { CYCLE_CAUSES } from '../../../plugins/contracts/waits.js';
import { IDEAL_MEMORY, scenarioOf, sum } from '../../support/machines.js';
import { randomMachine } from '../../support/random-machines.js';
import { FAMILIES, HAZARDS, LOOP, open, OWN_RULE, read, traced } from '../trace/harness.js';

const reader = async (scenario, machine, options) => open((await traced(scenario, machine, options)).bytes);
const summaryOf = async (...run) => summariseTrace(await reader(...run));

describe("the cycles charged to instructions are the core's own, less those after the last has entered", () => {
  async function expectAgreement(seed, machine) {
    const { source, xlen } = randomProgram(seed);
    const { bytes, result } = await traced(scenarioOf(source, '{}', xlen), machine);
    const summary = await summariseTrace(await open(bytes));
    const { header, retired } = await read(bytes);
    const { cycles, cycle } = retired.at(-1);
    if (OWN_RULE.includes(result.machine.config.core.use)) return;
    if (header.stages.some(({ name }) => name === 'allocate') || machine === 'functional')
      expect(sum(summary.chargedCauses)).toBe((cycles.allocate ?? cycle) - header.firstCycle + 1);
    expect(summary).toMatchObject({ cycles: result.cycles, cycleCauses: result.cycleCauses, part: undefined });
    expect(summary.chargedCauses.useful).toBe(result.cycleCauses.useful);
    for (const cause of CYCLE_CAUSES)
      expect(summary.chargedCauses[cause] ?? 0).toBeLessThanOrEqual(result.cycleCauses[cause]);
  }
  test.each(FAMILIES)('on %s', (machine) => expectAgreement(3, machine));
  test.each([1, 3, 5, 6, 7, 8])('on random machine %i', (seed) => expectAgreement(seed, randomMachine(seed)));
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
    expect(formatSummary(summary)).toMatch(/Costliest branches\n.*\n0x\w+ +loop\+12 +bne x11, x0, \w+ +12 +3 /);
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
