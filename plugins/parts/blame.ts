/**
 * The second half of the rule in cycle-accounting.ts: which instruction each charged cycle belongs to. The empty cycles before an
 * instruction are its own, but for two kinds that are plainly not its doing. Those lost to a branch go to the latest branch,
 * and those lost to a miss go to the oldest load or store that was waiting for one.
 *
 * An execution is known by a number of the caller's choice, `who`. Nothing is allocated, so a compiled run can use it.
 */
import { type Charges, MAX_IN_FLIGHT, NEVER, Wait } from '../contracts/index.js';

export interface BlameSink {
  /** `Wait.None` is a useful cycle. */
  charge(who: number, wait: Wait, cycles: number): void;
}

export const NOBODY = -1;

const MISS_MASK = MAX_IN_FLIGHT - 1;

/** @onePerMachine */
export class Blame {
  private lastBranch = NOBODY;
  private lastToFinish = NOBODY;
  private lastEnd = NEVER;
  private lastEntry = NEVER;
  /** A ring of the latest accesses that missed, each with the cycle in which it ended. */
  private readonly missers = new Float64Array(MAX_IN_FLIGHT);
  private readonly missEnds = new Float64Array(MAX_IN_FLIGHT);
  private oldestMiss = 0;
  private missCount = 0;

  constructor(private readonly sink: BlameSink) {}

  /** Call it for each instruction as it retires, with the cycles in which it entered the core and finished executing. */
  retired(
    who: number,
    charges: Charges,
    entryCycle: number,
    endCycle: number,
    isBranch: boolean,
    missed: boolean,
  ): void {
    const { lost, lostCount } = charges;
    let firstEmpty = entryCycle;
    for (let index = 0; index < lostCount; index += 2) firstEmpty -= lost[index + 1];
    if (lostCount > 0) this.forgetMissesBefore(firstEmpty);
    for (let index = 0; index < lostCount; index += 2)
      this.pass(this.sink, who, lost[index], firstEmpty, lost[index + 1]);
    if (charges.useful) this.sink.charge(who, Wait.None, 1);
    this.lastEntry = entryCycle;
    if (isBranch) this.lastBranch = who;
    if (endCycle >= this.lastEnd) {
      this.lastEnd = endCycle;
      this.lastToFinish = who;
    }
    if (missed) this.addMiss(who, endCycle);
  }

  /** Tells `sink` whose the cycles after the last entry are: the last to finish's, with the same two exceptions. It changes nothing. */
  drain(sink: BlameSink, wait: Wait, cycles: number): void {
    if (this.lastToFinish !== NOBODY) this.pass(sink, this.lastToFinish, wait, this.lastEntry + 1, cycles);
  }

  private pass(sink: BlameSink, who: number, wait: Wait, firstCycle: number, cycles: number): void {
    const ofBranch = wait === Wait.Redirect || wait === Wait.Misprediction || wait === Wait.Branch;
    if (wait === Wait.DataMiss && this.missCount > 0) this.passToMisses(sink, firstCycle, firstCycle + cycles);
    else sink.charge(ofBranch && this.lastBranch !== NOBODY ? this.lastBranch : who, wait, cycles);
  }

  /** Cycles that no miss in sight accounts for go to the latest, since a miss is counted some time after it began. */
  private passToMisses(sink: BlameSink, firstCycle: number, end: number): void {
    let cycle = firstCycle;
    for (let index = 0; index < this.missCount && cycle < end; index++) {
      const at = (this.oldestMiss + index) & MISS_MASK;
      const until = index === this.missCount - 1 ? end : Math.min(this.missEnds[at] + 1, end);
      if (until <= cycle) continue;
      sink.charge(this.missers[at], Wait.DataMiss, until - cycle);
      cycle = until;
    }
  }

  private forgetMissesBefore(cycle: number): void {
    while (this.missCount > 1 && this.missEnds[this.oldestMiss] < cycle) this.forgetOldestMiss();
  }

  private addMiss(who: number, endCycle: number): void {
    if (this.missCount === MAX_IN_FLIGHT) this.forgetOldestMiss();
    const at = (this.oldestMiss + this.missCount++) & MISS_MASK;
    this.missers[at] = who;
    this.missEnds[at] = endCycle;
  }

  private forgetOldestMiss(): void {
    this.oldestMiss = (this.oldestMiss + 1) & MISS_MASK;
    this.missCount--;
  }
}
