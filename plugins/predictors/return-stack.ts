/**
 * A return address stack (Kaeli and Emma, "Branch History Table Prediction of Moving Target Branches Due to Subroutine
 * Returns", 1991). Calls push and returns pop as they are fetched. It is circular: a push onto a full stack overwrites
 * the oldest address. Repair is exact, where most hardware restores only the pointer and perhaps the top entry.
 */
import { definePlugin, integer } from '../../kernel/index.js';
import { BranchKind } from '../contracts/instruction.js';
import {
  type Branch,
  type Guess,
  MAX_IN_FLIGHT,
  PREDICTOR,
  type Predictor,
  type Storage,
} from '../contracts/predictor.js';
import { storedAddressBits } from './addressing.js';

class ReturnStack implements Predictor {
  readonly kinds = BranchKind.Direct | BranchKind.Indirect | BranchKind.Return;
  private readonly addresses: Int32Array;
  private top = 0;
  private depth = 0;
  // By slot: what each jump in flight found, and the address that a call overwrote.
  private readonly savedTop = new Int32Array(MAX_IN_FLIGHT);
  private readonly savedDepth = new Int32Array(MAX_IN_FLIGHT);
  private readonly overwritten = new Int32Array(MAX_IN_FLIGHT);

  constructor(private readonly entries: number) {
    this.addresses = new Int32Array(entries);
  }

  predict(branch: Branch, guess: Guess): void {
    if (!this.pops(branch)) return;
    guess.hasTarget = true;
    guess.target = this.addresses[this.top];
  }

  /** A jump that is both a return and a call, as between coroutines, pops first. */
  follow(branch: Branch): void {
    this.savedTop[branch.slot] = this.top;
    this.savedDepth[branch.slot] = this.depth;
    if (this.pops(branch)) {
      this.top = (this.top === 0 ? this.entries : this.top) - 1;
      this.depth--;
    }
    if (branch.isCall) {
      this.top = this.top + 1 === this.entries ? 0 : this.top + 1;
      if (this.depth < this.entries) this.depth++;
      this.overwritten[branch.slot] = this.addresses[this.top];
      this.addresses[this.top] = branch.fallThrough;
    }
  }

  /** Younger jumps have been undone already, so `top` is where this one left it. */
  undo(branch: Branch): void {
    if (branch.isCall) this.addresses[this.top] = this.overwritten[branch.slot];
    this.top = this.savedTop[branch.slot];
    this.depth = this.savedDepth[branch.slot];
  }

  train(): void {}

  storage(): Storage[] {
    const { entries } = this;
    // Compressed calls return to any even address.
    const addressBits = storedAddressBits(1);
    const pointerBits = Math.ceil(Math.log2(entries)) + Math.ceil(Math.log2(entries + 1));
    return [
      { name: 'addresses', entries, bitsPerEntry: addressBits, role: 'table' },
      { name: 'topAndDepth', entries: 1, bitsPerEntry: pointerBits, role: 'history' },
      { name: 'stackCheckpoint', entries: 1, bitsPerEntry: pointerBits + addressBits, role: 'repair' },
    ];
  }

  private pops(branch: Branch): boolean {
    return branch.kind === BranchKind.Return && this.depth > 0;
  }
}

export const returnStack = definePlugin({
  kind: PREDICTOR,
  name: 'returnStack',
  summary: 'Predicts the targets of returns from a stack of the calls that led to them',
  parameters: {
    entries: integer({ default: 16, min: 1, max: 4096, unit: 'addresses', description: 'Depth of the stack' }),
  },
  create: ({ entries }) => new ReturnStack(entries),
});
