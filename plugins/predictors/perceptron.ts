/**
 * The perceptron predictor (Jiménez and Lin, "Dynamic Branch Prediction with Perceptrons", 2001). A branch has a signed
 * weight for each bit of the global history, which learns how strongly the two agree, and the weights vote. Its size
 * grows only linearly with the history, but it cannot learn a function such as XOR that no single bit hints at. The
 * time that the sum takes is not modelled here: place the predictor at a later stage of the front end.
 */
import { definePlugin, integer, optionalInteger, type ValuesOf } from '../../kernel/index.js';
import { type Branch, type Guess, MAX_IN_FLIGHT, type Predictor, PREDICTOR, type Storage } from '../contracts/index.js';
import { pcShift } from './addressing.js';
import { directionOf } from './counter-table.js';
import { historyPolicy, HistoryUser } from './history-keeper.js';
import { LongHistory, MAX_HISTORY_BITS, wordsFor } from './long-history.js';

const parameters = {
  entries: integer({ default: 256, min: 1, max: 1 << 16, unit: 'perceptrons', description: 'Rows of weights' }),
  historyBits: integer({
    default: 24,
    min: 1,
    max: MAX_HISTORY_BITS,
    unit: 'bits',
    description: 'Length of the global history; a row has a weight for each bit, and one for bias',
  }),
  weightBits: integer({ default: 8, min: 2, max: 16, unit: 'bits', description: 'Width of each signed weight' }),
  threshold: optionalInteger({
    min: 0,
    max: 1 << 24,
    description:
      'A right guess still trains if its sum is no further from 0 than this; by default 1.93 × historyBits + 14',
  }),
  pcShift,
  ...historyPolicy,
};

class Perceptron extends HistoryUser<LongHistory> implements Predictor {
  private readonly entries: number;
  private readonly historyBits: number;
  private readonly weightBits: number;
  private readonly threshold: number;
  private readonly pcShift: number;
  private readonly words: number;
  /** Each row is the bias, then a weight for each outcome from the newest back. */
  private readonly weights: Int16Array;
  // By slot: the history that a branch was predicted with, and the sum that it gave.
  private readonly inputs: Int32Array;
  private readonly sums = new Int32Array(MAX_IN_FLIGHT);

  constructor(values: ValuesOf<typeof parameters>) {
    const { entries, historyBits } = values;
    super(values, () => new LongHistory(historyBits));
    this.entries = entries;
    this.historyBits = historyBits;
    this.weightBits = values.weightBits;
    this.threshold = values.threshold ?? ((193 * historyBits + 1400) / 100) | 0;
    this.pcShift = values.pcShift;
    this.words = wordsFor(historyBits);
    this.weights = new Int16Array(entries * (historyBits + 1));
    this.inputs = new Int32Array(this.words * MAX_IN_FLIGHT);
  }

  predict(branch: Branch, guess: Guess): void {
    const history = this.history.lookUp(branch);
    for (let word = 0; word < this.words; word++) this.inputs[branch.slot * this.words + word] = history.word(word);
    const sum = this.sum(branch);
    this.sums[branch.slot] = sum;
    guess.direction = directionOf(sum >= 0);
  }

  train(branch: Branch): void {
    const sum = this.sums[branch.slot];
    if (sum >= 0 !== branch.taken || Math.abs(sum) <= this.threshold) {
      const row = this.rowOf(branch);
      const outcome = branch.taken ? 1 : -1;
      this.adjust(row, outcome);
      for (let age = 0; age < this.historyBits; age++)
        this.adjust(row + 1 + age, outcome * this.input(branch.slot, age));
      branch.leansTaken = this.sum(branch) >= 0;
    }
    this.trainHistory(branch);
  }

  storage(): Storage[] {
    const weights: Storage = {
      name: 'weights',
      entries: this.weights.length,
      bitsPerEntry: this.weightBits,
      role: 'table',
    };
    return [weights, ...this.history.storage()];
  }

  private rowOf(branch: Branch): number {
    return (((branch.pc >>> this.pcShift) & 0x7fffffff) % this.entries) * (this.historyBits + 1);
  }

  /** 1 for an earlier branch that was taken, and −1 for one that was not. */
  private input(slot: number, age: number): number {
    return 2 * ((this.inputs[slot * this.words + (age >> 5)] >> (age & 31)) & 1) - 1;
  }

  private sum(branch: Branch): number {
    const row = this.rowOf(branch);
    let sum = this.weights[row];
    // An ordinary product of 0 and −1 would be −0, which is a double.
    for (let age = 0; age < this.historyBits; age++)
      sum += Math.imul(this.weights[row + 1 + age], this.input(branch.slot, age));
    return sum;
  }

  private adjust(weight: number, step: number): void {
    const limit = 1 << (this.weightBits - 1);
    const value = this.weights[weight] + step;
    if (value >= -limit && value < limit) this.weights[weight] = value;
  }
}

export const perceptron = definePlugin({
  kind: PREDICTOR,
  name: 'perceptron',
  summary: 'Sums learnt weights, one for each bit of a long global history',
  parameters,
  create: (values) => new Perceptron(values),
});
