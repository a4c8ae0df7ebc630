/** Profiles, call stacks and the explanations of comparisons. Expected figures are counted from the programs. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { diffTraces } from '../../../lab/analysis/diff.js';
import { foldTrace } from '../../../lab/analysis/profile/fold-trace.js';
import { lineNamer } from '../../../lab/analysis/profile/names.js';
import { MAX_DEPTH } from '../../../lab/analysis/profile/stacks.js';
import { reportOfTrace } from '../../../lab/analysis/report/from-trace.js';
import { summariseTrace } from '../../../lab/analysis/summary.js';
import { attachAnalyses } from '../../../lab/host/analyses.js';
import { compare, run, sweep } from '../../../lab/host/library.js';
import { prepare, sum } from '../../support/machines.js';
import { scratch } from '../../support/verbs.js';
import { FAMILIES, open, traced } from '../trace/harness.js';

const folder = scratch();

/** `divide` takes most cycles, `add` runs most instructions, and only `walk` touches memory. */
const SOURCE = `.data
table: .zero 2048
.text
main: li s0, 20
  la s1, table
again: call divide
  call add
  call walk
  addi s0, s0, -1
  bnez s0, again
  li a0, 0
  li a7, 93
  ecall
divide: li t0, 1
  .rept 12
  div t0, t0, t0
  .endr
  ret
add: li t1, 10
spin: addi t1, t1, -1
  bnez t1, spin
  ret
walk: lw t2, 0(s1)
  addi s1, s1, 64
  ret`;
const PROGRAM = { source: SOURCE, name: 'three.s' };
const INSTRUCTIONS = { main: 3 + 20 * 8 + 3, divide: 20 * 14, add: 20 * 22, walk: 20 * 3 };

const byName = (rows, key) => Object.fromEntries(rows.map((row) => [row.name, row[key]]));
const total = (rows, of) => rows.reduce((all, row) => all + (of(row) ?? 0), 0);
const textOf = (stacks) => {
  const pieces = [];
  stacks.writeFolded({ write: (bytes) => pieces.push(bytes), close() {} });
  return String(Buffer.concat(pieces));
};
const parse = (folded) =>
  Object.fromEntries([...folded.matchAll(/^(.*) (\d+)$/gm)].map(([, stack, n]) => [stack, Number(n)]));

function expectWhole({ profile: { functions, lines }, cycles, instructions, cycleCauses }) {
  for (const rows of [functions, lines]) {
    expect([total(rows, (row) => row.cycles), total(rows, (row) => row.instructions)]).toEqual([cycles, instructions]);
    expect(rows.map((row) => row.cycles)).toEqual(rows.map((row) => row.cycles).sort((a, b) => b - a));
    for (const cause in cycleCauses) expect(total(rows, ({ causes }) => causes[cause])).toBe(cycleCauses[cause]);
  }
}

describe.each([...FAMILIES, 'vliw', 'ibm360-91', 'rs6000'])('on %s', (machine) => {
  test('a profile divides the run among its functions and lines, and changes nothing', () => {
    const result = run(PROGRAM, { machine, profile: true });
    const { profile, host, ...rest } = result;
    expect({ ...rest, host }).toEqual({ ...run(PROGRAM, { machine }), host });
    expectWhole(result);
    expect(byName(profile.functions, 'instructions')).toEqual(INSTRUCTIONS);
    expect(total(profile.functions, (row) => row.mispredictions)).toBe(result.stats['predictor.mispredictions'] ?? 0);
    expect(profile.lines).toContainEqual(expect.objectContaining({ file: 'three.s', line: 16, instructions: 240 }));
  });

  test('a trace, a report and a comparison give the same figures', async () => {
    let analyses;
    const range = { first: 1, last: 10 };
    const meddle = (simulation) => (analyses = attachAnalyses(simulation, { reportWindow: range, withStacks: true }));
    const { bytes } = await traced(SOURCE, machine, { profile: true, meddle });
    const { result, report } = analyses.finish();
    const { utilisation: _, ...profile } = result.profile;
    expect(report.profile).toEqual(result.profile);
    expect((await summariseTrace(await open(bytes))).profile).toEqual(profile);
    expect((await reportOfTrace([bytes], 'test.pb', range)).report.profile).toEqual(profile);

    const { main, divide, add, walk } = byName(profile.functions, 'cycles');
    const stacks = { main, 'main;divide': divide, 'main;add': add, 'main;walk': walk };
    expect([parse(textOf(analyses.stacks)), parse(textOf(await foldTrace(await open(bytes))))]).toEqual([
      stacks,
      stacks,
    ]);

    const simulation = prepare(SOURCE, machine, { check: false });
    const cheap = attachAnalyses(simulation, { byFunction: true });
    simulation.runThrough();
    const { functions } = cheap.finish();
    if (machine === 'functional') expect(functions).toBeUndefined();
    else expect(byName(functions, 'causes')).toEqual(byName(profile.functions, 'causes'));
  });
});

