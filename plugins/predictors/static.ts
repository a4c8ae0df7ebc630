/** Static prediction: a fixed rule for conditional branches, which learns nothing and takes no storage. */
import { choice, definePlugin } from '../../kernel/index.js';
import { type Branch, Direction, type Guess, PREDICTOR, type Predictor } from '../contracts/predictor.js';

class StaticPredictor implements Predictor {
  constructor(
    private readonly backward: Direction,
    private readonly forward: Direction,
  ) {}

  predict(branch: Branch, guess: Guess): void {
    const offset = (branch.directTarget - branch.pc) | 0;
    guess.direction = offset < 0 ? this.backward : this.forward;
  }

  train(): void {}
}

export const staticPredictor = definePlugin({
  kind: PREDICTOR,
  name: 'static',
  summary: 'Predicts directions by a fixed rule',
  parameters: {
    direction: choice(
      ['never', 'always', 'backward'],
      'never',
      'Which branches are predicted taken: none, all, or those with a negative offset, which close loops',
    ),
  },
  create: ({ direction }) =>
    new StaticPredictor(
      direction === 'never' ? Direction.NotTaken : Direction.Taken,
      direction === 'always' ? Direction.Taken : Direction.NotTaken,
    ),
});
