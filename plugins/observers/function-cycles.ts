/**
 * A run's cycles by function and by wait, charged by the rule of every profile. A comparison always gathers these, to
 * explain itself, so they cost a few additions for each instruction and can be compiled with the machine.
 */
import type { Probes } from '../../kernel/index.js';
import {
  BranchKind,
  type Charges,
  type InFlight,
  type MachineEvents,
  type Measuring,
  NEVER,
  type Wait,
  WAIT_COUNT,
} from '../contracts/index.js';
import { Blame, type BlameSink } from '../parts/index.js';

export class FunctionCycles implements BlameSink {
  /** `WAIT_COUNT` figures for each function. */
  readonly cycles: Float64Array;
  readonly blame = new Blame(this);
  /** The function of the last instruction, and its bounds. */
  private index = 0;
  private start = 0;
  private end = 0;

  /** `bounds` rise from 0 to 2^31: the address at which each function starts, halved, and the end of the last. */
  constructor(
    private readonly bounds: Uint32Array,
    private readonly charges: Charges,
    private readonly measuring: Measuring,
    probes: Probes<MachineEvents>,
  ) {
    this.cycles = new Float64Array((bounds.length - 1) * WAIT_COUNT);
    probes.on('retire', (record) => this.retired(record));
  }

  charge(who: number, wait: Wait, cycles: number): void {
    this.cycles[who * WAIT_COUNT + wait] += cycles;
  }

  private retired({ instruction, allocateCycle, commitCycle, endCycle, missDelay }: InFlight): void {
    if (!this.measuring.running) return;
    const place = instruction.pc >>> 1;
    if (place < this.start || place >= this.end) this.find(place);
    const isBranch = instruction.branchKind !== BranchKind.NotBranch;
    const entryCycle = allocateCycle === NEVER ? commitCycle : allocateCycle;
    this.blame.retired(this.index, this.charges, entryCycle, endCycle, isBranch, missDelay > 0);
  }

  private find(place: number): void {
    const { bounds } = this;
    let low = 0;
    for (let high = bounds.length - 1; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (bounds[middle] <= place) low = middle;
      else high = middle;
    }
    this.index = low;
    this.start = bounds[low];
    this.end = bounds[low + 1];
  }
}
