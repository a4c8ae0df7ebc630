import { describe, expect, it } from 'vitest';
import { Direction, Guess } from '../../../plugins/contracts/predictor.js';
import { buildPredictor } from './harness.js';

const jump = (pc, target = 0x900) => ({ pc, taken: true, target });

describe('btb', () => {
  it('has no opinion until a branch is taken, and then gives its last target', () => {
    const { execute } = buildPredictor('btb');
    expect(execute({ pc: 0, taken: false }).guess).toEqual(new Guess());
    expect(execute(jump(0, 0x40)).guess).toEqual(new Guess());
    const hit = { recognised: true, direction: Direction.Taken, hasTarget: true };
    expect(execute(jump(0, 0x80)).guess).toEqual({ ...hit, target: 0x40 });
    expect(execute({ pc: 0, taken: false, target: 4 }).guess).toEqual({ ...hit, target: 0x80 });
    expect(execute(jump(0)).guess).toEqual({ ...hit, target: 0x80 });
  });

  it('can enter branches that were not taken', () => {
    const { execute, predict } = buildPredictor({ use: 'btb', allocate: 'all' });
    execute({ pc: 8, taken: false, directTarget: 0x40 });
    expect(predict({ pc: 8 }).guess).toMatchObject({ recognised: true, target: 0x40 });
  });

  it('tells apart two compressed branches in one word, and addresses that differ only in the top bit', () => {
    const { execute, predict } = buildPredictor('btb');
    const addresses = [0x100, 0x102, 0x80000100 | 0];
    for (const [index, pc] of addresses.entries()) expect(execute(jump(pc, 2 * index)).guess.recognised).toBe(false);
    expect(addresses.map((pc) => predict({ pc }).guess.target)).toEqual([0, 2, 4]);
  });

  it('evicts the entry of its set that trained longest ago', () => {
    const { execute, predict, statistics } = buildPredictor({ use: 'btb', sets: 2, ways: 2 });
    for (const pc of [4, 0, 8, 0]) execute(jump(pc));
    predict({ pc: 8 });
    execute(jump(16));
    expect([0, 4, 8, 16].filter((pc) => predict({ pc }).guess.recognised)).toEqual([0, 4, 16]);
    expect(statistics()).toEqual({ 'predictor.hits': 1, 'predictor.misses': 4, 'predictor.evictions': 1 });
  });

  it('makes one entry for a branch that misses twice while in flight', () => {
    const { predictor, execute, fetch, statistics } = buildPredictor({ use: 'btb', sets: 1, ways: 2 });
    execute(jump(0));
    for (const { branch } of [fetch(jump(4)), fetch(jump(4))]) predictor.train(branch);
    expect(statistics()).toEqual({ 'predictor.hits': 0, 'predictor.misses': 3, 'predictor.evictions': 0 });
  });

  it('stores a valid bit, a tag, a target and a rank for each entry', () => {
    expect(buildPredictor({ use: 'btb', sets: 128, ways: 4 }).bits()).toBe(512 * (1 + 23 + 30 + 2));
  });
});
