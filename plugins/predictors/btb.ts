/**
 * A branch target buffer (Lee and Smith, "Branch Prediction Strategies and Branch Target Buffer Design", 1984): a
 * set-associative table that tells from an address alone that it holds a branch, and where that branch last went.
 * Entries have no counters: a hit says taken, and a direction predictor may overrule it. Tags are whole addresses, so
 * no branch is mistaken for another, not even two compressed ones in the same word.
 */
import {
  choice,
  type Counter,
  definePlugin,
  integer,
  plugin,
  type Statistics,
  type ValuesOf,
} from '../../kernel/index.js';
import { type Address, ANY_BRANCH } from '../contracts/instruction.js';
import {
  type Branch,
  Direction,
  type Guess,
  MAX_IN_FLIGHT,
  PREDICTOR,
  type Predictor,
  type Storage,
} from '../contracts/predictor.js';
import { REPLACEMENT, type Replacement } from '../contracts/replacement.js';
import { pcShift, storedAddressBits } from './addressing.js';

const parameters = {
  sets: integer({
    default: 512,
    min: 1,
    max: 1 << 16,
    powerOfTwo: true,
    unit: 'sets',
    description: 'Number of sets; 1 makes the buffer fully associative',
  }),
  ways: integer({ default: 4, min: 1, max: 256, unit: 'entries', description: 'Entries in each set' }),
  replacement: plugin(REPLACEMENT, 'lru', 'Which entry of a full set makes room'),
  pcShift,
  allocate: choice(['taken', 'all'], 'taken', 'Which branches are entered when they miss'),
};

const MISS = -1;

class BranchTargetBuffer implements Predictor {
  readonly kinds = ANY_BRANCH;
  private readonly sets: number;
  private readonly ways: number;
  private readonly pcShift: number;
  private readonly allocatesAll: boolean;
  private readonly replacement: Replacement;
  private readonly tags: Int32Array;
  private readonly targets: Int32Array;
  /** By set. Ways fill in order and are never emptied, so a count stands for their valid bits. */
  private readonly validWays: Uint16Array;
  /** By slot. Hits are counted when a branch trains, which leaves out those of wrong paths. */
  private readonly didHit = new Uint8Array(MAX_IN_FLIGHT);
  private readonly hits: Counter;
  private readonly misses: Counter;
  private readonly evictions: Counter;

  constructor({ sets, ways, replacement, pcShift, allocate }: ValuesOf<typeof parameters>, statistics: Statistics) {
    this.sets = sets;
    this.ways = ways;
    this.pcShift = pcShift;
    this.allocatesAll = allocate === 'all';
    this.replacement = replacement(sets, ways);
    this.tags = new Int32Array(sets * ways);
    this.targets = new Int32Array(sets * ways);
    this.validWays = new Uint16Array(sets);
    this.hits = statistics.counter('hits');
    this.misses = statistics.counter('misses');
    this.evictions = statistics.counter('evictions');
  }

  predict(branch: Branch, guess: Guess): void {
    const set = this.setOf(branch.pc);
    const way = this.find(set, branch.pc);
    this.didHit[branch.slot] = way === MISS ? 0 : 1;
    if (way === MISS) return;
    guess.recognised = true;
    guess.direction = Direction.Taken;
    guess.hasTarget = true;
    guess.target = this.targets[set * this.ways + way];
  }

  train(branch: Branch): void {
    (this.didHit[branch.slot] === 1 ? this.hits : this.misses).value++;
    // Other branches have trained since the prediction, and may have entered this one or evicted it.
    const set = this.setOf(branch.pc);
    const way = this.find(set, branch.pc);
    if (way !== MISS) {
      this.replacement.touch(set, way);
      if (branch.taken) this.targets[set * this.ways + way] = branch.target;
    } else if (branch.taken || this.allocatesAll) {
      this.enter(set, branch);
    }
  }

  storage(): Storage[] {
    const { sets, ways } = this;
    const targetBits = storedAddressBits(this.pcShift);
    const tagBits = targetBits - Math.log2(sets);
    return [
      { name: 'targets', entries: sets * ways, bitsPerEntry: 1 + tagBits + targetBits, role: 'table' },
      { name: 'replacement', entries: sets, bitsPerEntry: this.replacement.bitsPerSet, role: 'table' },
    ];
  }

  private setOf(pc: Address): number {
    return (pc >> this.pcShift) & (this.sets - 1);
  }

  private find(set: number, pc: Address): number {
    const first = set * this.ways;
    const valid = this.validWays[set];
    for (let way = 0; way < valid; way++) if (this.tags[first + way] === pc) return way;
    return MISS;
  }

  private enter(set: number, branch: Branch): void {
    const isFull = this.validWays[set] === this.ways;
    if (isFull) this.evictions.value++;
    const way = isFull ? this.replacement.victim(set) : this.validWays[set]++;
    this.tags[set * this.ways + way] = branch.pc;
    this.targets[set * this.ways + way] = branch.taken ? branch.target : branch.directTarget;
    this.replacement.insert(set, way);
  }
}

export const btb = definePlugin({
  kind: PREDICTOR,
  name: 'btb',
  summary: 'A branch target buffer: recognises branches by address and gives their last target',
  parameters,
  create: (values, _, { statistics }) => new BranchTargetBuffer(values, statistics),
});
