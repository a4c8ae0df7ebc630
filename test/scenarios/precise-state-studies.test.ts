/** The studies of precise state show what their sources found. Each is cut short, inside its main loop. */
import { expect, it } from 'vitest';
import { figuresOf } from '../support/studies.js';

it("Smith and Pleszkun's schemes are cheap only with a buffer that can be read", () => {
  const { imprecise, inOrderCompletion, noBypass, ...readable } = figuresOf('precise-state', 40_000);
  expect(Math.min(inOrderCompletion, noBypass) / imprecise).toBeGreaterThan(1.05);
  expect(Math.max(...Object.values(readable)) / imprecise).toBeLessThan(1.03);
});

it("Hsing's machine gains nothing from more than 32 entries", () => {
  const cycles = figuresOf('reorder-buffer-size', 60_000);
  expect(cycles['hsing-sequential'] / cycles['4 entries']).toBeGreaterThan(2);
  expect(cycles['4 entries'] / cycles['32 entries']).toBeGreaterThan(1.1);
  expect(cycles['32 entries'] / cycles['128 entries']).toBeCloseTo(1, 2);
});
