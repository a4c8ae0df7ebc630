/** One tagged table of TAGE. It remembers where each branch in flight looked, so its methods take that branch's slot. */
import type { Statistics } from '../../kernel/index.js';
import { MAX_IN_FLIGHT, type Storage } from '../contracts/index.js';
import type { Automaton } from './automaton.js';
import { TableStatistics } from './table-statistics.js';

const USEFULNESS_BITS = 2;
const MOST_USEFUL = (1 << USEFULNESS_BITS) - 1;
/** No tag is negative. */
const UNWRITTEN = -1;

export class TageTable {
  private readonly tags: Int32Array;
  private readonly counters: Uint8Array;
  private readonly usefulness: Uint8Array;
  // By slot.
  private readonly soughtIndex = new Int32Array(MAX_IN_FLIGHT);
  private readonly soughtTag = new Int32Array(MAX_IN_FLIGHT);
  private readonly didHit = new Uint8Array(MAX_IN_FLIGHT);
  private readonly statistics: TableStatistics;

  constructor(
    private readonly entries: number,
    private readonly tagBits: number,
    private readonly automaton: Automaton,
    statistics: Statistics,
  ) {
    this.tags = new Int32Array(entries).fill(UNWRITTEN);
    this.counters = new Uint8Array(entries);
    this.usefulness = new Uint8Array(entries);
    this.statistics = new TableStatistics(statistics);
  }

  lookUp(slot: number, index: number, tag: number): boolean {
    this.soughtIndex[slot] = index & (this.entries - 1);
    this.soughtTag[slot] = tag & ((1 << this.tagBits) - 1);
    const hit = this.holds(slot);
    this.didHit[slot] = hit ? 1 : 0;
    return hit;
  }

  countLookup(slot: number): void {
    this.statistics.countLookup(this.didHit[slot] === 1);
  }

  /** An entry that hit may have been given to another branch by the time this one trains. */
  holds(slot: number): boolean {
    return this.tags[this.soughtIndex[slot]] === this.soughtTag[slot];
  }

  saysTaken(slot: number): boolean {
    return this.automaton.saysTaken(this.counters[this.soughtIndex[slot]]);
  }

  isUseless(slot: number): boolean {
    return this.usefulness[this.soughtIndex[slot]] === 0;
  }

  /** Weak and of no proven use, as an entry is when it has just been allocated. */
  looksNew(slot: number): boolean {
    return this.isUseless(slot) && this.counters[this.soughtIndex[slot]] === this.automaton.weak(this.saysTaken(slot));
  }

  step(slot: number, taken: boolean): void {
    const index = this.soughtIndex[slot];
    this.counters[index] = this.automaton.next(this.counters[index], taken);
  }

  rate(slot: number, wasUseful: boolean): void {
    const index = this.soughtIndex[slot];
    if (this.usefulness[index] !== (wasUseful ? MOST_USEFUL : 0)) this.usefulness[index] += wasUseful ? 1 : -1;
  }

  allocate(slot: number, taken: boolean): void {
    const index = this.soughtIndex[slot];
    if (this.tags[index] !== UNWRITTEN && !this.holds(slot)) this.statistics.evictions.value++;
    this.tags[index] = this.soughtTag[slot];
    this.counters[index] = this.automaton.weak(taken);
  }

  age(): void {
    for (let index = 0; index < this.entries; index++) this.usefulness[index] >>= 1;
  }

  storage(name: string): Storage {
    const bitsPerEntry = this.automaton.bits + this.tagBits + USEFULNESS_BITS;
    return { name, entries: this.entries, bitsPerEntry, role: 'table' };
  }
}
