/**
 * TAGE (Seznec and Michaud, "A Case for (Partially) TAgged GEometric History Length Branch Prediction", 2006). Tagged
 * tables are indexed with ever longer global histories, over an untagged base. The longest that hits provides the
 * guess, and a miss allocates an entry in a longer one, so each branch gets just as much history as it needs. Path
 * history, and the loop predictor and statistical corrector of later versions, are left out.
 */
import * as z from 'zod';
import { definePlugin, integer, Random, type Statistics, TagbusError, type ValuesOf } from '../../kernel/index.js';
import { type Branch, type Guess, MAX_IN_FLIGHT, type Predictor, PREDICTOR, type Storage } from '../contracts/index.js';
import { indexWidth, pcShift } from './addressing.js';
import { Automaton } from './automaton.js';
import { CounterTable, directionOf } from './counter-table.js';
import { historyPolicy, HistoryUser } from './history-keeper.js';
import { type Fold, LongHistory, MAX_HISTORY_BITS } from './long-history.js';
import { seed } from './random.js';
import { TageTable } from './tage-table.js';

const MAX_TABLES = 20;

function widths(min: number, max: number): z.ZodArray<z.ZodNumber> {
  const error = `must be a list of 1 to ${MAX_TABLES} whole numbers from ${min} to ${max}`;
  return z
    .array(z.int({ error }).min(min, { error }).max(max, { error }), { error })
    .min(1, { error })
    .max(MAX_TABLES, { error });
}

const parameters = {
  baseIndexBits: indexWidth(12, 'the base table of two-bit counters'),
  indexBits: integer({
    default: 9,
    min: 1,
    max: 20,
    unit: 'bits',
    description: 'Width of the index into each tagged table',
  }),
  historyLengths: widths(1, MAX_HISTORY_BITS)
    .default([5, 9, 15, 25, 44, 76, 130])
    .meta({ unit: 'bits', description: 'The history of each tagged table, from shortest to longest' }),
  tagBits: widths(2, 24)
    .optional()
    .meta({ unit: 'bits', description: 'The tag of each tagged table; by default 9, 9, 10, 10, 11 and so on' }),
  counterBits: integer({
    default: 3,
    min: 1,
    max: 8,
    unit: 'bits',
    description: 'Width of the counter in a tagged entry',
  }),
  agingPeriod: integer({
    default: 1 << 18,
    min: 1,
    max: 1 << 30,
    unit: 'branches',
    description: 'How often the usefulness of every entry is halved',
  }),
  seed,
  pcShift,
  ...historyPolicy,
};

type Values = ValuesOf<typeof parameters>;

/** The base table, as a table number. */
const BASE = -1;
const FOLDS_PER_TABLE = 3;

/** What a lookup found, as bits. */
enum Found {
  ProviderTaken = 1,
  AlternateTaken = 2,
  ProviderNew = 4,
  GuessTaken = 8,
}

/** A tag takes two folds of different widths, so that histories which collide in one do not in the other. */
function foldsOf({ historyLengths, indexBits }: Values, tagBits: readonly number[]): Fold[] {
  return historyLengths.flatMap((length, table) =>
    [indexBits, tagBits[table], tagBits[table] - 1].map((width) => ({ length, width })),
  );
}

class Tage extends HistoryUser<LongHistory> implements Predictor {
  private readonly base: CounterTable;
  private readonly tables: readonly TageTable[];
  /** One counter: whether the alternate has lately been a better guide than a new provider. */
  private readonly prefersAlternate = new CounterTable(1, new Automaton(4), 'weaklyTaken');
  private readonly random: Random;
  private readonly pcShift: number;
  private readonly indexBits: number;
  private readonly agingPeriod: number;
  private sinceAging = 0;
  // By slot.
  private readonly providers = new Int8Array(MAX_IN_FLIGHT);
  private readonly findings = new Uint8Array(MAX_IN_FLIGHT);

  constructor(values: Values, tagBits: readonly number[], statistics: Statistics) {
    super(values, () => new LongHistory(Math.max(...values.historyLengths), foldsOf(values, tagBits)));
    const counter = new Automaton(values.counterBits);
    this.base = new CounterTable(1 << values.baseIndexBits, new Automaton(2), 'weaklyTaken');
    this.tables = tagBits.map(
      (bits, table) => new TageTable(1 << values.indexBits, bits, counter, statistics.scope(`tables.${table}`)),
    );
    this.random = new Random(values.seed);
    this.pcShift = values.pcShift;
    this.indexBits = values.indexBits;
    this.agingPeriod = values.agingPeriod;
  }

