/**
 * `tagbus replay` against the validation runs of ECE 463/563 (North Carolina State University) and CDA 5106 (University
 * of Central Florida).
 */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { tagbus } from '../external/command.js';
import { scratchFolder } from '../external/tools.js';
import { referenceData } from './data.js';

const folder = scratchFolder();

async function replay(trace, machine) {
  const file = join(folder, 'machine.json');
  writeFileSync(file, JSON.stringify(machine));
  const { status, stdout, stderr } = await tagbus('replay', trace, '-m', file, '--json');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout).stats;
}

const published = (name) => referenceData('traces', `${name}.txt.gz`);
const bimodal = (indexBits) => ({ use: 'bimodal', indexBits });
const gshare = (indexBits, historyBits) => ({ use: 'gshare', indexBits, historyBits });

describe('the branches of gcc', () => {
  const hybrid = { use: 'tournament', chooserIndexBits: 8, chooserStart: 1, train: 'chosen' };
  const gate = { use: 'btb', sets: 128, ways: 4, allocate: 'all' };

  it.each([
    [bimodal(6), 623_425, {}],
    [bimodal(12), 249_344, {}],
    [gshare(9, 3), 433_345, {}],
    [gshare(14, 8), 186_773, {}],
    [{ ...hybrid, first: bimodal(5), second: gshare(14, 10) }, 207_922, {}],
    [{ use: 'local', historyIndexBits: 9, historyBits: 11 }, 331_225, {}],
    [{ use: 'chain', gate, children: [bimodal(7)] }, 534_580, { 'predictor.gate.hits': 1_676_684 }],
    // This count is not published: it comes from an independent model.
    ['perceptron', 191_051, {}],
  ])('%j mispredicts %i', async (predictor, mispredictions, others) => {
    expect(await replay(published('branch-gcc'), { predictor })).toMatchObject({
      'predictor.branches': 2_000_000,
      'predictor.conditional.taken': 992_465,
      'predictor.mispredictions': mispredictions,
      ...others,
    });
  });

  it('the gate itself misses 150,122 taken branches, which leaves 384,458 to the predictor behind it', async () => {
    const stats = await replay(published('branch-gcc'), { predictor: { use: 'chain', gate, children: ['oracle'] } });
    expect(stats['predictor.mispredictions']).toBe(150_122);
  });
});

describe('the memory traces', () => {
  const cache = (lineBytes, sizeBytes, ways, options = {}) => ({ lineBytes, sizeBytes, ways, ...options });
  const ACCESSES = { gcc: [63_640, 36_360], perl: [70_107, 29_893] };
  const L2 = {
    'l2.reads': 9622,
    'l2.readMisses': 5313,
    'l2.writes': 4942,
    'l2.writeMisses': 151,
    'l2.writebacks': 2978,
  };

  it.each([
    ['gcc', cache(16, 16384, 1), null, [2138, 4579, 3939, 10_656], {}],
    ['gcc', cache(16, 1024, 2), null, [8322, 7680, 8696, 24_698], {}],
    ['gcc', cache(32, 2048, 4), cache(32, 4096, 8), [5170, 4452, 4942, 8442], L2],
    ['perl', cache(32, 4096, 4, { write: 'through' }), null, [4739, 6850, 0, 34_632], {}],
    ['perl', cache(32, 1024, 8, { victimBytes: 256 }), null, [14_002, 4835, 6735, 25_572], { 'l1d.swaps': 4060 }],
  ])('%s through %j and %j', async (program, l1d, l2, counts, others) => {
    const stats = await replay(published(`mem-${program}`), { caches: { l1d, l2 } });
    const figures = ['reads', 'writes', 'readMisses', 'writeMisses', 'writebacks'].map((name) => stats[`l1d.${name}`]);
    expect([...figures, stats['memory.reads'] + stats['memory.writes']]).toEqual([...ACCESSES[program], ...counts]);
    expect(stats).toMatchObject(others);
  });
});

it('prints a summary', async () => {
  const { stdout } = await tagbus('replay', published('branch-gcc'), '--set', 'predictor={use: bimodal, indexBits: 6}');
  expect(stdout).toMatch(/^mispredictions +623,425 +31\.2%$/m);
  const summary = await tagbus(
    'replay',
    published('mem-gcc'),
    '--set=caches.l1d={sizeBytes: 1024, ways: 2, lineBytes: 16}',
  );
  expect(summary.stdout).toMatch(/^l1d +63,640 +8,322 +36,360 +7,680 +8,696 +16\.0%$/m);
});
