/**
 * Direction predictors made of one untagged table of counters (McFarling, "Combining Branch Predictors", 1993).
 * Bimodal indexes it by the branch's address; gshare XORs the global history into the top bits of that index, so that
 * a branch has a counter for each way of reaching it. Branches that share an index disturb one another.
 */
import { definePlugin, integer, integerOr, TagbusError, type ValuesOf } from '../../kernel/index.js';
import {
  type Branch,
  Direction,
  type Guess,
  MAX_IN_FLIGHT,
  PREDICTOR,
  type Predictor,
  type Storage,
} from '../contracts/predictor.js';
import { pcShift } from './addressing.js';
import { CounterTable } from './counter-table.js';
import { GlobalHistory } from './global-history.js';

const MAX_INDEX_BITS = 24;

const tableParameters = {
  indexBits: integer({
    default: 14,
    min: 0,
    max: MAX_INDEX_BITS,
    unit: 'bits',
    description: 'Width of the index: the table has 2^indexBits counters',
  }),
  pcShift,
  counterBits: integer({ default: 2, min: 1, max: 8, unit: 'bits', description: 'Width of each saturating counter' }),
  start: integerOr(['weaklyTaken', 'weaklyNotTaken'], {
    default: 'weaklyTaken',
    min: 0,
    max: 255,
    unit: 'counter value',
    description: 'First value of every counter; the upper half of its range predicts taken',
  }),
};

const parameters = {
  ...tableParameters,
  historyBits: integer({
    default: 8,
    min: 0,
    max: MAX_INDEX_BITS,
    unit: 'bits',
    description: 'Length of the global history; at most indexBits',
  }),
};

class CounterPredictor implements Predictor {
  private readonly table: CounterTable;
  private readonly history: GlobalHistory;
  private readonly pcShift: number;
  private readonly historyShift: number;
  private readonly indexMask: number;
  /** By slot. The history has moved on by the time a branch trains, so its index cannot be worked out again. */
  private readonly indices = new Int32Array(MAX_IN_FLIGHT);

  constructor({ indexBits, historyBits, pcShift, counterBits, start }: ValuesOf<typeof parameters>) {
    if (historyBits > indexBits) {
      throw new TagbusError(
        `${historyBits} bits of history do not fit in an index of ${indexBits}. Lower historyBits or raise indexBits.`,
      );
    }
    this.table = new CounterTable(1 << indexBits, counterBits, start);
    this.history = new GlobalHistory(historyBits);
    this.pcShift = pcShift;
    this.historyShift = indexBits - historyBits;
    this.indexMask = (1 << indexBits) - 1;
  }

  predict(branch: Branch, guess: Guess): void {
    const index = ((branch.pc >> this.pcShift) ^ (this.history.value << this.historyShift)) & this.indexMask;
    this.indices[branch.slot] = index;
    guess.direction = this.table.saysTaken(index) ? Direction.Taken : Direction.NotTaken;
  }

  follow(branch: Branch): void {
    this.history.follow(branch);
  }

  undo(branch: Branch): void {
    this.history.undo(branch);
  }

  train(branch: Branch): void {
    const index = this.indices[branch.slot];
    this.table.step(index, branch.taken);
    branch.leansTaken = this.table.saysTaken(index);
  }

  storage(): Storage[] {
    const { entries, counterBits } = this.table;
    return [{ name: 'counters', entries, bitsPerEntry: counterBits, role: 'table' }, ...this.history.storage()];
  }
}

export const bimodal = definePlugin({
  kind: PREDICTOR,
  name: 'bimodal',
  summary: 'Saturating counters indexed by the address of the branch',
  parameters: tableParameters,
  create: (values) => new CounterPredictor({ ...values, historyBits: 0 }),
});

export const gshare = definePlugin({
  kind: PREDICTOR,
  name: 'gshare',
  summary: 'Saturating counters indexed by the address XOR the global history',
  parameters,
  create: (values) => new CounterPredictor(values),
});
