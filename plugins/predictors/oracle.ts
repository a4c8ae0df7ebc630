/**
 * Perfect prediction, for measuring what branches cost. It asks a reference that runs ahead of the machine, and so
 * knows nothing about a wrong path, which another predictor may have led fetch down.
 */
import { definePlugin } from '../../kernel/index.js';
import {
  ANY_BRANCH,
  type Branch,
  Direction,
  type Guess,
  type Oracle,
  ORACLE,
  type Predictor,
  PREDICTOR,
} from '../contracts/index.js';

class OraclePredictor implements Predictor {
  readonly kinds = ANY_BRANCH;

  constructor(private readonly reference: Oracle) {}

  predict(branch: Branch, guess: Guess): void {
    const future = this.reference.foresee(branch.slot);
    if (future === undefined) return;
    guess.recognised = true;
    guess.direction = future.taken ? Direction.Taken : Direction.NotTaken;
    if (future.taken) {
      guess.hasTarget = true;
      guess.target = future.nextPc;
    }
  }

  train(): void {}
}

export const oracle = definePlugin({
  kind: PREDICTOR,
  name: 'oracle',
  summary: 'Knows the direction and target of every branch on the true path',
  needs: { reference: ORACLE },
  create: (_, { reference }) => new OraclePredictor(reference),
});