test('misses go to the function that caused them, and add up to the statistics', () => {
  const { profile, stats } = run(PROGRAM, { machine: 'inorder', profile: true });
  expect(byName(profile.functions, 'misses')).toEqual({ main: 0, divide: 0, add: 0, walk: 20 });
  expect(profile.lines.find(({ line }) => line === 23).cacheMisses).toMatchObject({ l1d: 20 });
  for (const cache of ['l1i', 'l1d', 'l2'])
    expect(total(profile.functions, ({ cacheMisses }) => cacheMisses[cache])).toBe(stats[`${cache}.readMisses`]);
});

test.each([
  { skip: 300 },
  { warmup: 300 },
  { region: 'add' },
  { samplePeriod: 100, sampleLength: 30, warmup: 20 },
  { maxCycles: 900 },
  { maxInstructions: 333 },
])('a profile and its stacks cover what the result does, with %j', (part) => {
  const folded = join(folder, 'part.folded');
  const result = run(PROGRAM, { ...part, profile: true, folded });
  expectWhole(result);
  expect(sum(parse(readFileSync(folded, 'utf8')))).toBe(result.cycles);
  expect(total(result.profile.functions, ({ cacheMisses }) => cacheMisses.l1d)).toBe(result.stats['l1d.readMisses']);
  if (part.region) expect(byName(result.profile.functions, 'instructions')).toEqual({ add: 22 });
});

test('blocks end at branches and before their targets', () => {
  const { blocks } = run(PROGRAM, { profile: true }).profile;
  const shapes = blocks.costliest
    .toSorted((a, b) => a.pc - b.pc)
    .map(({ length, executions }) => `${length}x${executions}`);
  expect(shapes.join(' ')).toBe('3x1 2x20 2x20 2x20 2x20 3x1 14x20 1x20 2x200 1x20 3x20');
  // 20 rounds each have three calls, three returns, ten inner branches and an outer one. The last three instructions end in none.
  const instructions = sum(INSTRUCTIONS);
  expect(blocks).toMatchObject({
    count: 11,
    meanLength: instructions / 362,
    betweenBranches: (instructions - 3) / 340,
  });
});

describe('call stacks', () => {
  const stacksOf = (...lines) => {
    const folded = join(folder, 'calls.folded');
    run({ source: lines.join('\n') }, { machine: 'functional', folded });
    return parse(readFileSync(folded, 'utf8'));
  };
  const EXIT = 'li a7, 93\necall';

  test('a tail call takes the place of its caller', () => {
    expect(stacksOf('main: jal f', EXIT, 'f: tail g', 'g: ret')).toEqual({ main: 3, 'main;f': 2, 'main;g': 1 });
  });

  test('a return past several frames, as by longjmp, unwinds them all', () => {
    const stacks = stacksOf(
      'main: la s0, back\njal f\nnop\nback: jal h',
      EXIT,
      'f: jal g',
      'g: mv ra, s0\nret',
      'h: ret',
    );
    expect(stacks).toEqual({ main: 6, 'main;f': 1, 'main;f;g': 2, 'main;h': 1 });
  });

  test('a deep recursion is cut at the limit, and comes back', () => {
    const recursive =
      'f: addi sp, sp, -4\nsw ra, 0(sp)\naddi a0, a0, -1\nbeqz a0, out\njal f\nout: lw ra, 0(sp)\naddi sp, sp, 4\nret';
    const stacks = stacksOf('main: li a0, 300\njal f', EXIT, recursive);
    expect(stacks).toMatchObject({ main: 4, 'main;f': 8 });
    expect(Math.max(...Object.keys(stacks).map((stack) => stack.split(';').length))).toBe(MAX_DEPTH);
    expect(sum(stacks)).toBe(4 + 300 * 8 - 1);
  });
});

