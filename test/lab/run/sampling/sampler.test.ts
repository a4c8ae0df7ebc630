import { deepStrictEqual } from 'node:assert';
import { describe, expect, test } from 'vitest';
import { definePlugin, Random } from '../../../../kernel/index.js';
import { loadScenario } from '../../../../lab/input/scenario.js';
import { builtInPlugins } from '../../../../lab/machine/built-in-plugins.js';
import { drive } from '../../../../lab/run/drive.js';
import { Estimate, studentQuantile } from '../../../../lab/run/sampling/estimate.js';
import { CORE } from '../../../../plugins/contracts/index.js';
import { functional } from '../../../../plugins/cores/functional/functional.js';
import { IDEAL_MEMORY, prepare, run, scenarioOf, sum, workspace } from '../../../support/machines.js';
import { randomMachine } from '../../../support/random-machines.js';
import { referenceFor } from '../../../support/random-pairs.js';

/** One instruction, then `count` turns of three. */
const loop = (count) => `li t0, ${count}\nloop: addi t1, t1, 1\naddi t0, t0, -1\nbnez t0, loop`;

/** Reads 64 lines over and over, with a branch that only its history predicts: three times taken, once not. */
const SWEEP = `
  .data
  lines: .zero 4096
  .text
  la s0, lines
  li t0, 0
  li s1, 20000
  loop: andi t1, t0, 63
  slli t1, t1, 6
  add t1, t1, s0
  lw t2, 0(t1)
  andi t1, t0, 3
  bnez t1, over
  nop
  over: addi t0, t0, 1
  bne t0, s1, loop`;

const RECURSION = `
  li a0, 2
  jal count
  after: li a0, 5
  jal count
  li a0, 7
  li a7, 93
  ecall
  count: beqz a0, leaf
  addi sp, sp, -16
  sw ra, 0(sp)
  addi a0, a0, -1
  jal count
  lw ra, 0(sp)
  addi sp, sp, 16
  leaf: ret`;

const MACHINES = ['functional', 'inorder', 'ooo', 'scoreboard', 'tomasulo', 'dispatch-stack'];

describe('skip and warm-up', () => {
  test.each(MACHINES)('on %s, what follows a skip takes as long as it would as a program', (preset) => {
    const machine = preset === 'functional' ? preset : { extends: preset, ...IDEAL_MEMORY };
    const rest = 'mul t2, t0, t1\nadd t3, t2, t2\nsub t4, t3, t0';
    const alone = run(scenarioOf(rest, '{t0: 6, t1: 7}'), machine, { timeline: true });
    const skipped = run(`li t0, 6\nli t1, 7\n${rest}`, machine, { skip: 2, timeline: true });
    const timing = ({ cycles, instructions, cycleCauses, timeline, registers }) => [
      [cycles, instructions, cycleCauses, registers.x29],
      timeline.map((row) => ({ ...row, pc: 0 })),
    ];
    expect(timing(skipped)).toEqual(timing(alone));
    expect(skipped.measured).toEqual({ programInstructions: 5, firstInstruction: 3 });
  });

  test('a warm-up takes the cold misses, and a skip does not', () => {
    const limit = { maxInstructions: 4000 };
    expect(run(SWEEP, 'ooo', { skip: 2000, ...limit }).stats['l1d.readMisses']).toBe(64);
    const warmed = run(SWEEP, 'ooo', { warmup: 2000, ...limit });
    expect([warmed.instructions, warmed.stats['l1d.readMisses'], warmed.exit.reason]).toEqual([
      2000,
      0,
      'instructionLimit',
    ]);
    const until = (count) => run(SWEEP, 'ooo', { maxInstructions: count });
    const [first, both] = [until(2000), until(4000)];
    expect(warmed.cycles).toBe(both.cycles - first.cycles);
    expect(warmed.stats['predictor.storageBits']).toBe(both.stats['predictor.storageBits']);
    const [wrong, branches] = ['mispredictions', 'branches'].map(
      (name) => both.stats[`predictor.${name}`] - first.stats[`predictor.${name}`],
    );
    expect(warmed.stats['predictor.accuracy']).toBeCloseTo(1 - wrong / branches, 12);
    expect(warmed.stats['predictor.mispredictionsPerThousand']).toBeCloseTo(wrong / 2, 12);
  });

  test('a program that ends first gives its exit, no figures and a warning', () => {
    const warnings = [];
    const result = run(RECURSION, 'ooo', { skip: 1e6, host: { warn: (text) => warnings.push(text) } });
    expect(result).toMatchObject({ exit: { code: 7 }, cycles: 0, instructions: 0, ipc: 0 });
    expect(warnings).toEqual([expect.stringContaining('Nothing of test was measured')]);
  });

  test('the cycle counter moves during a skip', () => {
    const wait = 'li t1, 500\nwait: rdcycle t0\nbltu t0, t1, wait';
    expect(run(wait, 'ooo', { skip: 1e4, maxInstructions: 2e4 }).exit.reason).toBe('end');
  });

  test('an endless skip can be interrupted', async () => {
    const simulation = prepare('loop: j loop', 'ooo', { skip: 1e15, check: false });
    const controller = new AbortController();
    await drive(simulation, { signal: controller.signal, onProgress: () => controller.abort() });
    expect(simulation.finish().exit.reason).toBe('interrupted');
  });
});

