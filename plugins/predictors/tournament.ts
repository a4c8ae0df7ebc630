/**
 * Two direction predictors and a table of two-bit choosers that learns which to believe (McFarling, "Combining Branch
 * Predictors", 1993). A chooser moves only when just one of them is right. The Alpha 21264 is one setting (Kessler,
 * "The Alpha 21264 Microprocessor", 1999).
 */
import {
  choice,
  type Counter,
  definePlugin,
  integer,
  plugin,
  type Statistics,
  TagbusError,
  type ValuesOf,
} from '../../kernel/index.js';
import {
  type Branch,
  BranchKind,
  type Guess,
  MAX_IN_FLIGHT,
  PREDICTOR,
  type Predictor,
  type Storage,
} from '../contracts/index.js';
import { indexWidth, pcShift } from './addressing.js';
import { Automaton } from './automaton.js';
import { Child } from './child.js';
import { CounterTable, directionOf } from './counter-table.js';
import { counterPredictor } from './counters.js';
import { historyPolicy, HistoryUser } from './history-keeper.js';
import { LeftShiftingHistory } from './short-history.js';

const parameters = {
  first: plugin(PREDICTOR, { use: 'bimodal', indexBits: 12 }, 'The predictor that a chooser of 0 or 1 selects'),
  second: plugin(PREDICTOR, { use: 'gshare', indexBits: 13 }, 'The predictor that a chooser of 2 or 3 selects'),
  chooserIndexBits: indexWidth(12, 'the table of choosers'),
  chooserIndex: choice(
    ['address', 'history', 'xor'],
    'address',
    'What picks a chooser: the address, a global history as long as the index, or one XOR the other',
  ),
  chooserStart: integer({ default: 1, min: 0, max: 3, unit: 'state', description: 'First state of every chooser' }),
  train: choice(['both', 'chosen'], 'both', 'Whose tables learn from a branch; histories always do'),
  pcShift,
  ...historyPolicy,
};

class Tournament extends HistoryUser<LeftShiftingHistory> implements Predictor {
  private readonly first: Child;
  private readonly second: Child;
  /** Taken stands for the second predictor. */
  private readonly choosers: CounterTable;
  private readonly pcShift: number;
  private readonly addressMask: number;
  private readonly trainsBoth: boolean;
  // By slot.
  private readonly indices = new Int32Array(MAX_IN_FLIGHT);
  private readonly firstSaid = new Uint8Array(MAX_IN_FLIGHT);
  private readonly secondSaid = new Uint8Array(MAX_IN_FLIGHT);
  private readonly choseSecond = new Uint8Array(MAX_IN_FLIGHT);
  private readonly firstChosen: Counter;
  private readonly secondChosen: Counter;

  constructor(values: ValuesOf<typeof parameters>, statistics: Statistics) {
    const { chooserIndex, chooserIndexBits } = values;
    super(values, () => new LeftShiftingHistory(chooserIndex === 'address' ? 0 : chooserIndexBits));
    this.first = contestant(values.first, 'first');
    this.second = contestant(values.second, 'second');
    this.choosers = new CounterTable(1 << chooserIndexBits, new Automaton(2), values.chooserStart);
    this.pcShift = values.pcShift;
    this.addressMask = chooserIndex === 'history' ? 0 : this.choosers.entries - 1;
    this.trainsBoth = values.train === 'both';
    this.firstChosen = statistics.counter('firstChosen');
    this.secondChosen = statistics.counter('secondChosen');
  }

  /** A predictor with no opinion yields to the other. */
  predict(branch: Branch, guess: Guess): void {
    const { first, second } = this;
    const { slot, pc } = branch;
    const index = ((pc >> this.pcShift) & this.addressMask) ^ this.history.lookUp(branch).at(pc);
    const choosesSecond = this.choosers.saysTaken(index);
    this.indices[slot] = index;
    this.choseSecond[slot] = choosesSecond ? 1 : 0;
    this.firstSaid[slot] = first.ask(branch).direction;
    this.secondSaid[slot] = second.ask(branch).direction;
    (choosesSecond ? first : second).overrule(guess);
    (choosesSecond ? second : first).overrule(guess);
  }

  override follow(branch: Branch): void {
    super.follow(branch);
    this.first.follow(branch);
    this.second.follow(branch);
  }

  override undo(branch: Branch): void {
    super.undo(branch);
    this.first.undo(branch);
    this.second.undo(branch);
  }

  train(branch: Branch): void {
    const { first, second } = this;
    const { slot, leansTaken } = branch;
    const choseSecond = this.choseSecond[slot] === 1;
    (choseSecond ? this.secondChosen : this.firstChosen).value++;
    const other = choseSecond ? first : second;
    if (this.trainsBoth) other.train(branch);
    else other.trainHistory(branch);
    branch.leansTaken = leansTaken;
    (choseSecond ? second : first).train(branch);

    const outcome: number = directionOf(branch.taken);
    const secondWasRight = this.secondSaid[slot] === outcome;
    if (secondWasRight !== (this.firstSaid[slot] === outcome)) this.choosers.step(this.indices[slot], secondWasRight);
    super.trainHistory(branch);
  }

  override trainHistory(branch: Branch): void {
    super.trainHistory(branch);
    this.first.trainHistory(branch);
    this.second.trainHistory(branch);
  }

  storage(): Storage[] {
    return [
      ...this.first.storage(),
      ...this.second.storage(),
      this.choosers.storage('choosers'),
      ...this.historyStorage(),
    ];
  }

  protected historyStorage(): Storage[] {
    return this.history.storage().filter(({ bitsPerEntry }) => bitsPerEntry > 0);
  }
}

function contestant(predictor: Predictor, name: string): Child {
  const child = new Child(predictor, name);
  if (child.kinds & BranchKind.Conditional) return child;
  throw new TagbusError(
    `${name} does not predict conditional branches. Choose a direction predictor, such as bimodal.`,
  );
}

export const tournament = definePlugin({
  kind: PREDICTOR,
  name: 'tournament',
  summary: 'Learns, branch by branch, which of two direction predictors to believe',
  parameters,
  create: (values, _, { statistics }) => new Tournament(values, statistics),
});

/** The choosers' history always equals the global predictor's, and the chip keeps one register for both. */
class SharedHistoryTournament extends Tournament {
  protected override historyStorage(): Storage[] {
    return [];
  }
}

export const alpha21264 = definePlugin({
  kind: PREDICTOR,
  name: 'alpha21264',
  summary: "The Alpha 21264's tournament of a local and a global predictor",
  parameters: { pcShift, ...historyPolicy },
  create(values, _, { statistics }) {
    const indexedByHistory = (bits: number, counterBits: number, historyIndexBits: number): Predictor =>
      counterPredictor({
        ...values,
        indexBits: bits,
        historyBits: bits,
        historyIndexBits,
        counterBits,
        automaton: 'saturating',
        start: 'weaklyTaken',
        validBit: false,
        shift: 'left',
        combine: 'concatenate',
      });
    const [first, second] = [indexedByHistory(10, 3, 10), indexedByHistory(12, 2, 0)];
    return new SharedHistoryTournament(
      { ...values, first, second, chooserIndexBits: 12, chooserIndex: 'history', chooserStart: 1, train: 'both' },
      statistics,
    );
  },
});
