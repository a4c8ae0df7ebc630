/**
 * A run's cycles by function and by wait, charged by the rule of every profile. A comparison always gathers these, to
 * explain itself, so they cost a few additions for each instruction and can be compiled with the machine.
 */
import {
  BranchKind,
  type Charges,
  type InFlight,
  type Measuring,
  NEVER,
  Wait,
  WAIT_COUNT,
} from '../contracts/index.js';
import { Blame, type BlameSink } from '../parts/index.js';

const GUESSES = 1 << 12;

const NO_CHARGES: Charges = { useful: false, lost: [0], lostCount: 0 };

/**
 * Most instructions lose no cycle, miss nothing, and are in the same function as the one before. `Blame` would do the
 * same with each of such a run, so it is told of them as one.
 * @onePerMachine
 */
export class FunctionCycles implements BlameSink {
  /** `WAIT_COUNT` figures for each function. */
  readonly cycles: Float64Array;
  readonly blame = new Blame(this);
  /** By the low bits of an address: the function that was last found for one, which is nearly always right again. */
  private readonly guesses = new Int32Array(GUESSES);
  /** The present function, and its first and last halved addresses. */
  private index = 0;
  private first = 0;
  private last = -1;
  /** Of the run so far: its useful cycles, its instructions' `BranchKind`s, and when the last of them entered and ended. */
  private useful = 0;
  private kinds = 0;
  private lastEntry = NEVER;
  private lastEnd = NEVER;

  /** `bounds` rise from 0 to 2^31: the address at which each function starts, halved, and the end of the last. */
  constructor(
    private readonly bounds: Uint32Array,
    private readonly measuring: Measuring,
  ) {
    this.cycles = new Float64Array((bounds.length - 1) * WAIT_COUNT);
  }

  charge(who: number, wait: Wait, cycles: number): void {
    this.cycles[who * WAIT_COUNT + wait] += cycles;
  }

  charged(record: InFlight, charges: Charges): void {
    if (!this.measuring.running) return;
    const { instruction, endCycle } = record;
    const place = instruction.pc >>> 1;
    if (charges.lostCount > 0 || record.missDelay > 0 || place < this.first || place > this.last)
      return this.blameAlone(record, charges);
    if (charges.useful) this.useful++;
    this.kinds |= instruction.branchKind;
    this.lastEntry = record.allocateCycle;
    if (endCycle > this.lastEnd) this.lastEnd = endCycle;
  }

  /** Call it before the figures are read. */
  endRun(): void {
    if (this.kinds === 0) return;
    this.charge(this.index, Wait.None, this.useful);
    this.blame.retired(
      this.index,
      NO_CHARGES,
      this.lastEntry,
      this.lastEnd,
      this.kinds !== BranchKind.NotBranch,
      false,
    );
    this.useful = this.kinds = 0;
    this.lastEnd = NEVER;
  }

  private blameAlone({ instruction, allocateCycle, endCycle, missDelay }: InFlight, charges: Charges): void {
    this.endRun();
    const place = instruction.pc >>> 1;
    if (place < this.first || place > this.last) this.enter(place);
    const isBranch = instruction.branchKind !== BranchKind.NotBranch;
    this.blame.retired(this.index, charges, allocateCycle, endCycle, isBranch, missDelay > 0);
  }

  private enter(place: number): void {
    const { bounds, guesses } = this;
    let index = guesses[place & (GUESSES - 1)];
    if (place < bounds[index] || place >= bounds[index + 1]) {
      index = 0;
      for (let high = bounds.length - 1; high - index > 1;) {
        const middle = (index + high) >> 1;
        if (bounds[middle] <= place) index = middle;
        else high = middle;
      }
      guesses[place & (GUESSES - 1)] = index;
    }
    this.index = index;
    this.first = bounds[index] | 0;
    this.last = (bounds[index + 1] - 1) | 0;
  }
}
