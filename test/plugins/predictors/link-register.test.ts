import { describe, expect, it } from 'vitest';
import { BranchKind, Direction, Guess } from '../../../plugins/contracts/index.js';
import { buildPredictor } from './harness.js';

const returnAt = (pc) => ({ pc, kind: BranchKind.Return, taken: true, target: 0x900 });

describe('linkRegister', () => {
  it('gives the present x1, without its lowest bit', () => {
    const { predictor, values, execute } = buildPredictor('linkRegister');
    expect(predictor.kinds).toBe(BranchKind.Return);
    values.signed[1] = 0x80000041n;
    expect(execute(returnAt(0)).guess).toEqual({ ...new Guess(), hasTarget: true, target: 0x80000040 | 0 });
  });

  it('with a table, recognises the returns in it and has no opinion on others', () => {
    const { values, execute, bits, statistics } = buildPredictor({ use: 'linkRegister', entries: 2 });
    values.signed[1] = 0x40n;
    const [miss, hit] = [new Guess(), { recognised: true, direction: Direction.Taken, hasTarget: true, target: 0x40 }];
    expect([0, 4, 0, 8, 0].map((pc) => execute(returnAt(pc)).guess)).toEqual([miss, miss, hit, miss, miss]);
    expect(statistics()).toEqual({ 'predictor.hits': 1, 'predictor.misses': 4, 'predictor.evictions': 2 });
    expect(bits()).toBe(2 * (1 + 29));
  });
});
