/** The studies that set our figures beside published ones, and the part of a program that a study measures. */
import { describe, expect, it } from 'vitest';
import { compare, run } from '../../lab/host/index.js';

const study = (keys) => ({
  name: 'study.json',
  source: JSON.stringify({
    source: 'li t0, 100\n loop: addi t0, t0, -1\n bnez t0, loop',
    machines: ['inorder', 'ooo'],
    ...keys,
  }),
});

const speedUpsOf = ({ means }) => Object.fromEntries(means.map(({ machine, speedUp }) => [machine, speedUp]));

describe("a study's measure", () => {
  const warm = study({ measure: { warmup: 50, maxInstructions: 150 }, publishedSpeedUps: { ooo: 2, absent: 3 } });

  it('is what a comparison measures, as the options would', () => {
    const { runs, published } = compare(warm);
    const cycles = ['inorder', 'ooo'].map((machine) => run(warm, { machine, warmup: 50, maxInstructions: 150 }).cycles);
    expect(runs.map((each) => [each.instructions, each.cycles])).toEqual(cycles.map((count) => [100, count]));
    expect(published).toEqual([
      { figure: 'speedUp', machine: 'ooo', ours: expect.closeTo(cycles[0] / cycles[1], 9), published: 2 },
      { figure: 'speedUp', machine: 'absent', published: 3 },
    ]);
  });

  it.each([
    [{ warmup: 0 }, 201],
    [{ maxInstructions: 20 }, 20],
  ])('gives way to %j, and the published figures go with it', (options, instructions) => {
    const { runs, published } = compare(warm, options);
    expect([runs[0].instructions, published]).toEqual([instructions, undefined]);
  });

  it.each([
    [{ warmup: -1 }, /measure.warmup must be 0 or more/],
    [{ warmUp: 1 }, /may have skip, warmup and maxInstructions/],
    [{ warmup: 9, maxInstructions: 9 }, /above its skip and warmup/],
  ])('%j is refused', (measure, message) => {
    expect(() => compare(study({ measure }))).toThrow(message);
  });
});

it("Gold's counts are met exactly", () => {
  const { published } = compare('prediction-gold', { check: true });
  expect(published).toHaveLength(12);
  expect(published.filter((figure) => figure.ours !== figure.published)).toEqual([]);
});

it("Ray's predictors rank as in the thesis", () => {
  const { backward, table, hybrid } = speedUpsOf(compare('prediction-ray', { skip: 60_000, maxInstructions: 61_500 }));
  expect([1 < backward, backward < table, table <= 1.005 * hybrid]).toEqual([true, true, true]);
});

it("Hsing's target buffers gain from size and from associativity", () => {
  const { runs } = compare('prediction-hsing', { skip: 40_000, maxInstructions: 42_000 });
  const accuracy = Object.fromEntries(runs.map(({ machine, stats }) => [machine.name, stats['predictor.accuracy']]));
  expect(accuracy['direct-4']).toBeLessThan(accuracy['full-4']);
  expect(accuracy['direct-4']).toBeLessThan(accuracy['direct-16']);
  expect(accuracy['direct-512']).toBeCloseTo(accuracy['full-64'], 2);
});

// The paper's finding is that with slow units most of the gain comes from reordering, and not from width.
it('on EBUS the dispatch stack is within 15% of Table V, and far ahead of the CRAY-1 mode', () => {
  const cores = { U: { inOrder: true, serial: true }, C: { inOrder: true }, '1P': {}, '2P': { issueWidth: 2 } };
  const machines = Object.entries(cores).map(([name, core]) => ({
    name,
    extends: 'ds-ebus',
    core: { issueWidth: 1, ...core },
  }));
  const ours = speedUpsOf(compare('dispatch-stack-ebus', { machines, skip: 20_000, maxInstructions: 20_600 }));
  for (const [mode, published] of Object.entries({ C: 1.3, '1P': 2.13, '2P': 2.53 }))
    expect(Math.abs(ours[mode] / published - 1), mode).toBeLessThan(0.15);
});