describe('a region', () => {
  test.each(MACHINES)('on %s, it runs from the first entry to the matching return', (machine) => {
    const result = run(RECURSION, machine, { region: 'count', timeline: true });
    // Two levels of eight instructions, and a leaf of two.
    expect([result.instructions, result.timeline.length, result.exit.code]).toEqual([18, 18, 7]);
    expect(result.measured).toEqual({ programInstructions: 2 + 18 + 2 + 42 + 3, firstInstruction: 3, region: 'count' });
  });

  test('a skip chooses a later call, and an end may be named', () => {
    expect(run(RECURSION, 'ooo', { skip: 21, region: 'count' }).instructions).toBe(42);
    expect(run(RECURSION, 'ooo', { region: 'after:leaf' }).instructions).toBe(2 + 5 * 5 + 1);
  });

  test('samples stay inside it, and those of its first instructions are alike on every machine', () => {
    const options = { region: 'loop:done', samplePeriod: 600, sampleLength: 30, warmup: 30 };
    const [one, other] = ['inorder', 'ooo'].map((machine) =>
      run(`${loop(2000)}\ndone: ${loop(2000).replaceAll('loop', 'again')}`, machine, options),
    );
    expect(one.measured.samples.count).toBe(10);
    expect(other.measured.firstInstruction).toBe(one.measured.firstInstruction);
  });
});

describe('sampling', () => {
  const SAMPLES = { samplePeriod: 10_000, sampleLength: 200, warmup: 100 };

  test('caches and predictors are warm in every sample', () => {
    const { stats, measured, ipc } = run(SWEEP, 'ooo', SAMPLES);
    expect(measured.samples.count).toBeGreaterThanOrEqual(16);
    expect([stats['l1d.readMisses'], stats['l1i.readMisses'], stats['predictor.mispredictions']]).toEqual([0, 0, 0]);
    expect(stats['l1d.reads']).toBeGreaterThan(300);
    expect(ipc / run(SWEEP, 'ooo', { warmup: 20_000, maxInstructions: 40_000 }).ipc).toBeCloseTo(1, 1);
  });

  test('the oracle stays in step', () => {
    const source = SWEEP.replace('andi t1, t0, 3', 'mul t1, t0, t0\nmul t1, t1, t0\nandi t1, t1, 256');
    const mispredictions = (predictor) =>
      run(source, { extends: 'ooo', predictor }, { ...SAMPLES, maxInstructions: 60_000 }).stats[
        'predictor.conditional.directionMisses'
      ];
    expect(mispredictions({ use: 'oracle' })).toBe(0);
    expect(mispredictions({})).toBeGreaterThan(0);
  });

  test('random programs on random machines compute the same, however often the core pauses', () => {
    let samples = 0;
    for (let seed = 0; seed < 6; seed++) {
      const { scenario, expected } = referenceFor(seed);
      const random = new Random(seed);
      for (let index = 0; index < 5; index++) {
        const machine = randomMachine(seed * 10 + index);
        const options = { skip: random.below(9), samplePeriod: 40, sampleLength: 5, warmup: random.below(4) };
        const simulation = prepare(scenario, machine, options);
        // These programs are shorter than the gap for which a core is usually paused.
        Object.assign(simulation['sampler'], { drainLength: 0 });
        simulation.runThrough();
        const actual = simulation.finish();
        for (const key of ['exit', 'stdout', 'registers'])
          deepStrictEqual(actual[key], expected[key], `${key} of program ${seed} on ${JSON.stringify(machine)}`);
        expect(actual.measured.programInstructions).toBe(expected.instructions);
        expect(sum(actual.cycleCauses)).toBe(actual.cycles);
        samples += actual.measured.samples.count;
      }
    }
    expect(samples).toBeGreaterThan(100);
  });

  test("Student's quantiles are those of the published tables", () => {
    const published = { 1: 12.706, 4: 2.776, 5: 2.571, 10: 2.228, 30: 2.042, 120: 1.98 };
    for (const [degrees, quantile] of Object.entries(published))
      expect(studentQuantile(Number(degrees))).toBeCloseTo(quantile, 2);
  });

  test('the interval is that of the mean cycles per instruction, inverted', () => {
    const estimate = new Estimate();
    estimate.add(1);
    expect(estimate.ipcInterval()).toBeUndefined();
    [2, 3, 4, 5].forEach((sample) => estimate.add(sample));
    // The mean is 3 and the variance 2.5, so the margin is 2.776 √(2.5 / 5) = 1.963.
    expect(estimate.ipcInterval()).toEqual([expect.closeTo(1 / 4.963, 3), expect.closeTo(1 / 1.037, 3)]);
  });
});

