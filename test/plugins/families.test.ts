/** The families differ in their discipline and width alone. Each kernel here meets one part of their common platform. */
import { describe, expect, test } from 'vitest';
import { compare } from '../../lab/host/index.js';
import { IDEAL_MEMORY, run } from '../support/machines.js';

const SCALAR = ['inorder', 'scoreboard', 'tomasulo'];
const UNSPECULATIVE = [...SCALAR, 'dispatch-stack'];

const loop = (body, iterations) => `
      .bss
      .balign 64
  big: .zero 65536
      .text
      la s1, big
      li t1, 1
      li s2, ${iterations}
  loop:
      ${body}
      addi s2, s2, -1
      bnez s2, loop`;

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');

/** In the steady state. */
function cyclesPerIteration(body, machine, set = []) {
  const [short, long] = [32, 64].map((iterations) => run(loop(body, iterations), machine, { set }).cycles);
  return (long - short) / 32;
}

describe('stores that miss', () => {
  const fill = loop('sw s2, 0(s1)\n addi s1, s1, 64', 1000);

  // The data cache has 8 miss registers, and each is held for the 110 cycles of the second level and memory.
  test.each([...UNSPECULATIVE, 'hsp', 'ooo'])('are limited by the cache alone on %s', (machine) => {
    const ratio = run(fill, machine).cycles / ((1000 * 110) / 8);
    expect(ratio).toBeGreaterThan(0.95);
    expect(ratio).toBeLessThan(1.05);
  });

  test('hold their places in the core with storeWrite: execute', () => {
    const cycles = (machine) => run(fill, machine, { set: ['core.storeWrite=execute'] }).cycles;
    // Two store units, four store stations, and a stack in which the next store's address waits for this store to leave.
    expect(cycles('scoreboard')).toBeGreaterThan((1000 * 110) / 2);
    expect(cycles('tomasulo')).toBeGreaterThan((1000 * 110) / 4);
    expect(cycles('dispatch-stack')).toBeGreaterThan(1000 * 110);
  });

  test.each(['inorder', 'ooo'])('take the same time on %s under the name buffered', (machine) => {
    expect(run(fill, machine, { set: ['core.storeWrite=buffered'] }).cycles).toBe(run(fill, machine).cycles);
  });
});

test.each([...UNSPECULATIVE, 'ooo'])('%s overlaps as many load misses as the cache allows', (machine) => {
  const loads = `${lines(8, (index) => `lw a${index}, ${64 * index}(s1)`)}\n addi s1, s1, 512`;
  expect(cyclesPerIteration(loads, machine) / 110).toBeLessThan(1.1);
});

test.each([...UNSPECULATIVE, 'ooo'])('a misprediction costs %s three cycles', (machine) => {
  const jumps = (count) => lines(count, () => 'bnez t1, 1f\n nop\n1:');
  const [few, more] = [2, 4].map((count) => cyclesPerIteration(jumps(count), machine, ['predictor=null', 'btb=null']));
  expect((more - few) / 2).toBe(1 + 3);
});

describe.each(SCALAR)('%s', (machine) => {
  test.each([
    ['mul', (index) => `mul a${index % 8}, t1, t1`],
    ['fadd', (index) => `fadd.d f${index % 8}, f8, f9`],
    ['fmul', (index) => `fmul.d f${index % 8}, f8, f9`],
    ['lw', (index) => `lw a${index % 8}, 0(s1)`],
    ['sw', () => 'sw t1, 0(s1)'],
    ['beqz', () => 'beqz t1, loop'],
  ])('starts an independent %s every cycle', (_, line) => {
    const [few, more] = [8, 16].map((count) => cyclesPerIteration(lines(count, line), machine));
    expect(more - few).toBeCloseTo(8, 0);
  });
});

describe('a dispatch stack that waits behind a branch', () => {
  const share = (body, cause) => {
    const { cycleCauses, cycles } = run(loop(body, 100), { extends: 'dispatch-stack', ...IDEAL_MEMORY });
    return cycleCauses[cause] / cycles;
  };

  test('blames the name dependence that holds the branch', () => {
    // The loop's counter cannot be written until the divide that reads it has completed.
    expect(share('div t0, s2, t1', 'nameDependence')).toBeGreaterThan(0.8);
  });

  test('blames the branch if it awaits only true operands', () => {
    expect(share('div s2, s2, t1', 'branch')).toBeGreaterThan(0.8);
  });
});

test.each([
  ['queens', 'scoreboard', 'older writer (WAW)'],
  ['interpreter', 'scoreboard', 'older writer (WAW)'],
  ['livermore-03', 'dispatch-stack', 'older reader (WAR)'],
])('compare gives the discipline as the first reason why %s is slower on %s', (program, machine, wait) => {
  const part = { skip: 20_000, warmup: 3000, maxInstructions: 26_000 };
  const [{ speedUp, text }] = compare(program, { machines: ['inorder', machine], ...part }).explanations;
  expect(speedUp).toBeLessThan(1);
  expect(text.split('. ')[1]).toContain(wait);
});
