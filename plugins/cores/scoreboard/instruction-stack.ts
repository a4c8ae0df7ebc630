import { type Address, BranchKind, type InFlight } from '../../contracts/index.js';

/** The CDC 6600's buffer of recent instructions, from which a short loop runs without waiting for memory. */
export class InstructionStack {
  /** The addresses that it holds run from `oldest` to `newest`. */
  private oldest: Address;
  private newest: Address;

  constructor(
    private readonly sizeBytes: number,
    private readonly missCycles: number,
    entry: Address,
  ) {
    this.oldest = this.newest = entry;
  }

  /** The cycles that an executed branch takes beyond its unit's latency. A jump's latency includes them always. */
  extraCycles({ instruction, taken, nextPc }: InFlight): number {
    if (((instruction.pc - this.newest) | 0) > 0) this.newest = instruction.pc;
    if (!taken) return 0;
    const back = (this.newest - nextPc) | 0;
    const conditional = instruction.branchKind === BranchKind.Conditional;
    if (conditional && back >= 0 && back < this.sizeBytes && back <= ((this.newest - this.oldest) | 0)) return 0;
    this.oldest = this.newest = nextPc;
    return conditional ? this.missCycles : 0;
  }
}
