import { describe, expect, it } from 'vitest';
import { BranchKind } from '../../../plugins/contracts/index.js';
import { buildPredictor } from './harness.js';

const jump = (target, pc = 0) => ({ pc, kind: BranchKind.Indirect, taken: true, target });
const targetOf = ({ guess }) => guess.hasTarget && guess.target;

describe('indirect', () => {
  const CYCLE = [0x104, 0x108, 0x104, 0x10c];

  it.each([
    [4, CYCLE],
    [1, [0x104, 0x10c, 0x104, 0x108]],
    [0, [0x10c, 0x104, 0x108, 0x104]],
  ])('with a path of %i targets guesses %j for a jump that goes round four', (pathLength, expected) => {
    const { execute } = buildPredictor({ use: 'indirect', pathLength });
    const rounds = [0, 1, 2].map(() => CYCLE.map((target) => targetOf(execute(jump(target)))));
    expect(rounds[2]).toEqual(expected);
  });

  it('has no opinion about another jump with the same index', () => {
    const { execute, statistics } = buildPredictor({ use: 'indirect', entries: 2, pathLength: 0 });
    expect([0, 0, 8].map((pc) => targetOf(execute(jump(0x40, pc))))).toEqual([false, 0x40, false]);
    expect(statistics()).toEqual({ 'predictor.hits': 1, 'predictor.misses': 2, 'predictor.evictions': 1 });
  });

  it('stores tagged targets and a path, which must fit in a word', () => {
    expect(buildPredictor('indirect').bits()).toBe(512 * (1 + 16 + 30) + 16);
    expect(() => buildPredictor({ use: 'indirect', pathLength: 9 })).toThrow(/Lower pathLength/);
  });
});