describe('a slower divider', () => {
  const slow = { extends: 'inorder', name: 'slow', units: { div: { latency: 50 } } };
  const fast = { ...slow, name: 'fast', units: { div: { latency: 20 } } };

  test('is found by a diff, in its function and line', async () => {
    const [a, b] = await Promise.all([fast, slow].map(async (machine) => open((await traced(SOURCE, machine)).bytes)));
    const { functions, lines } = await diffTraces(a, b);
    // Each of the eleven later divides of a call waits 30 cycles more for the one before.
    expect(functions[0].name).toBe('divide');
    expect(lines[0].line).toBe(16);
    expect(lines[0].change).toBeGreaterThanOrEqual(20 * 11 * 30);
  });

  test('is named by a comparison, from either side and in the means', () => {
    const { runs, explanations } = compare([PROGRAM, { ...PROGRAM, name: 'copy.s' }], { machines: [fast, slow, fast] });
    const [slower, same, , , mean] = explanations;
    const change = runs[1].cycles - runs[0].cycles;
    expect([sum(slower.causes), total(slower.functions, (row) => row.change)]).toEqual([change, change]);
    const factor = (runs[1].cycles / runs[0].cycles).toFixed(2);
    expect(slower.text).toContain(
      `slow takes ${factor} times as long as fast, with ${change.toLocaleString('en')} more cycles.`,
    );
    expect(slower.text).toMatch(/It spends [\d,]+ more cycles waiting for operands, (nearly )?all in divide\./);
    expect(same.text).toBe('fast-2 is as fast as fast.');
    expect(mean.text).toMatch(/^Over 2 programs, slow takes .* operands, most in three.s \(50%\) and copy.s \(50%\)/);
    const [faster] = compare(PROGRAM, { machines: [slow, fast] }).explanations;
    expect(faster.text).toMatch(
      new RegExp(`^fast is ${factor} times as fast as slow.* fewer cycles waiting for operands`),
    );
  });

  test('is compared for as many instructions when a cycle limit stops both, and not at all if nothing is measured', () => {
    const { runs, explanations } = compare(PROGRAM, { machines: [fast, slow], maxCycles: 3000 });
    expect(explanations[0].text).toMatch(/for as many instructions .*cycle limit/);
    expect(sum(explanations[0].causes) / 3000).toBeCloseTo(runs[0].instructions / runs[1].instructions - 1);
    expect(compare(PROGRAM, { machines: [fast, slow], skip: 1e6 }).explanations[0].text).toContain(
      'nothing was measured',
    );
  });

  test('shows in the profiles that a sweep keeps', async () => {
    const out = join(folder, 'sweep');
    const { runs } = await sweep(PROGRAM, { machines: [fast], vary: ['units.div.latency=50'], profile: true, out });
    const { profile } = run(PROGRAM, { machine: slow, profile: true });
    expect(runs[0].profile).toEqual(profile);
    const [names, cells] = readFileSync(join(out, 'results.csv'), 'utf8')
      .split('\n')
      .map((line) => line.split(','));
    expect(Number(cells[names.indexOf('cyclesIn.divide')])).toBe(profile.functions[0].cycles);
  });
});

test('a line is named with as few folders as tell its file from the others', () => {
  const places = ['/a/x/util.c', '/a/y/util.c', '/a/y/main.c', 'util.c'].map((file) => ({ file, line: 3 }));
  expect(places.map(lineNamer(places))).toEqual(['x/util.c:3', 'y/util.c:3', 'main.c:3', 'util.c:3']);
});
