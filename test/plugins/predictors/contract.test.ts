import { describe, expect, it } from 'vitest';
import { Random } from '../../../kernel/index.js';
import { BranchKind } from '../../../plugins/contracts/instruction.js';
import { predictorPlugins } from '../../../plugins/predictors/index.js';
import { buildPredictor } from './harness.js';

const { Conditional, Direct, Indirect, Return } = BranchKind;

describe.each([...predictorPlugins.map(({ name }) => name), { use: 'returnStack', entries: 3 }])('%j', (selection) => {
  it('guesses the same whether or not wrong paths were followed and undone', () => {
    const [clean, disturbed] = [buildPredictor(selection), buildPredictor(selection)];
    const kinds = [Conditional, Direct, Indirect, Return].filter((k) => k & (clean.predictor.kinds ?? Conditional));
    const random = new Random(1);
    const anyBranch = () => {
      const kind = kinds[random.below(kinds.length)];
      const isCall = kind !== Conditional && random.below(3) === 0;
      const taken = kind !== Conditional || random.below(2) === 0;
      return { pc: 4 * random.below(16), kind, isCall, taken, target: 4 * random.below(16) };
    };
    for (let step = 0; step < 1000; step++) {
      const wrongPath = Array.from({ length: random.below(12) }, () => disturbed.fetch(anyBranch()).branch);
      for (const branch of wrongPath.reverse()) disturbed.predictor.undo?.(branch);
      const branch = anyBranch();
      expect(disturbed.execute(branch).guess).toEqual(clean.execute(branch).guess);
    }
    expect(disturbed.statistics()).toEqual(clean.statistics());
  });
});
