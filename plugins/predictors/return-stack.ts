/**
 * A return address stack (Kaeli and Emma, "Branch History Table Prediction of Moving Target Branches Due to Subroutine
 * Returns", 1991). Calls push and returns pop as they are fetched. It is circular: a push onto a full stack overwrites
 * the oldest address. Wrong paths push and pop too, and each class here repairs more of the damage (Skadron, Ahuja,
 * Martonosi and Clark, "Improving Prediction for Procedure Returns with Return-Address-Stack Repair Mechanisms", 1998).
 */
import { choice, definePlugin, integer } from '../../kernel/index.js';
import {
  type Address,
  type Branch,
  BranchKind,
  type Guess,
  MAX_IN_FLIGHT,
  type Predictor,
  PREDICTOR,
  type Storage,
} from '../contracts/index.js';
import { storedAddressBits } from './addressing.js';

/** Compressed calls return to any even address. */
const ADDRESS_BITS = storedAddressBits(1);

abstract class ReturnStack implements Predictor {
  readonly kinds = BranchKind.Direct | BranchKind.Indirect | BranchKind.Return;
  protected readonly addresses: Int32Array;
  protected top = 0;
  protected depth = 0;

  constructor(private readonly entries: number) {
    this.addresses = new Int32Array(entries);
  }

  predict(branch: Branch, guess: Guess): void {
    if (!this.pops(branch)) return;
    guess.hasTarget = true;
    guess.target = this.addresses[this.top];
  }

  /** A jump that is both a return and a call, as between coroutines, pops first. */
  protected popAndPush(branch: Branch): void {
    if (this.pops(branch)) {
      this.top = (this.top === 0 ? this.entries : this.top) - 1;
      this.depth--;
    }
    if (branch.isCall) {
      this.top = this.top + 1 === this.entries ? 0 : this.top + 1;
      if (this.depth < this.entries) this.depth++;
      this.write(branch);
    }
  }

  abstract follow(branch: Branch): void;

  abstract undo(branch: Branch): void;

  train(): void {}

  storage(): Storage[] {
    const { entries } = this;
    const pointerBits = Math.ceil(Math.log2(entries)) + Math.ceil(Math.log2(entries + 1));
    return [
      { name: 'addresses', entries, bitsPerEntry: ADDRESS_BITS, role: 'table' },
      { name: 'topAndDepth', entries: 1, bitsPerEntry: pointerBits, role: 'history' },
      { name: 'stackCheckpoint', entries: 1, bitsPerEntry: this.checkpointBits(pointerBits), role: 'repair' },
    ];
  }

  protected abstract checkpointBits(pointerBits: number): number;

  protected write(call: Branch): void {
    this.addresses[this.top] = call.fallThrough;
  }

  private pops(branch: Branch): boolean {
    return branch.kind === BranchKind.Return && this.depth > 0;
  }
}

class Unrepaired extends ReturnStack {
  /** By slot. A jump that is followed again, to its true target, has pushed or popped already. */
  private readonly hasActed = new Uint8Array(MAX_IN_FLIGHT);

  override predict(branch: Branch, guess: Guess): void {
    this.hasActed[branch.slot] = 0;
    super.predict(branch, guess);
  }

  follow(branch: Branch): void {
    if (this.hasActed[branch.slot] === 0) this.popAndPush(branch);
    this.hasActed[branch.slot] = 1;
  }

  undo(): void {}

  protected checkpointBits(): number {
    return 0;
  }
}

/** Loses an address whenever a wrong path returns and then calls. */
class PointerRepaired extends ReturnStack {
  // By slot: what each jump in flight found.
  private readonly savedTop = new Int32Array(MAX_IN_FLIGHT);
  private readonly savedDepth = new Int32Array(MAX_IN_FLIGHT);

  follow(branch: Branch): void {
    this.savedTop[branch.slot] = this.top;
    this.savedDepth[branch.slot] = this.depth;
    this.popAndPush(branch);
  }

  undo(branch: Branch): void {
    this.top = this.savedTop[branch.slot];
    this.depth = this.savedDepth[branch.slot];
  }

  protected checkpointBits(pointerBits: number): number {
    return pointerBits;
  }
}

/**
 * Loses an address only when a wrong path returns twice before it calls. Hardware restores one checkpoint, however
 * many jumps it discards. Which jump is the oldest shows only when the undoing stops, so the address is written then.
 */
class TopRepaired extends PointerRepaired {
  private readonly savedAddress = new Int32Array(MAX_IN_FLIGHT);
  private owedAddress: Address = 0;
  private isRepairing = false;

  override predict(branch: Branch, guess: Guess): void {
    this.finishRepair();
    super.predict(branch, guess);
  }

  override follow(branch: Branch): void {
    this.finishRepair();
    this.savedAddress[branch.slot] = this.addresses[this.top];
    super.follow(branch);
  }

  override undo(branch: Branch): void {
    super.undo(branch);
    this.owedAddress = this.savedAddress[branch.slot];
    this.isRepairing = true;
  }

  protected override checkpointBits(pointerBits: number): number {
    return pointerBits + ADDRESS_BITS;
  }

  private finishRepair(): void {
    if (this.isRepairing) this.addresses[this.top] = this.owedAddress;
    this.isRepairing = false;
  }
}

/** Every call keeps the address that it overwrote, and a repair walks back through them all. */
class ExactlyRepaired extends PointerRepaired {
  private readonly overwritten = new Int32Array(MAX_IN_FLIGHT);

  /** Younger jumps have been undone already, so `top` is where this one left it. */
  override undo(branch: Branch): void {
    if (branch.isCall) this.addresses[this.top] = this.overwritten[branch.slot];
    super.undo(branch);
  }

  protected override write(call: Branch): void {
    this.overwritten[call.slot] = this.addresses[this.top];
    this.addresses[this.top] = call.fallThrough;
  }

  protected override checkpointBits(pointerBits: number): number {
    return pointerBits + ADDRESS_BITS;
  }
}

const STACKS = { exact: ExactlyRepaired, pointerAndTop: TopRepaired, pointer: PointerRepaired, none: Unrepaired };

export const returnStack = definePlugin({
  kind: PREDICTOR,
  name: 'returnStack',
  summary: 'Predicts the targets of returns from a stack of the calls that led to them',
  parameters: {
    entries: integer({ default: 16, min: 1, max: 4096, unit: 'addresses', description: 'Depth of the stack' }),
    repair: choice(
      ['exact', 'pointerAndTop', 'pointer', 'none'],
      'exact',
      'What is restored after a wrong path: everything, the pointer and the address under it, the pointer, or nothing',
    ),
  },
  create: ({ entries, repair }) => new STACKS[repair](entries),
});
