import { expect, it } from 'vitest';
import { ANY_BRANCH, Direction, Guess } from '../../../plugins/contracts/index.js';
import { buildPredictor } from './harness.js';

it('the oracle tells the future of each slot, and nothing on a wrong path', () => {
  const futures = [
    { taken: true, nextPc: 0x80 },
    { taken: false, nextPc: 0x84 },
  ];
  const { predictor, predict } = buildPredictor('oracle', (slot) => futures[slot]);
  expect(predictor.kinds).toBe(ANY_BRANCH);
  expect(predict({}).guess).toEqual({ direction: Direction.Taken, hasTarget: true, target: 0x80, recognised: true });
  expect(predict({}).guess).toMatchObject({ direction: Direction.NotTaken, hasTarget: false, recognised: true });
  expect(predict({}).guess).toEqual(new Guess());
});
