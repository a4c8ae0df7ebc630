/**
 * Tree pseudo-LRU. The ways of a set are the leaves of a binary tree, and each inner node has one bit, which points
 * away from the half that was used last. Following the bits from the root leads to the victim.
 */
import { definePlugin, TagbusError } from '../../kernel/index.js';
import { type Pins, type Replacement, REPLACEMENT } from '../contracts/index.js';

const ROOT = 1;
const NO_WAY = -1;

class PseudoLruTree implements Replacement {
  readonly bitsPerSet: number;
  /** By set and node. The children of node n are 2n and 2n + 1, and way w is the leaf `ways + w`. */
  private readonly bits: Uint8Array;

  constructor(
    sets: number,
    private readonly ways: number,
  ) {
    if ((ways & (ways - 1)) !== 0) {
      throw new TagbusError(
        `plru needs a number of ways that is a power of two, not ${ways}. Change ways, or use lru.`,
      );
    }
    this.bitsPerSet = ways - 1;
    this.bits = new Uint8Array(sets * ways);
  }

  touch(set: number, way: number): void {
    const first = set * this.ways;
    for (let node = this.ways + way; node > ROOT; node >>= 1) this.bits[first + (node >> 1)] = ~node & 1;
  }

  insert(set: number, way: number): void {
    this.touch(set, way);
  }

  victim(set: number, pins?: Pins): number {
    return this.victimBelow(ROOT, set, pins);
  }

  private victimBelow(node: number, set: number, pins: Pins | undefined): number {
    if (node >= this.ways) return pins?.isPinned(set, node - this.ways) ? NO_WAY : node - this.ways;
    const child = 2 * node + this.bits[set * this.ways + node];
    const way = this.victimBelow(child, set, pins);
    return way === NO_WAY ? this.victimBelow(child ^ 1, set, pins) : way;
  }
}

export const plru = definePlugin({
  kind: REPLACEMENT,
  name: 'plru',
  summary: 'Tree pseudo-LRU: approximates LRU with one bit fewer than there are ways',
  create: () => (sets, ways) => new PseudoLruTree(sets, ways),
});
