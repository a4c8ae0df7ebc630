/** The tags of a set-associative prediction table. It deals in entry numbers; the owner keeps what the entries hold. */
import { type Statistics, TagbusError } from '../../kernel/index.js';
import { MAX_IN_FLIGHT, type Replacement, type ReplacementPolicy, type Storage } from '../contracts/index.js';
import { TableStatistics } from './table-statistics.js';

export const MISS = -1;

const MAX_ENTRIES = 1 << 22;

/** A table of one way has nothing to choose. */
const ONLY_WAY: ReplacementPolicy = () => ({ bitsPerSet: 0, touch() {}, insert() {}, victim: () => 0 });

interface Shape {
  readonly sets: number;
  readonly ways?: number;
  readonly replacement?: ReplacementPolicy;
  /** Whether a new entry takes the place of a removed one, before the replacement policy is asked. */
  readonly fillHoles?: boolean;
}

export class TagStore {
  readonly entries: number;
  private readonly sets: number;
  private readonly ways: number;
  private readonly fillsHoles: boolean;
  private readonly replacement: Replacement;
  private readonly tags: Int32Array;
  private readonly valid: Uint8Array;
  /** By set. Ways are first filled in order, so a search can stop at those that have never been used. */
  private readonly usedWays: Uint16Array;
  /** By slot: where a lookup ended, which is nearly always where training finds the entry too. */
  private readonly foundAt = new Int32Array(MAX_IN_FLIGHT);
  private readonly statistics: TableStatistics;

  constructor({ sets, ways = 1, replacement = ONLY_WAY, fillHoles = false }: Shape, statistics: Statistics) {
    this.entries = sets * ways;
    if (this.entries > MAX_ENTRIES)
      throw new TagbusError(
        `${this.entries} entries are more than the ${MAX_ENTRIES} that a table may have. Lower sets or ways.`,
      );
    this.sets = sets;
    this.ways = ways;
    this.fillsHoles = fillHoles;
    this.replacement = replacement(sets, ways);
    this.tags = new Int32Array(this.entries);
    this.valid = new Uint8Array(this.entries);
    this.usedWays = new Uint16Array(sets);
    this.statistics = new TableStatistics(statistics);
  }

  /** The search for a prediction. Only the low bits of `index` count, here and below. */
  lookUp(slot: number, index: number, tag: number): number {
    const entry = this.find(index, tag);
    this.foundAt[slot] = entry;
    return entry;
  }

  /** The search for training. Other branches have trained since `lookUp`, and may have entered this one or evicted it. */
  revisit(slot: number, index: number, tag: number): number {
    const found = this.foundAt[slot];
    this.statistics.countLookup(found !== MISS);
    const entry = found !== MISS && this.holds(found, tag) ? found : this.find(index, tag);
    const set = index & (this.sets - 1);
    if (entry !== MISS) this.replacement.touch(set, entry - set * this.ways);
    return entry;
  }

  insert(index: number, tag: number): number {
    const set = index & (this.sets - 1);
    const way = this.wayToFill(set);
    const entry = set * this.ways + way;
    this.statistics.evictions.value += this.valid[entry];
    this.valid[entry] = 1;
    this.tags[entry] = tag;
    this.replacement.insert(set, way);
    return entry;
  }

  remove(entry: number): void {
    this.valid[entry] = 0;
  }

  tagAt(set: number, way: number): number | undefined {
    const entry = set * this.ways + way;
    return this.valid[entry] === 1 ? this.tags[entry] : undefined;
  }

  /** `bits` is the width of a tag and what goes with it. The valid bit is added here. */
  storage(name: string, bits: number): Storage[] {
    const { bitsPerSet } = this.replacement;
    const storage: Storage[] = [{ name, entries: this.entries, bitsPerEntry: 1 + bits, role: 'table' }];
    if (bitsPerSet > 0)
      storage.push({ name: 'replacement', entries: this.sets, bitsPerEntry: bitsPerSet, role: 'table' });
    return storage;
  }

  private holds(entry: number, tag: number): boolean {
    return this.tags[entry] === tag && this.valid[entry] === 1;
  }

  private find(index: number, tag: number): number {
    const set = index & (this.sets - 1);
    const first = set * this.ways;
    const end = first + this.usedWays[set];
    for (let entry = first; entry < end; entry++) if (this.holds(entry, tag)) return entry;
    return MISS;
  }

  private wayToFill(set: number): number {
    const used = this.usedWays[set];
    if (this.fillsHoles) for (let way = 0; way < used; way++) if (this.valid[set * this.ways + way] === 0) return way;
    return used < this.ways ? this.usedWays[set]++ : this.replacement.victim(set);
  }
}
