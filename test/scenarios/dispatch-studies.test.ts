/** The studies of dispatch show what their sources found. Each is cut short, inside its main loop. */
import { expect, it } from 'vitest';
import { figuresOf } from '../support/studies.js';

const isFalling = (numbers) => numbers.every((number, index) => index === 0 || number < numbers[index - 1]);

it("Viana's policies rank as they do in the thesis", () => {
  expect(Object.values(figuresOf('dispatch-policies', 40_000))).toSatisfy(isFalling);
});

it("each of Silva's caches spares more than the last, and twice the width needs about twice the comparisons", () => {
  const each = figuresOf('dependence-caches', 60_000, ({ stats }) => stats['core.detector.perInstruction']);
  expect([each['DE-8'], each['CS-8'], each['CI-8'], each['CA-8']]).toSatisfy(isFalling);
  expect([each['DE-16'], each['CS-16'], each['CI-16'], each['CA-16']]).toSatisfy(isFalling);
  expect(each['DE-16'] / each['DE-8']).toBeCloseTo(15 / 7, 1);
});

it('selective dispatch makes better use of its comparators than fewer stations do', () => {
  const cycles = figuresOf('selective-dispatch', 60_000);
  expect(cycles.selective).toBeLessThan(cycles['fewer-stations']);
});

it('48 registers taken late perform like 64 taken early', () => {
  const cycles = figuresOf('late-allocation', 60_000);
  expect(cycles['late-16'] / cycles['early-32']).toBeCloseTo(1, 1);
  expect(cycles['early-16']).toBeGreaterThan(cycles['late-16']);
});

it('the restricted-dataflow core gains from rows up to the size of the preset', () => {
  const cycles = figuresOf('restricted-dataflow', 60_000);
  expect([cycles['rows-8'], cycles['rows-16'], cycles.rdf]).toSatisfy(isFalling);
});

it('assuming that loads hit gains more than false issues lose', () => {
  const cycles = figuresOf('centralized-window', 60_000);
  expect(cycles['await-data'] - cycles['assume-hit']).toBeGreaterThan(
    Math.abs(cycles['assume-hit'] - cycles['exact-wakeup']),
  );
});
