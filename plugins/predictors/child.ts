/** A predictor inside another. It is told only about the kinds that it asks for, and gives its opinions apart. */
import { type Branch, BranchKind, Direction, Guess, type Predictor, type Storage } from '../contracts/index.js';

export class Child {
  readonly kinds: number;
  /** Its answer to the latest `ask`. */
  readonly opinion = new Guess();

  constructor(
    private readonly predictor: Predictor,
    private readonly name: string,
  ) {
    this.kinds = predictor.kinds ?? BranchKind.Conditional;
  }

  ask(branch: Branch): Guess {
    this.opinion.clear();
    if (this.kinds & branch.kind) this.predictor.predict(branch, this.opinion);
    return this.opinion;
  }

  /** Writes over `guess` wherever it had an opinion. */
  overrule(guess: Guess): void {
    const { opinion } = this;
    if (opinion.recognised) guess.recognised = true;
    if (opinion.direction !== Direction.Unknown) guess.direction = opinion.direction;
    if (opinion.hasTarget) {
      guess.hasTarget = true;
      guess.target = opinion.target;
    }
  }

  follow(branch: Branch): void {
    if (this.kinds & branch.kind) this.predictor.follow?.(branch);
  }

  undo(branch: Branch): void {
    if (this.kinds & branch.kind) this.predictor.undo?.(branch);
  }

  train(branch: Branch): void {
    if (this.kinds & branch.kind) this.predictor.train(branch);
  }

  trainHistory(branch: Branch): void {
    if (this.kinds & branch.kind) this.predictor.trainHistory?.(branch);
  }

  storage(): Storage[] {
    return (this.predictor.storage?.() ?? []).map((item) => ({ ...item, name: `${this.name}.${item.name}` }));
  }
}
