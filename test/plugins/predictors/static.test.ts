import { expect, it } from 'vitest';
import { Direction } from '../../../plugins/contracts/predictor.js';
import { buildPredictor } from './harness.js';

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
