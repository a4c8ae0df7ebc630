/**
 * Direction predictors made of one untagged table of counters (McFarling, "Combining Branch Predictors", 1993). They
 * differ in the index: the branch's address alone, or that joined with a history, so that a branch has a counter for
 * each way of reaching it. Branches that share an index disturb one another. `counters` has every choice, and the
 * other plugins here are its well-known settings.
 */
import {
  choice,
  definePlugin,
  flag,
  integer,
  optionalInteger,
  TagbusError,
  type ValuesOf,
} from '../../kernel/index.js';
import {
  type Branch,
  type Guess,
  type Inspection,
  MAX_IN_FLIGHT,
  type Predictor,
  PREDICTOR,
  type Storage,
} from '../contracts/index.js';
import { indexWidth, MAX_INDEX_BITS, pcShift } from './addressing.js';
import { automaton, Automaton, startState } from './automaton.js';
import { CounterTable, ValidatedCounterTable } from './counter-table.js';
import { type HistoryKeeper, historyPolicy, keepHistory } from './history-keeper.js';
import { LeftShiftingHistory, RightShiftingHistory, type ShortHistory } from './short-history.js';

const USUAL_HISTORY_BITS = 8;
const WIDTH = { min: 0, max: MAX_INDEX_BITS, unit: 'bits' };

const indexBits = indexWidth(14, 'the table of counters');
const start = startState('weaklyTaken', 'First state of every counter; the upper half of its range predicts taken');
const validBit = flag(
  false,
  'Whether a counter has no opinion until its first outcome, and then starts weakly that way',
);

const tableParameters = {
  indexBits,
  pcShift,
  counterBits: integer({ default: 2, min: 1, max: 8, unit: 'bits', description: 'Width of each saturating counter' }),
  automaton,
  start,
  validBit,
};

const historyParameters = {
  historyBits: optionalInteger({
    ...WIDTH,
    description: `Length of the history, at most indexBits; by default ${USUAL_HISTORY_BITS}, or indexBits if that is less`,
  }),
  shift: choice(
    ['right', 'left'],
    'right',
    'Which way the history shifts: right puts the newest outcome in its top bit',
  ),
  ...historyPolicy,
};

const combine = choice(
  ['xorHigh', 'xorLow', 'concatenate'],
  'xorHigh',
  'How the history joins the address: XORed into the top or the bottom of the index, or set below it',
);

const parameters = {
  ...tableParameters,
  ...historyParameters,
  combine,
  historyIndexBits: indexWidth(0, 'the table of local histories; 0 leaves one, which is global'),
};

type TableValues = ValuesOf<typeof tableParameters>;
type Values = ValuesOf<typeof parameters>;

class AddressIndexed implements Predictor {
  protected readonly table: CounterTable;
  protected readonly pcShift: number;
  private readonly indexMask: number;
  /** By slot. A history has moved on by the time a branch trains, so the index cannot be worked out again. */
  protected readonly indices = new Int32Array(MAX_IN_FLIGHT);

  constructor(private readonly values: TableValues) {
    const { indexBits, pcShift, counterBits, automaton, start, validBit } = values;
    const Table = validBit ? ValidatedCounterTable : CounterTable;
    this.table = new Table(1 << indexBits, new Automaton(counterBits, automaton), start);
    this.pcShift = pcShift;
    this.indexMask = (1 << indexBits) - 1;
  }

  predict(branch: Branch, guess: Guess): void {
    const index = this.indexOf(branch) & this.indexMask;
    this.indices[branch.slot] = index;
    this.table.advise(index, guess);
  }

  train(branch: Branch): void {
    branch.leansTaken = this.table.step(this.indices[branch.slot], branch.taken);
  }

  storage(): Storage[] {
    return [this.table.storage('counters')];
  }

  inspect(): Inspection | undefined {
    const { counterBits, automaton, start, validBit } = this.values;
    if (validBit) return undefined;
    return {
      holds: 'counters',
      entries: this.table.entries,
      counterBits,
      automaton,
      start,
      entryOf: (pc) => (pc >> this.pcShift) & this.indexMask,
      stateOf: (entry) => this.table.stateOf(entry),
    };
  }

