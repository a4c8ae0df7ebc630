import { describe, expect, it } from 'vitest';
import { ANY_BRANCH, BranchKind, Direction, Guess } from '../../../plugins/contracts/index.js';
import { buildPredictor, guesses } from './harness.js';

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

  it('stores partial tags and counters', () => {
    expect(buildPredictor({ use: 'btb', sets: 16, ways: 1, tagBits: 5, counterBits: 2 }).bits()).toBe(
      16 * (1 + 5 + 30 + 2),
    );
  });

  it('asks to be told only about the kinds that it holds', () => {
    const { predictor } = buildPredictor({ use: 'btb', kinds: ['direct', 'return'] });
    expect(predictor.kinds).toBe(BranchKind.Direct | BranchKind.Return);
    expect(() => buildPredictor({ use: 'btb', kinds: [] })).toThrow(/one or more of conditional/);
  });

  it('with partial tags mistakes any instruction for a branch, but enters only its own kinds', () => {
    const { predictor, execute, predict } = buildPredictor({ use: 'btb', sets: 2, tagBits: 1, kinds: ['conditional'] });
    expect(predictor.kinds).toBe(ANY_BRANCH | BranchKind.NotBranch);
    execute(jump(0));
    execute({ ...jump(4), kind: BranchKind.Direct });
    const hits = [0, 2, 4, 8, 12, 16].filter((pc) => predict({ pc, kind: BranchKind.NotBranch }).guess.recognised);
    expect(hits).toEqual([0, 2, 16]);
  });

  it.each([
    [{ counterBits: 2 }, 'TNNTT', '-TNNN'],
    [{ counterBits: 2 }, 'NTN', '-NT'],
    [{ counterBits: 1 }, 'TTNT', '-TTN'],
    [{ automaton: 'jump', newEntry: 'strong' }, 'TNNTTN', '-TTNNT'],
  ])('with %j meets the outcomes %s with the guesses %s', (parameters, outcomes, expected) => {
    expect(guesses(buildPredictor({ use: 'btb', allocate: 'all', ...parameters }), outcomes)).toBe(expected);
  });

  it.each([
    [false, [8, 12], 1],
    [true, [0, 8, 12], 0],
  ])('holds only likely branches, and with fillHoles %s keeps %j', (fillHoles, kept, evictions) => {
    const { execute, predict, statistics } = buildPredictor({
      use: 'btb',
      sets: 1,
      ways: 3,
      allocate: 'likely',
      replacement: 'fifo',
      fillHoles,
    });
    for (const pc of [0, 4, 8]) execute(jump(pc));
    execute({ ...jump(4), leansTaken: false });
    execute({ ...jump(16), leansTaken: false });
    execute({ pc: 12, taken: false, leansTaken: true, directTarget: 0x40 });
    expect([0, 4, 8, 12, 16].filter((pc) => predict({ pc }).guess.recognised)).toEqual(kept);
    expect(predict({ pc: 12 }).guess.target).toBe(0x40);
    expect(statistics()['predictor.evictions']).toBe(evictions);
  });
});
