/**
 * Shift registers that fit in a word. One register is a global history; a table of them, indexed by address, holds
 * local histories (Yeh and Patt, "Alternative Implementations of Two-Level Adaptive Branch Prediction", 1992).
 */
import { type Address, type Branch, MAX_IN_FLIGHT } from '../contracts/index.js';
import { lowBits } from './addressing.js';
import type { History } from './history-keeper.js';

export abstract class ShortHistory implements History {
  private readonly values: Int32Array;
  private readonly checkpoints = new Int32Array(MAX_IN_FLIGHT);

  constructor(
    readonly bitsPerRegister: number,
    readonly registers = 1,
    private readonly pcShift = 0,
  ) {
    this.values = new Int32Array(registers);
  }

  at(pc: Address): number {
    return this.values[this.registerOf(pc)];
  }

  shift(branch: Branch): void {
    const register = this.registerOf(branch.pc);
    this.values[register] = this.after(this.values[register], branch);
  }

  save(branch: Branch): void {
    this.checkpoints[branch.slot] = this.at(branch.pc);
  }

  restore(branch: Branch): void {
    this.values[this.registerOf(branch.pc)] = this.checkpoints[branch.slot];
  }

  copy(source: this, branch: Branch): void {
    this.values[this.registerOf(branch.pc)] = source.at(branch.pc);
  }

  /** What a register holds once the branch has entered it. */
  protected abstract after(value: number, branch: Branch): number;

  private registerOf(pc: Address): number {
    return (pc >> this.pcShift) & (this.registers - 1);
  }
}

/** The newest direction is the top bit. */
export class RightShiftingHistory extends ShortHistory {
  private readonly newestBit = (1 << this.bitsPerRegister) >> 1;

  protected after(value: number, branch: Branch): number {
    return (value >> 1) | (branch.taken ? this.newestBit : 0);
  }
}

/** The newest direction is bit 0. */
export class LeftShiftingHistory extends ShortHistory {
  private readonly mask = lowBits(this.bitsPerRegister);

  protected after(value: number, branch: Branch): number {
    return ((value << 1) | (branch.taken ? 1 : 0)) & this.mask;
  }
}
