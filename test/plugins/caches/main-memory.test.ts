import { describe, expect, it } from 'vitest';
import { Access } from '../../../plugins/contracts/index.js';
import { buildHierarchy, reads } from './harness.js';

const { Fetch, Read, Write } = Access;
const memory = (parameters) => buildHierarchy([], parameters);
const oneACycle = (...kinds) => kinds.map((kind, cycle) => [cycle, 0, kind]);

describe('fixed', () => {
  it('answers overlapping accesses in 100 cycles each', () => {
    expect(memory({}).run(oneACycle(Read, Fetch, Write))).toEqual([100, 101, 102]);
  });

  it('adds the transfer, rounded up, and makes transfers take turns', () => {
    const { run, counts } = memory({ latencyCycles: 10, bytesPerCycle: 8 });
    const accesses = [
      [0, 0, Write, 64],
      [1, 64, Read, 64],
      [50, 0, Read, 4],
    ];
    expect(run(accesses)).toEqual([18, 26, 61]);
    expect(counts('memory')).toMatchObject({ busWaitCycles: 7, bankWaitCycles: 0 });
  });

  it('delays only an access whose bank is busy', () => {
    const { run, counts } = memory({ latencyCycles: 5, banks: 3, bankBusyCycles: 10, interleaveBytes: 8 });
    expect(run(reads({ 0: 0, 1: 8, 2: 24, 3: 16, 4: 4, 11: 32 }))).toEqual([5, 6, 15, 8, 25, 16]);
    expect(counts('memory').bankWaitCycles).toBe(8 + 16);
  });

  it.each([
    [1, 4 * 15 + 1],
    [2, 2 * 15 + 2],
    [4, 15 + 4],
  ])('reads four words over a one-word bus from %i banks in %i cycles', (banks, cycles) => {
    const { run } = memory({ latencyCycles: 15, bankBusyCycles: 15, bytesPerCycle: 4, interleaveBytes: 4, banks });
    expect(run([[0, 0, Read, 16]])).toEqual([cycles]);
  });
});

it('scripted delays the listed data reads, and nothing else', () => {
  const { run } = memory({ use: 'scripted', extraCycles: [7, 0, 20] });
  expect(run(oneACycle(Fetch, Read, Write, Read, Read, Read))).toEqual([0, 8, 2, 3, 24, 5]);
});

it('periodic delivers a read in the first later cycle of its phase, and takes a write at once', () => {
  const { run } = memory({ use: 'periodic', period: 8, phase: 1 });
  expect(run([...reads({ 0: 0, 20: 0, 24: 0, 25: 0 }), [26, 0, Write]])).toEqual([1, 25, 25, 33, 26]);
});

it.each([
  [{ latencyCycles: 100_001 }, /memory.latencyCycles.*0 to 100000/],
  [{ use: 'scripted', extraCycles: 7 }, /memory.extraCycles must be a list/],
  [{ use: 'scripted', extraCycles: [1, -1] }, /memory.extraCycles.*must be a list/],
  [{ use: 'periodic', period: 4, phase: 4 }, /phase is 4, but must be less than period/],
])('refuses %j', (parameters, message) => {
  expect(() => memory(parameters)).toThrow(message);
});
