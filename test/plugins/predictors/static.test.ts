import { expect, it } from 'vitest';
import { Direction } from '../../../plugins/contracts/index.js';
import { buildPredictor, letter } from './harness.js';

const { Taken, NotTaken } = Direction;

it.each([
  [undefined, NotTaken, NotTaken],
  ['always', Taken, Taken],
  ['backward', Taken, NotTaken],
])('static prediction with direction %s holds across the sign boundary', (direction, backward, forward) => {
  const { predict } = buildPredictor({ use: 'static', direction });
  const [low, high] = [0x7ffffff0, 0x80000010 | 0];
  expect(predict({ pc: high, directTarget: low }).guess.direction).toBe(backward);
  expect(predict({ pc: low, directTarget: high }).guess.direction).toBe(forward);
});

it.each([
  ['always', 'TNT'],
  ['noOpinion', 'TN-'],
])('hints outrank the rule %s', (direction, expected) => {
  const { predict } = buildPredictor({ use: 'static', direction, taken: [0x80000000], notTaken: [8] });
  expect([0x80000000 | 0, 8, 12].map((pc) => letter(predict({ pc }))).join('')).toBe(expected);
});

it('refuses contradictory hints', () => {
  expect(() => buildPredictor({ use: 'static', taken: [8], notTaken: [8] })).toThrow(/both taken and notTaken/);
});
