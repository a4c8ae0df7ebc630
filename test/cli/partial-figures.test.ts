/** A figure that covers only part of a run, or a failed one, says so, and enters no mean or ranking unannounced. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { describeWindow } from '../../lab/analysis/coverage.js';
import { compare, sweep } from '../../lab/host/library.js';
import { commandLineIn } from '../support/command-line.js';
import { scratch } from '../support/verbs.js';

const folder = scratch();
const tagbus = commandLineIn(folder);

const loop = (rounds, then = '') => `li a0, ${rounds}\nl: addi a0, a0, -1\nbnez a0, l\n${then}`;
const SOURCES = {
  'short.s': loop(200),
  'long.s': loop(2000),
  'other.s': loop(1000, 'nop\n'.repeat(200)),
  'faults.s': loop(900, '.word 0'),
  'usage.s': loop(700, 'li a0, 2\nli a7, 93\necall'),
};
for (const [name, source] of Object.entries(SOURCES)) writeFileSync(join(folder, name), source);
const inputs = (...names) => names.map((name) => ({ name, source: SOURCES[name] }));
const machines = ['inorder', 'ooo'];

describe('means', () => {
  test.each([
    ['short.s', 'had nothing measured'],
    ['faults.s', 'ended with a fault'],
    ['usage.s', 'exited with code 2'],
  ])('leave out %s, which %s', (name, reason) => {
    const { runs, means, notes } = compare(inputs(name, 'long.s'), { machines, skip: 1000 });
    expect(means[1]).toMatchObject({ programs: 1, speedUp: expect.closeTo(runs[2].cycles / runs[3].cycles) });
    expect(notes).toEqual([
      expect.stringContaining(`${name} is left out of the means: ${reason}`),
      'long.s is in the means: only instructions 1,001 to 4,001 of 4,001.',
    ]);
  });

  test('say once what many programs have in common', () => {
    const { notes } = compare(inputs(...Array(5).fill('long.s')), { machines: ['inorder'], maxInstructions: 50 });
    expect(notes).toEqual(['The figures and means cover only instructions 1 to 50 of each program.']);
  });

  test('are not given if no program has figures', () => {
    const { means, notes } = compare(inputs('short.s', 'faults.s'), { machines, skip: 1000 });
    expect([means, notes[0]]).toEqual([undefined, expect.stringContaining('There are no means')]);
  });

  test('take exit codes for answers if no program exits with 0, and say so', () => {
    const { means, notes } = compare(inputs('usage.s', 'usage.s'), { machines });
    expect([means[0].programs, notes[0]]).toEqual([2, 'usage.s is in the means: exited with code 2.']);
  });
});

describe.concurrent('the command line', () => {
  const PARTS = 'compare short.s long.s -m inorder,ooo --skip 1000 --max-instructions 3000';
  const CUT = 'instructions 1,001 to 3,000 of the 3,000 that ran before the instruction limit';

  test('marks them in a table, and gives no speed-up for nothing', async () => {
    const { stdout } = await tagbus(PARTS);
    expect(stdout).toMatch(
      /on 1 of 2 programs.*short\.s \(left out\) +- +-\nlong\.s \(see below\) +1\.00 +([\d.]+)\ngeometric mean +1\.00 +\1\n/s,
    );
    expect(stdout.replaceAll('\n', ' ')).toContain(`long.s is in the means: only ${CUT}.`);
  });

  test('marks them in CSV', async () => {
    const [names, empty, , cut] = (await tagbus(`${PARTS} --csv`)).stdout.split('\n');
    const cell = (row, name) => row.split(',')[names.split(',').indexOf(name)];
    expect(['ipc', 'speedUp', 'caveat'].map((name) => cell(empty, name))).toEqual(['', '', 'had nothing measured']);
    expect(cut).toContain(`"only ${CUT}"`);
  });

  test('marks them in what is made from a trace', async () => {
    await tagbus('run long.s --skip 1000 --max-instructions 3000 --trace part.pb');
    expect((await tagbus('trace summary part.pb')).stdout).toContain(`The figures cover only ${CUT}.`);
    expect((await tagbus('trace diff part.pb part.pb')).stdout).toContain(`part.pb: only ${CUT}.`);
    expect((await tagbus('trace export part.pb -f folded')).stderr).toContain(CUT);
  });

  test('says how --window counts after --skip', async () => {
    const { stderr } = await tagbus('run long.s --skip 3000 --window 3001-3100 --html window.html');
    expect(stderr).toContain("only 1,001 were. For the program's instructions 3,001 to 3,100, give --window 1-100.");
  });

  test('ranks no point of a program that only fails', async () => {
    const { stdout } = await tagbus('sweep usage.s --vary core.issueWidth=1,2 --jobs 1 --out usage');
    expect(stdout).toContain('Not ranked, because usage.s exited with code 2: 2 of its 2 points.');
    expect(stdout).not.toContain('best');
    expect(readFileSync(join(folder, 'usage/results.csv'), 'utf8')).toMatch(
      /,caveat\n(.*,false,.*,exited with code 2\n){2}$/,
    );
  });
});

test("a sweep's mean names the programs that it lacks, and those that it has a part of", async () => {
  const out = join(folder, 'mixed');
  const all = inputs('usage.s', 'faults.s', 'long.s', 'other.s');
  const { runs, notes } = await sweep(all, { maxInstructions: 3000, jobs: 1, out });
  expect(runs.map(({ best, caveat }) => [best, caveat])).toEqual([
    [false, 'exited with code 2'],
    [false, 'ended with a fault'],
    [true, 'only the 3,000 instructions that ran before the instruction limit'],
    [true, undefined],
  ]);
  expect(notes).toHaveLength(3);
  expect(readFileSync(join(out, 'results.html'), 'utf8')).toContain('geometric mean of 2 of the 4 programs');
});

test('a diagram says which instructions of the program it holds, or why it has none', () => {
  const exit = { reason: 'exit', code: 0 };
  const window = { first: 1, last: 50 };
  const skipped = { exit, instructions: 20, measured: { programInstructions: 120, firstInstruction: 101 } };
  expect(describeWindow(skipped, window)).toBe(
    'Instructions 1 to 20 of 20 measured, which are 101 to 120 of the program.',
  );
  const none = { exit, instructions: 0, measured: { programInstructions: 120 } };
  expect(describeWindow(none, window)).toBe('None of the 120 instructions was measured.');
  expect(describeWindow({ exit, instructions: 20 }, { first: 30, last: 50 })).toBe(
    'The run ended before instruction 30.',
  );
});