  protected indexOf(branch: Branch): number {
    return branch.pc >> this.pcShift;
  }
}

class HistoryIndexed extends AddressIndexed implements Predictor {
  private readonly history: HistoryKeeper<ShortHistory>;
  // Every way of combining the two is an XOR, once each has been moved into its place.
  private readonly addressPlace: number;
  private readonly historyPlace: number;

  constructor(values: Values, historyBits: number) {
    super(values);
    const Registers = values.shift === 'right' ? RightShiftingHistory : LeftShiftingHistory;
    this.history = keepHistory(values, () => new Registers(historyBits, 1 << values.historyIndexBits, values.pcShift));
    this.addressPlace = values.combine === 'concatenate' ? historyBits : 0;
    this.historyPlace = values.combine === 'xorHigh' ? values.indexBits - historyBits : 0;
  }

  follow(branch: Branch): void {
    this.history.follow(branch);
  }

  undo(branch: Branch): void {
    this.history.undo(branch);
  }

  override train(branch: Branch): void {
    branch.leansTaken = this.table.step(this.indices[branch.slot], branch.taken);
    this.history.train(branch);
  }

  trainHistory(branch: Branch): void {
    this.history.train(branch);
  }

  override storage(): Storage[] {
    return [...super.storage(), ...this.history.storage()];
  }

  /** An address alone does not name an entry. */
  override inspect(): undefined {
    return undefined;
  }

  protected override indexOf(branch: Branch): number {
    const history = this.history.lookUp(branch).at(branch.pc);
    return ((branch.pc >> this.pcShift) << this.addressPlace) ^ (history << this.historyPlace);
  }
}

export function counterPredictor(values: Values): Predictor {
  const { indexBits, historyBits = Math.min(USUAL_HISTORY_BITS, indexBits) } = values;
  if (historyBits > indexBits) {
    throw new TagbusError(
      `${historyBits} bits of history do not fit in an index of ${indexBits}. Lower historyBits or raise indexBits.`,
    );
  }
  return historyBits === 0 ? new AddressIndexed(values) : new HistoryIndexed(values, historyBits);
}

export const counters = definePlugin({
  kind: PREDICTOR,
  name: 'counters',
  summary: 'A table of any automaton, indexed by the address and a global or local history in any combination',
  parameters,
  create: counterPredictor,
});

export const oneBit = definePlugin({
  kind: PREDICTOR,
  name: 'oneBit',
  summary: 'Predicts that a branch goes the way it last went',
  parameters: { indexBits, pcShift, start, validBit },
  create: (values) => new AddressIndexed({ ...values, counterBits: 1, automaton: 'saturating' }),
});

export const bimodal = definePlugin({
  kind: PREDICTOR,
  name: 'bimodal',
  summary: 'Saturating counters indexed by the address of the branch',
  parameters: tableParameters,
  create: (values) => new AddressIndexed(values),
});

export const gshare = definePlugin({
  kind: PREDICTOR,
  name: 'gshare',
  summary: 'Saturating counters indexed by the address XOR the global history',
  parameters: { ...tableParameters, ...historyParameters, combine },
  create: (values) => counterPredictor({ ...values, historyIndexBits: 0 }),
});

export const gselect = definePlugin({
  kind: PREDICTOR,
  name: 'gselect',
  summary: 'Saturating counters indexed by low bits of the address beside the global history',
  parameters: { ...tableParameters, ...historyParameters },
  create: (values) => counterPredictor({ ...values, historyIndexBits: 0, combine: 'concatenate' }),
});

export const local = definePlugin({
  kind: PREDICTOR,
  name: 'local',
  summary: "Two levels: the address picks the branch's own history, and that picks a counter",
  parameters: {
    ...tableParameters,
    ...historyParameters,
    indexBits: optionalInteger({
      ...WIDTH,
      description: 'Width of the index into the counters: by default historyBits; any more come from the address',
    }),
    historyBits: integer({ ...WIDTH, default: 10, description: 'Length of each history' }),
    historyIndexBits: indexWidth(10, 'the table of histories'),
  },
  create: (values) =>
    counterPredictor({ ...values, indexBits: values.indexBits ?? values.historyBits, combine: 'concatenate' }),
});
