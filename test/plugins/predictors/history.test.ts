import { describe, expect, it } from 'vitest';
import { Random } from '../../../kernel/index.js';
import { Branch } from '../../../plugins/contracts/index.js';
import { keepHistory } from '../../../plugins/predictors/history-keeper.js';
import { LongHistory } from '../../../plugins/predictors/long-history.js';
import { LeftShiftingHistory } from '../../../plugins/predictors/short-history.js';

const branchIn = (slot, taken) => Object.assign(new Branch(slot), { taken });

describe('a history keeper', () => {
  // Three taken branches are fetched. The first trains, the second turns out not taken, and the third is discarded.
  it.each([
    ['speculative', 'exact', 0b111, 0b10],
    ['speculative', 'none', 0b111, 0b111],
    ['speculative', 'committedCopy', 0b111, 0b10],
    ['atTrain', 'exact', 0, 0b1],
  ])('that is %s with the repair %s holds %i, and after a misprediction %i', (history, repair, before, after) => {
    const keeper = keepHistory({ history, repair }, () => new LeftShiftingHistory(8));
    const value = () => keeper.lookUp(new Branch(9)).at(0);
    const [first, second, third] = [0, 1, 2].map((slot) => branchIn(slot, true));
    for (const branch of [first, second, third]) keeper.follow(branch);
    expect(value()).toBe(before);
    keeper.train(first);
    for (const branch of [third, second]) keeper.undo(branch);
    keeper.follow(branchIn(1, false));
    expect(value()).toBe(after);
  });

  it.each([
    ['exact', 1],
    ['committedCopy', 0],
  ])('under the repair %s keeps %i of an older branch that has not trained', (repair, kept) => {
    const keeper = keepHistory({ history: 'speculative', repair }, () => new LeftShiftingHistory(8));
    for (const slot of [0, 1]) keeper.follow(branchIn(slot, true));
    keeper.undo(branchIn(1, true));
    expect(keeper.lookUp(new Branch(2)).at(0)).toBe(kept);
  });
});

it('a long history keeps its folds equal to the XOR of its outcomes', () => {
  const folds = [1, 5, 32, 33, 64, 130].flatMap((length) => [1, 8, 11].map((width) => ({ length, width })));
  const history = new LongHistory(130, folds);
  const random = new Random(1);
  const outcomes = [];
  for (let step = 0; step < 300; step++) {
    outcomes.unshift(random.below(2));
    history.shift(branchIn(0, outcomes[0] === 1));
    const foldAfresh = ({ length, width }) =>
      outcomes.slice(0, length).reduce((fold, bit, age) => fold ^ (bit << (age % width)), 0);
    expect(folds.map((_, fold) => history.folded(fold))).toEqual(folds.map(foldAfresh));
  }
});
