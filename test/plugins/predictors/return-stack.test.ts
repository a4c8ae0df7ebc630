import { describe, expect, it } from 'vitest';
import { BranchKind, Guess } from '../../../plugins/contracts/index.js';
import { buildPredictor } from './harness.js';

const call = (fallThrough, kind = BranchKind.Direct) => ({ kind, isCall: true, fallThrough });
const RETURN = { kind: BranchKind.Return };

function returns({ fetch }, count) {
  return Array.from({ length: count }, () => fetch(RETURN).guess).map((guess) => guess.hasTarget && guess.target);
}

describe('returnStack', () => {
  it('gives a target, and only to returns', () => {
    const { predictor, fetch } = buildPredictor('returnStack');
    expect(predictor.kinds).toBe(BranchKind.Direct | BranchKind.Indirect | BranchKind.Return);
    fetch(call(10));
    expect(fetch(call(20, BranchKind.Indirect)).guess).toEqual(new Guess());
    expect(fetch({ kind: BranchKind.Indirect }).guess).toEqual(new Guess());
    expect(fetch(RETURN).guess).toEqual({ ...new Guess(), hasTarget: true, target: 20 });
  });

  it('loses the oldest address on overflow, and has no opinion when empty', () => {
    const stack = buildPredictor({ use: 'returnStack', entries: 3 });
    for (const address of [10, 20, 30, 40]) stack.fetch(call(address));
    expect(returns(stack, 5)).toEqual([40, 30, 20, false, false]);
    stack.fetch(call(50));
    expect(returns(stack, 2)).toEqual([50, false]);
  });

  it('pops before it pushes for a return that is also a call', () => {
    const stack = buildPredictor('returnStack');
    for (const address of [10, 20]) stack.fetch(call(address));
    expect(stack.fetch(call(30, BranchKind.Return)).guess.target).toBe(20);
    expect(returns(stack, 3)).toEqual([30, 10, false]);
  });

  it('recovers the addresses that a wrong path overwrote', () => {
    const stack = buildPredictor({ use: 'returnStack', entries: 2 });
    for (const address of [10, 20]) stack.fetch(call(address));
    const wrongPath = [RETURN, call(30), call(40), call(50, BranchKind.Return)].map(stack.fetch);
    for (const { branch } of wrongPath.reverse()) stack.predictor.undo(branch);
    expect(returns(stack, 3)).toEqual([20, 10, false]);
  });

  const WRONG_PATHS = [[call(90)], [RETURN, call(90)], [RETURN, RETURN, call(90), call(91)]];

  it.each([
    ['exact', [30, 20], [30, 20], [30, 20]],
    ['pointerAndTop', [30, 20], [30, 20], [30, 90]],
    ['pointer', [30, 20], [90, 20], [91, 90]],
    ['none', [90, 30], [90, 20], [91, 90]],
  ])('under the repair %s is left by ever deeper wrong paths with %j, %j and %j', (repair, ...expected) => {
    const tops = WRONG_PATHS.map((wrongPath) => {
      const stack = buildPredictor({ use: 'returnStack', repair });
      for (const address of [10, 20, 30]) stack.fetch(call(address));
      for (const { branch } of wrongPath.map(stack.fetch).reverse()) stack.predictor.undo(branch);
      return returns(stack, 2);
    });
    expect(tops).toEqual(expected);
  });

  it.each(['exact', 'pointerAndTop', 'pointer', 'none'])(
    'under the repair %s pushes a corrected call once',
    (repair) => {
      const stack = buildPredictor({ use: 'returnStack', repair });
      const { branch } = stack.fetch(call(10, BranchKind.Indirect));
      stack.predictor.undo(branch);
      stack.predictor.follow(branch);
      expect(returns(stack, 2)).toEqual([10, false]);
    },
  );
});
