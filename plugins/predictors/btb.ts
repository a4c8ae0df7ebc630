/**
 * A branch target buffer (Lee and Smith, "Branch Prediction Strategies and Branch Target Buffer Design", 1984): a
 * set-associative table that tells from an address alone that it holds a branch, and where that branch last went.
 * A hit says taken, unless entries have counters; a direction predictor may overrule either. A full tag is the whole
 * address, so that no branch is mistaken for another, not even two compressed ones in the same word. A partial tag can
 * mistake any instruction for a branch; such a hit leaves the entry as it is.
 */
import * as z from 'zod';
import {
  choice,
  definePlugin,
  flag,
  integer,
  optionalInteger,
  plugin,
  type Statistics,
  type ValuesOf,
} from '../../kernel/index.js';
import {
  ANY_BRANCH,
  type Branch,
  BranchKind,
  Direction,
  type Guess,
  type Inspection,
  type Predictor,
  PREDICTOR,
  REPLACEMENT,
  type Storage,
} from '../contracts/index.js';
import { lowBits, pcShift, storedAddressBits } from './addressing.js';
import { automaton, Automaton } from './automaton.js';
import { CounterTable } from './counter-table.js';
import { MISS, TagStore } from './tag-store.js';

const KIND_NAMES = ['conditional', 'direct', 'return', 'indirect'] as const;
const KIND_BITS = {
  conditional: BranchKind.Conditional,
  direct: BranchKind.Direct,
  return: BranchKind.Return,
  indirect: BranchKind.Indirect,
};
const kindsError = `must be a list of one or more of ${KIND_NAMES.join(', ')}`;

const parameters = {
  sets: integer({
    default: 512,
    min: 1,
    max: 1 << 16,
    powerOfTwo: true,
    unit: 'sets',
    description: 'Number of sets; 1 makes the buffer fully associative',
  }),
  ways: integer({ default: 4, min: 1, max: 1024, unit: 'entries', description: 'Entries in each set' }),
  replacement: plugin(REPLACEMENT, 'lru', 'Which entry of a full set makes room'),
  pcShift,
  tagBits: optionalInteger({
    min: 0,
    max: 32,
    unit: 'bits',
    description: 'Width of a partial tag, taken from just above the index; without it, tags are whole',
  }),
  kinds: z
    .array(z.enum(KIND_NAMES, { error: `must be one of ${KIND_NAMES.join(', ')}` }), { error: kindsError })
    .min(1, { error: kindsError })
    .default([...KIND_NAMES])
    .meta({ description: 'The kinds of branch that it holds' }),
  allocate: choice(
    ['taken', 'all', 'likely'],
    'taken',
    'Which branches are entered: those taken, all, or those that the direction predictor now expects to be taken, ' +
      'which are removed when it no longer does',
  ),
  fillHoles: flag(
    true,
    'Whether a new entry takes the place of a removed one, rather than the place that replacement picks',
  ),
  counterBits: integer({
    default: 0,
    min: 0,
    max: 8,
    unit: 'bits',
    description: 'Width of the saturating counter in each entry; with none, a hit means taken',
  }),
  automaton,
  newEntry: choice(
    ['weak', 'strong', 'cleared'],
    'weak',
    "How firmly a new entry's counter predicts its first outcome; a cleared one starts at 0 and then learns it",
  ),
};

type Values = ValuesOf<typeof parameters>;

class BranchTargetBuffer implements Predictor {
  readonly kinds: number;
  private readonly heldKinds: number;
  private readonly pcShift: number;
  /** The bits of an address that the index and the tag cover between them. */
  private readonly comparedBits: number;
  private readonly tagBits: number;
  private readonly holdsAll: boolean;
  private readonly holdsLikely: boolean;
  private readonly tags: TagStore;
  private readonly targets: Int32Array;

