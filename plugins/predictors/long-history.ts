/**
 * A global history of any length, with copies of its newest bits XOR-folded to the width of an index or a tag. Each
 * fold is a circular shift register that takes in the newest outcome and cancels the one that has grown too old
 * (Michaud, "A PPM-like, Tag-based Branch Predictor", 2005), so nothing is folded afresh.
 */
import { type Branch, MAX_IN_FLIGHT } from '../contracts/index.js';
import type { History } from './history-keeper.js';

export const MAX_HISTORY_BITS = 1024;

export interface Fold {
  /** How many of the newest outcomes are folded. */
  readonly length: number;
  readonly width: number;
}

export function wordsFor(bits: number): number {
  return (bits + 31) >> 5;
}

export class LongHistory implements History {
  readonly registers = 1;
  /** The outcomes, with the newest in bit 0 of word 0, and after them the folds. */
  private readonly state: Int32Array;
  private readonly checkpoints: Int32Array;
  private readonly words: number;
  /** For each fold, the place at which its oldest outcome leaves. */
  private readonly exits: Int32Array;

  constructor(
    readonly bitsPerRegister: number,
    private readonly folds: readonly Fold[] = [],
  ) {
    this.words = wordsFor(bitsPerRegister);
    this.state = new Int32Array(this.words + folds.length);
    this.checkpoints = new Int32Array(this.state.length * MAX_IN_FLIGHT);
    this.exits = Int32Array.from(folds, ({ length, width }) => length % width);
  }

  /** Thirty-two outcomes; word 0 has the newest. */
  word(index: number): number {
    return this.state[index];
  }

  folded(fold: number): number {
    return this.state[this.words + fold];
  }

  shift(branch: Branch): void {
    const { state, words, folds } = this;
    const newest = branch.taken ? 1 : 0;
    for (let fold = 0; fold < folds.length; fold++) {
      const { length, width } = folds[fold];
      const oldest = (state[(length - 1) >> 5] >> ((length - 1) & 31)) & 1;
      const shifted = ((state[words + fold] << 1) | newest) ^ (oldest << this.exits[fold]);
      state[words + fold] = (shifted ^ (shifted >> width)) & ((1 << width) - 1);
    }
    for (let word = words - 1; word > 0; word--) state[word] = (state[word] << 1) | (state[word - 1] >>> 31);
    state[0] = (state[0] << 1) | newest;
  }

  save(branch: Branch): void {
    const { state, checkpoints } = this;
    const first = branch.slot * state.length;
    for (let index = 0; index < state.length; index++) checkpoints[first + index] = state[index];
  }

  restore(branch: Branch): void {
    const { state, checkpoints } = this;
    const first = branch.slot * state.length;
    for (let index = 0; index < state.length; index++) state[index] = checkpoints[first + index];
  }

  copy(source: this): void {
    this.state.set(source.state);
  }
}
