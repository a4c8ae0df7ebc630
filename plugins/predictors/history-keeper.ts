/**
 * When a history takes in a branch, and what becomes of it after a wrong path (Skadron, Martonosi and Clark,
 * "Speculative Updates of Local and Global Branch History: A Quantitative Analysis", 2000). The policies here serve
 * every shape of history: global, local, folded or of targets.
 */
import { choice, type ValuesOf } from '../../kernel/index.js';
import { type Branch, MAX_IN_FLIGHT, type Storage } from '../contracts/index.js';

export const historyPolicy = {
  history: choice(
    ['speculative', 'atTrain'],
    'speculative',
    'When a branch enters the history: as fetch follows it, or only when it trains, which needs no repair',
  ),
  repair: choice(
    ['exact', 'committedCopy', 'none'],
    'exact',
    'How a speculative history recovers from a wrong path: from a checkpoint for each branch, from a second ' +
      'history that only trained branches enter, or not at all',
  ),
};

export type HistoryPolicy = ValuesOf<typeof historyPolicy>;

export interface History {
  readonly registers: number;
  readonly bitsPerRegister: number;
  shift(branch: Branch): void;
  /** Keeps, under the branch's slot, what `shift` is about to change. */
  save(branch: Branch): void;
  restore(branch: Branch): void;
  /** Takes from a history of the same shape the register that this branch uses. */
  copy(source: this, branch: Branch): void;
}

/** A predictor passes each of its calls on to its keeper. This one is the simplest: only trained branches count. */
export class HistoryKeeper<H extends History> {
  constructor(protected readonly current: H) {}

  /** The history to predict this branch with. */
  lookUp(_branch: Branch): H {
    return this.current;
  }

  follow(_branch: Branch): void {}

  undo(_branch: Branch): void {}

  train(branch: Branch): void {
    this.current.shift(branch);
  }

  storage(): Storage[] {
    const { registers, bitsPerRegister } = this.current;
    // Published budgets count local histories among the tables.
    const role = registers > 1 ? 'table' : 'history';
    return [{ name: 'history', entries: registers, bitsPerEntry: bitsPerRegister, role }];
  }
}

/** Each branch in flight keeps the register that it found. */
class Checkpointed<H extends History> extends HistoryKeeper<H> {
  override follow(branch: Branch): void {
    this.current.save(branch);
    this.current.shift(branch);
  }

  override undo(branch: Branch): void {
    this.current.restore(branch);
  }

  override train(): void {}

  override storage(): Storage[] {
    const bitsPerEntry = this.current.bitsPerRegister;
    return [...super.storage(), { name: 'historyCheckpoint', entries: 1, bitsPerEntry, role: 'repair' }];
  }
}

/** The first path that fetch took stays in the history, right or wrong. */
class Unrepaired<H extends History> extends HistoryKeeper<H> {
  private readonly hasEntered = new Uint8Array(MAX_IN_FLIGHT);

  override lookUp(branch: Branch): H {
    this.hasEntered[branch.slot] = 0;
    return this.current;
  }

  override follow(branch: Branch): void {
    if (this.hasEntered[branch.slot] === 0) this.current.shift(branch);
    this.hasEntered[branch.slot] = 1;
  }

  override train(): void {}
}

/** Repair copies the history of the trained branches, and so loses any older branch that has yet to train. */
class CopiedFromCommitted<H extends History> extends HistoryKeeper<H> {
  private readonly hasTrained = new Uint8Array(MAX_IN_FLIGHT);

  constructor(
    current: H,
    private readonly committed: H,
  ) {
    super(current);
  }

  override lookUp(branch: Branch): H {
    this.hasTrained[branch.slot] = 0;
    return this.current;
  }

  /** A branch that trained before it was corrected came back with the copy, and must not enter twice. */
  override follow(branch: Branch): void {
    if (this.hasTrained[branch.slot] === 0) this.current.shift(branch);
  }

  override undo(branch: Branch): void {
    this.current.copy(this.committed, branch);
  }

  override train(branch: Branch): void {
    this.hasTrained[branch.slot] = 1;
    this.committed.shift(branch);
  }

  override storage(): Storage[] {
    const [history] = super.storage();
    return [history, { ...history, name: 'committedHistory' }];
  }
}

export function keepHistory<H extends History>(policy: HistoryPolicy, make: () => H): HistoryKeeper<H> {
  if (policy.history === 'atTrain') return new HistoryKeeper(make());
  if (policy.repair === 'committedCopy') return new CopiedFromCommitted(make(), make());
  return policy.repair === 'exact' ? new Checkpointed(make()) : new Unrepaired(make());
}

/** The part of a predictor that only passes calls on to its keeper. */
export abstract class HistoryUser<H extends History> {
  protected readonly history: HistoryKeeper<H>;

  constructor(policy: HistoryPolicy, make: () => H) {
    this.history = keepHistory(policy, make);
  }

  follow(branch: Branch): void {
    this.history.follow(branch);
  }

  undo(branch: Branch): void {
    this.history.undo(branch);
  }

  trainHistory(branch: Branch): void {
    this.history.train(branch);
  }
}