  constructor(
    private readonly values: Values,
    statistics: Statistics,
  ) {
    const { sets, pcShift, tagBits, allocate } = values;
    const indexBits = 31 - Math.clz32(sets);
    this.heldKinds = values.kinds.reduce((kinds, name) => kinds | KIND_BITS[name], 0);
    this.kinds = tagBits === undefined ? this.heldKinds : ANY_BRANCH | BranchKind.NotBranch;
    this.pcShift = pcShift;
    this.comparedBits = tagBits === undefined ? -1 : lowBits(indexBits + tagBits) << pcShift;
    this.tagBits = Math.min(tagBits ?? 32, storedAddressBits(pcShift) - indexBits);
    this.holdsAll = allocate === 'all';
    this.holdsLikely = allocate === 'likely';
    // Only `likely` makes holes, so the others need not look for them.
    this.tags = new TagStore({ ...values, fillHoles: values.fillHoles && this.holdsLikely }, statistics);
    this.targets = new Int32Array(this.tags.entries);
  }

  predict(branch: Branch, guess: Guess): void {
    const entry = this.tags.lookUp(branch.slot, branch.pc >> this.pcShift, branch.pc & this.comparedBits);
    if (entry === MISS) return;
    guess.recognised = true;
    guess.hasTarget = true;
    guess.target = this.targets[entry];
    this.advise(entry, guess);
  }

  train(branch: Branch): void {
    if ((branch.kind & this.heldKinds) === 0) return;
    const index = branch.pc >> this.pcShift;
    const tag = branch.pc & this.comparedBits;
    const entry = this.tags.revisit(branch.slot, index, tag);
    if (entry === MISS) {
      if (this.holdsLikely ? branch.leansTaken : branch.taken || this.holdsAll)
        this.fill(this.tags.insert(index, tag), branch);
    } else if (this.holdsLikely && !branch.leansTaken) {
      this.tags.remove(entry);
    } else {
      this.update(entry, branch);
    }
  }

  storage(): Storage[] {
    return this.tags.storage('targets', this.tagBits + storedAddressBits(this.pcShift));
  }

  inspect(): Inspection | undefined {
    const { sets, ways, allocate, fillHoles, tagBits } = this.values;
    if (tagBits !== undefined) return undefined;
    return {
      holds: 'targets',
      sets,
      ways,
      allocate,
      fillsHoles: fillHoles,
      setOf: (pc) => (pc >> this.pcShift) & (sets - 1),
      branchAt: (set, way) => this.tags.tagAt(set, way),
    };
  }

  protected advise(_entry: number, guess: Guess): void {
    guess.direction = Direction.Taken;
  }

  protected fill(entry: number, branch: Branch): void {
    this.targets[entry] = branch.taken ? branch.target : branch.directTarget;
  }

  protected update(entry: number, branch: Branch): void {
    if (branch.taken) this.targets[entry] = branch.target;
  }
}

/** Each entry also predicts the direction of its branch. */
class CountingTargetBuffer extends BranchTargetBuffer {
  private readonly counters: CounterTable;
  private readonly startsStrong: boolean;
  private readonly startsCleared: boolean;

  constructor(values: Values, statistics: Statistics) {
    super(values, statistics);
    this.counters = new CounterTable(values.sets * values.ways, new Automaton(values.counterBits, values.automaton), 0);
    this.startsStrong = values.newEntry !== 'weak';
    this.startsCleared = values.newEntry === 'cleared';
  }

  override storage(): Storage[] {
    return [...super.storage(), this.counters.storage('counters')];
  }

  /** A hit need not mean taken. */
  override inspect(): undefined {
    return undefined;
  }

  protected override advise(entry: number, guess: Guess): void {
    this.counters.advise(entry, guess);
  }

  protected override fill(entry: number, branch: Branch): void {
    super.fill(entry, branch);
    this.counters.restart(entry, branch.taken && !this.startsCleared, this.startsStrong);
    if (this.startsCleared) this.counters.step(entry, branch.taken);
  }

  protected override update(entry: number, branch: Branch): void {
    super.update(entry, branch);
    branch.leansTaken = this.counters.step(entry, branch.taken);
  }
}

export const btb = definePlugin({
  kind: PREDICTOR,
  name: 'btb',
  summary: 'A branch target buffer: recognises branches by address and gives their last target',
  parameters,
  create: (values, _, { statistics }) =>
    values.counterBits === 0 && values.automaton === 'saturating'
      ? new BranchTargetBuffer(values, statistics)
      : new CountingTargetBuffer(values, statistics),
});