describe('sampling a stream that is short of bandwidth', () => {
  const stream = 'li a0, 0x20000000\n loop: lw t0, 0(a0)\n add t1, t1, t0\n addi a0, a0, 64\n j loop';
  const options = { maxInstructions: 60_000, check: false };
  const machine = (distance) => ({
    extends: 'ooo',
    memory: { bytesPerCycle: 4 },
    caches: { l2: { prefetcher: { use: 'stride', degree: 2, distance } } },
  });

  test.each([
    [64, 4000],
    [4, 15_000],
  ])('with a prefetcher %i lines ahead gives an interval that holds the whole run', (distance, samplePeriod) => {
    const whole = run(stream, machine(distance), options);
    const { ipc, measured } = run(stream, machine(distance), { ...options, samplePeriod, warmup: 200 });
    const [low, high] = measured.samples.ipcInterval;
    expect([low < whole.ipc, whole.ipc < high]).toEqual([true, true]);
    expect(ipc / whole.ipc).toBeCloseTo(1, 1);
    // Four instructions take a line, and the bus takes 16 cycles over it.
    expect(ipc).toBeLessThan((1.005 * 4) / 16);
    expect(measured.samples.longWarmups).toBe(measured.samples.count);
  });

  test('a program that stays in its caches needs a long warm-up only at first', () => {
    expect(run(SWEEP, machine(4), { samplePeriod: 20_000 }).measured.samples.longWarmups).toBe(1);
  });
});

test('samples that agree do not make the interval a point', () => {
  const intervalOf = (count) => {
    const estimate = new Estimate();
    for (let sample = 0; sample < count; sample++) estimate.add(1);
    return estimate.ipcInterval();
  };
  expect(intervalOf(10)).toEqual([1 / 1.1, 1 / 0.9]);
  expect(intervalOf(1000)).toEqual([1 / 1.01, 1 / 0.99]);
});

describe('refusals', () => {
  test.each([
    [{ region: 'cuont' }, /no symbol "cuont". Did you mean count/],
    [{ region: 'count:' }, /SYMBOL or START:END/],
    [{ sampleLength: 0 }, /at least one instruction/],
    [{ samplePeriod: 1500 }, /do not fit in a period of 1500/],
    [{ skip: -1 }, /whole numbers/],
    [{ skip: 10, maxInstructions: 10 }, /counts from the start/],
    [{ sample: true, timeline: true }, /consecutive instructions/],
    [{ region: 'count', maxCycles: 5 }, /unbroken count of cycles/],
  ])('%j', (options, message) => {
    expect(() => run(RECURSION, 'ooo', options)).toThrow(message);
  });

  test('a core that cannot pause', () => {
    const registry = builtInPlugins();
    const create = (...given) => Object.assign(functional.create(...given), { handover: undefined });
    registry.add(definePlugin({ ...functional, kind: CORE, name: 'whole', create }));
    expect(() => run(RECURSION, { core: { use: 'whole' } }, { registry, skip: 1 })).toThrow(/only run a program whole/);
  });
});

test('an observer that looks at every cycle neither stops warming nor changes the result', () => {
  const options = { maxInstructions: 3000, samplePeriod: 500, sampleLength: 50, warmup: 20 };
  const slowMemory = { extends: 'ooo', memory: { latencyCycles: 2000 } };
  const [plain, watched] = [slowMemory, { ...slowMemory, observers: { occupancy: {} } }].map((machine) =>
    run(loadScenario('towers', workspace), machine, options),
  );
  expect(watched).toMatchObject({ cycles: plain.cycles, measured: plain.measured, stats: plain.stats });
});
