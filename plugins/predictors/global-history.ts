/**
 * The directions of the latest conditional branches, as fetch followed them. The register shifts right, so the newest
 * is its top bit. Each branch in flight keeps the value that it found, which makes repair exact.
 */
import { type Branch, MAX_IN_FLIGHT, type Storage } from '../contracts/predictor.js';

export class GlobalHistory {
  value = 0;
  private readonly newestBit: number;
  private readonly checkpoints = new Int32Array(MAX_IN_FLIGHT);

  /** A history of no bits is always 0. */
  constructor(private readonly bits: number) {
    this.newestBit = (1 << bits) >> 1;
  }

  follow(branch: Branch): void {
    this.checkpoints[branch.slot] = this.value;
    this.value = (this.value >> 1) | (branch.taken ? this.newestBit : 0);
  }

  undo(branch: Branch): void {
    this.value = this.checkpoints[branch.slot];
  }

  storage(): Storage[] {
    if (this.bits === 0) return [];
    return [
      { name: 'history', entries: 1, bitsPerEntry: this.bits, role: 'history' },
      { name: 'historyCheckpoint', entries: 1, bitsPerEntry: this.bits, role: 'repair' },
    ];
  }
}
