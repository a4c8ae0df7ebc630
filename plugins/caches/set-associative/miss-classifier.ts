/**
 * The three Cs (Hill and Smith, "Evaluating Associativity in CPU Caches", 1989), decided miss by miss. A miss is cold
 * if an infinite cache would have it too, a capacity miss if a fully associative LRU cache of the same size would, and
 * otherwise a conflict miss.
 */
import type { Counter, Statistics } from '../../../kernel/index.js';
import type { Address } from '../../contracts/index.js';
import type { CacheParameters } from './parameters.js';

export class MissClassifier {
  private readonly lineShift: number;
  private readonly infinite: LineSet;
  private readonly fullyAssociative: RecentLines;
  private readonly cold: Counter;
  private readonly capacity: Counter;
  private readonly conflict: Counter;

  constructor({ sizeBytes, lineBytes }: CacheParameters, statistics: Statistics) {
    this.lineShift = 31 - Math.clz32(lineBytes);
    this.infinite = new LineSet(2 ** (32 - this.lineShift));
    this.fullyAssociative = new RecentLines(sizeBytes >> this.lineShift);
    this.cold = statistics.counter('coldMisses');
    this.capacity = statistics.counter('capacityMisses');
    this.conflict = statistics.counter('conflictMisses');
  }

  /** Follows every lookup, and classifies those that `missed`. */
  see(address: Address, missed: boolean, allocates: boolean): void {
    const line = address >>> this.lineShift;
    const recent = this.fullyAssociative.touch(line);
    if (missed) (recent ? this.conflict : this.infinite.has(line) ? this.capacity : this.cold).value++;
    if (recent || !allocates) return;
    this.fullyAssociative.add(line);
    this.infinite.add(line);
  }
}

const PAGE_SHIFT = 16;
const PAGE_MASK = (1 << PAGE_SHIFT) - 1;

/** A bit for each line, in pages that are made when first needed. */
class LineSet {
  private readonly pages: (Uint8Array | undefined)[];

  constructor(lines: number) {
    this.pages = Array.from({ length: Math.ceil(lines / (1 << PAGE_SHIFT)) }, () => undefined);
  }

  has(line: number): boolean {
    const page = this.pages[line >>> PAGE_SHIFT];
    return page !== undefined && (page[(line & PAGE_MASK) >> 3] & (1 << (line & 7))) !== 0;
  }

  add(line: number): void {
    if (this.pages[line >>> PAGE_SHIFT] === undefined) this.makePage(line >>> PAGE_SHIFT);
    (this.pages[line >>> PAGE_SHIFT] as Uint8Array)[(line & PAGE_MASK) >> 3] |= 1 << (line & 7);
  }

  /** @cold */
  private makePage(index: number): void {
    this.pages[index] = new Uint8Array(1 << (PAGE_SHIFT - 3));
  }
}

const NONE = -1;

/** The most recently used lines, in constant time: a hash table whose entries also form a ring in order of use. */
class RecentLines {
  private readonly lines: Int32Array;
  private readonly newer: Int32Array;
  private readonly older: Int32Array;
  private oldest = 0;
  private readonly buckets: Int32Array;
  private readonly nextInBucket: Int32Array;

  constructor(capacity: number) {
    this.lines = new Int32Array(capacity).fill(NONE);
    this.newer = this.lines.map((_, entry) => (entry + 1) % capacity);
    this.older = this.lines.map((_, entry) => (entry + capacity - 1) % capacity);
    this.buckets = new Int32Array(2 << (31 - Math.clz32(capacity))).fill(NONE);
    this.nextInBucket = new Int32Array(capacity);
  }

  /** Makes the line the newest, if it is here, and returns whether it is. */
  touch(line: number): boolean {
    const { newer, older, oldest } = this;
    let entry = this.buckets[this.bucketOf(line)];
    while (entry !== NONE && this.lines[entry] !== line) entry = this.nextInBucket[entry];
    if (entry === NONE) return false;
    if (entry === oldest) {
      this.oldest = newer[entry];
      return true;
    }
    newer[older[entry]] = newer[entry];
    older[newer[entry]] = older[entry];
    older[entry] = older[oldest];
    newer[entry] = oldest;
    newer[older[oldest]] = entry;
    older[oldest] = entry;
    return true;
  }

  /** The line takes the oldest entry, which a turn of the ring makes the newest. */
  add(line: number): void {
    const entry = this.oldest;
    this.oldest = this.newer[entry];
    if (this.lines[entry] !== NONE) this.leaveBucket(entry);
    const bucket = this.bucketOf(line);
    this.lines[entry] = line;
    this.nextInBucket[entry] = this.buckets[bucket];
    this.buckets[bucket] = entry;
  }

  private leaveBucket(entry: number): void {
    const { buckets, nextInBucket } = this;
    const bucket = this.bucketOf(this.lines[entry]);
    let previous = buckets[bucket];
    if (previous === entry) {
      buckets[bucket] = nextInBucket[entry];
      return;
    }
    while (nextInBucket[previous] !== entry) previous = nextInBucket[previous];
    nextInBucket[previous] = nextInBucket[entry];
  }

  /** The top bits of a product with the golden ratio spread even addresses that are a power of two apart. */
  private bucketOf(line: number): number {
    return Math.imul(line, 0x9e3779b1) >>> (Math.clz32(this.buckets.length) + 1);
  }
}
