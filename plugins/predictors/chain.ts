/**
 * Predictors in order of priority: the first with an opinion on the direction gives it, and likewise for the target.
 * All of them learn from every branch. A gate, usually a target buffer, stands for a front end that does not know a
 * branch when it misses there: the children then neither see it nor learn from it.
 */
import { definePlugin, optionalPlugin, pluginList, TagbusError } from '../../kernel/index.js';
import {
  type Branch,
  Direction,
  type Guess,
  MAX_IN_FLIGHT,
  type Predictor,
  PREDICTOR,
  type Storage,
} from '../contracts/index.js';
import { Child } from './child.js';

class Chain implements Predictor {
  readonly kinds: number;
  private readonly children: readonly Child[];
  /** By slot: the child that gave the direction, or the number of children if none did. */
  private readonly providers = new Int32Array(MAX_IN_FLIGHT);

  constructor(children: readonly Predictor[]) {
    this.children = children.map((child, index) => new Child(child, `children.${index}`));
    this.kinds = this.children.reduce((kinds, child) => kinds | child.kinds, 0);
  }

  predict(branch: Branch, guess: Guess): void {
    const { children } = this;
    let provider = children.length;
    for (let index = children.length - 1; index >= 0; index--) {
      if (children[index].ask(branch).direction !== Direction.Unknown) provider = index;
      children[index].overrule(guess);
    }
    this.providers[branch.slot] = provider;
  }

  follow(branch: Branch): void {
    for (const child of this.children) child.follow(branch);
  }

  undo(branch: Branch): void {
    for (const child of this.children) child.undo(branch);
  }

  /** The children after the provider see which way it leans, and do not change that. */
  train(branch: Branch): void {
    for (let index = 0; index < this.children.length; index++) {
      const { leansTaken } = branch;
      this.children[index].train(branch);
      if (index > this.providers[branch.slot]) branch.leansTaken = leansTaken;
    }
  }

  trainHistory(branch: Branch): void {
    for (const child of this.children) child.trainHistory(branch);
  }

  storage(): Storage[] {
    return this.children.flatMap((child) => child.storage());
  }
}

/** The gate's own opinions stand where no child has one. */
class GatedChain implements Predictor {
  readonly kinds: number;
  /** By slot. */
  private readonly hasPassed = new Uint8Array(MAX_IN_FLIGHT);

  constructor(
    private readonly gate: Child,
    private readonly chain: Chain,
  ) {
    this.kinds = gate.kinds;
  }

  predict(branch: Branch, guess: Guess): void {
    const passes = this.gate.ask(branch).recognised;
    this.hasPassed[branch.slot] = passes ? 1 : 0;
    this.gate.overrule(guess);
    if (passes) this.chain.predict(branch, guess);
  }

  follow(branch: Branch): void {
    this.gate.follow(branch);
    if (this.hasPassed[branch.slot] === 1) this.chain.follow(branch);
  }

  undo(branch: Branch): void {
    if (this.hasPassed[branch.slot] === 1) this.chain.undo(branch);
    this.gate.undo(branch);
  }

  train(branch: Branch): void {
    if (this.hasPassed[branch.slot] === 1) this.chain.train(branch);
    this.gate.train(branch);
  }

  trainHistory(branch: Branch): void {
    if (this.hasPassed[branch.slot] === 1) this.chain.trainHistory(branch);
    this.gate.trainHistory(branch);
  }

  storage(): Storage[] {
    return [...this.gate.storage(), ...this.chain.storage()];
  }
}

export const chain = definePlugin({
  kind: PREDICTOR,
  name: 'chain',
  summary: 'Asks several predictors in turn, and takes the first opinion',
  parameters: {
    children: pluginList(
      PREDICTOR,
      [
        { use: 'bimodal', indexBits: 10, validBit: true },
        { use: 'static', direction: 'backward' },
      ],
      'The predictors, from the highest priority down',
    ),
    gate: optionalPlugin(
      PREDICTOR,
      'A predictor, such as btb, that must recognise a branch before the children see it',
    ),
  },
  create({ children, gate }) {
    if (children.length === 0) throw new TagbusError('it has no children. List at least one predictor under children.');
    return gate === undefined ? new Chain(children) : new GatedChain(new Child(gate, 'gate'), new Chain(children));
  },
});