  predict(branch: Branch, guess: Guess): void {
    const { tables } = this;
    const { slot } = branch;
    const history = this.history.lookUp(branch);
    const address = branch.pc >>> this.pcShift;
    let provider = BASE;
    let providerTaken = this.base.saysTaken(this.baseIndex(branch));
    let alternateTaken = providerTaken;
    for (let table = 0; table < tables.length; table++) {
      const fold = FOLDS_PER_TABLE * table;
      const index = address ^ (address >>> this.indexBits) ^ history.folded(fold);
      const tag = address ^ history.folded(fold + 1) ^ (history.folded(fold + 2) << 1);
      if (!tables[table].lookUp(slot, index, tag)) continue;
      provider = table;
      alternateTaken = providerTaken;
      providerTaken = tables[table].saysTaken(slot);
    }
    const isNew = provider !== BASE && tables[provider].looksNew(slot);
    const taken = isNew && this.prefersAlternate.saysTaken(0) ? alternateTaken : providerTaken;
    this.providers[slot] = provider;
    this.findings[slot] =
      (providerTaken ? Found.ProviderTaken : 0) |
      (alternateTaken ? Found.AlternateTaken : 0) |
      (isNew ? Found.ProviderNew : 0) |
      (taken ? Found.GuessTaken : 0);
    guess.direction = directionOf(taken);
  }

  train(branch: Branch): void {
    const { tables } = this;
    const { slot, taken } = branch;
    const provider = this.providers[slot];
    for (let table = 0; table < tables.length; table++) tables[table].countLookup(slot);
    if (provider === BASE) {
      branch.leansTaken = this.base.step(this.baseIndex(branch), taken);
    } else {
      this.trainProvider(tables[provider], branch);
    }
    if (this.found(slot, Found.GuessTaken) !== taken) this.allocate(provider + 1, branch);
    if (++this.sinceAging === this.agingPeriod) {
      this.sinceAging = 0;
      for (const table of tables) table.age();
    }
    this.trainHistory(branch);
  }

  storage(): Storage[] {
    return [
      this.base.storage('base'),
      ...this.tables.map((table, index) => table.storage(`tables.${index}`)),
      { ...this.prefersAlternate.storage('prefersAlternate'), role: 'history' },
      ...this.history.storage(),
    ];
  }

  private baseIndex(branch: Branch): number {
    return (branch.pc >> this.pcShift) & (this.base.entries - 1);
  }

  private found(slot: number, finding: Found): boolean {
    return (this.findings[slot] & finding) !== 0;
  }

  /** An entry is useful only where it is right and the alternate would have been wrong. */
  private trainProvider(table: TageTable, branch: Branch): void {
    const { slot, taken } = branch;
    const providerTaken = this.found(slot, Found.ProviderTaken);
    const differed = providerTaken !== this.found(slot, Found.AlternateTaken);
    if (differed && this.found(slot, Found.ProviderNew)) this.prefersAlternate.step(0, providerTaken !== taken);
    if (!table.holds(slot)) return;
    if (differed) table.rate(slot, providerTaken === taken);
    table.step(slot, taken);
    branch.leansTaken = table.saysTaken(slot);
  }

  /** Takes one useless entry from `shortest` on, each twice as likely as the next. With none, it wears them all down. */
  private allocate(shortest: number, { slot, taken }: Branch): void {
    const { tables } = this;
    let candidates = 0;
    for (let table = shortest; table < tables.length; table++) if (tables[table].isUseless(slot)) candidates++;
    if (candidates === 0) {
      for (let table = shortest; table < tables.length; table++) tables[table].rate(slot, false);
      return;
    }
    // Of the numbers from 1 to 2^n − 1, about half have no leading zero in n bits, a quarter have one, and so on.
    let toSkip = Math.clz32(1 + this.random.below((1 << candidates) - 1)) - (32 - candidates);
    let table = shortest;
    while (!tables[table].isUseless(slot) || toSkip-- > 0) table++;
    tables[table].allocate(slot, taken);
  }
}

export const tage = definePlugin({
  kind: PREDICTOR,
  name: 'tage',
  summary: 'Tagged tables with geometrically longer histories, of which the longest match predicts',
  parameters,
  create(values, _, { statistics }) {
    const { historyLengths, tagBits = historyLengths.map((_, table) => 9 + (table >> 1)) } = values;
    if (tagBits.length !== historyLengths.length) {
      throw new TagbusError(
        `historyLengths lists ${historyLengths.length} tables and tagBits ${tagBits.length}. Give one of each for every table.`,
      );
    }
    if (historyLengths.some((length, table) => table > 0 && length <= historyLengths[table - 1])) {
      throw new TagbusError(`historyLengths is ${historyLengths.join(', ')}. Make each longer than the one before.`);
    }
    return new Tage(values, tagBits, statistics);
  },
});
