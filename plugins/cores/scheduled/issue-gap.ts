import { counts, type InFlight, Wait } from '../../contracts/index.js';
import type { CycleAccounting } from '../../parts/index.js';

const NOT_FIRST = -1;

/**
 * The cycles since the last carrier issued, and what they were lost to. The next carrier takes them into its record. Carriers
 * retire in another order than they issue in, so each one's gap is kept until then.
 */
export class IssueGap {
  /** Why no carrier issued in the latest step, or `Wait.None` if one did. */
  wait = Wait.None;
  /** The last cycle in which a carrier issued. */
  lastIssue = 0;

  private since = 0;
  private fetchWait = Wait.None;
  private branchCycles = 0;
  /** The latest hazard, and the first of those before it, with their cycles. */
  private hazard = Wait.None;
  private hazardCycles = 0;
  private earlier = Wait.None;
  private earlierCycles = 0;
  private missCyclesAtIssue = 0;
  /** By slot: the cycles of its gap, and those of them under a miss. */
  private readonly emptyCycles: number[];
  private readonly missedCycles: number[];

  constructor(
    private readonly accounting: CycleAccounting,
    slots: number,
  ) {
    this.emptyCycles = counts(slots, 0);
    this.missedCycles = counts(slots, 0);
  }

  /** Cycles that are slept through keep the wait of the one before. */
  note(wait: Wait, cycle: number): void {
    const last = this.wait;
    if (wait === last) return;
    if (last === Wait.InstructionMiss) this.fetchWait = last;
    else if (last === Wait.Branch) this.branchCycles += cycle - this.since;
    else if (last !== Wait.None && last !== Wait.Fetch) this.addHazard(last, cycle - this.since);
    this.wait = wait;
    this.since = cycle;
  }

  /** A carrier issues in `cycle`. */
  issued(record: InFlight, cycle: number): void {
    record.allocateCycle = cycle;
    this.emptyCycles[record.slot] = NOT_FIRST;
    if (cycle === this.lastIssue) return;
    const { missCycles } = this.accounting;
    this.emptyCycles[record.slot] = cycle - this.lastIssue - 1;
    this.missedCycles[record.slot] = missCycles - this.missCyclesAtIssue;
    if (this.wait !== Wait.None) this.explain(record, cycle);
    this.lastIssue = cycle;
    this.missCyclesAtIssue = missCycles;
  }

  /** Ends the gap before `cycle`, and writes its reasons into the record. */
  explain(record: InFlight, cycle: number): void {
    this.note(Wait.None, cycle);
    // Only one reason can have made fetch late, so beside a miss a branch counts as a hazard.
    if (this.branchCycles > 0 && this.fetchWait === Wait.None) this.fetchWait = Wait.Branch;
    else if (this.branchCycles > 0) this.addHazard(Wait.Branch, this.branchCycles);
    record.fetchWait = this.fetchWait;
    record.allocateWait = this.hazard;
    // The cycles of a miss are charged as such before any other.
    record.allocateCause = this.hazard === Wait.DataMiss ? Wait.None : this.hazard;
    record.allocateDelay = this.hazardCycles;
    record.earlierWait = this.earlier;
    record.earlierDelay = this.earlierCycles;
    this.forgetReasons();
  }

  /** A new gap begins after `cycle`, with these many cycles so far under a miss. */
  restartAfter(cycle: number, missCycles: number, wait: Wait): void {
    this.forgetReasons();
    this.wait = wait;
    this.since = cycle + 1;
    this.lastIssue = cycle;
    this.missCyclesAtIssue = missCycles;
  }

  retired(record: InFlight): void {
    this.accounting.retiredAfter(record, this.emptyCycles[record.slot], this.missedCycles[record.slot]);
  }

  private addHazard(wait: Wait, cycles: number): void {
    if (wait !== this.hazard) {
      if (this.earlierCycles === 0) this.earlier = this.hazard;
      this.earlierCycles += this.hazardCycles;
      this.hazard = wait;
      this.hazardCycles = 0;
    }
    this.hazardCycles += cycles;
  }

  private forgetReasons(): void {
    this.fetchWait = this.hazard = this.earlier = Wait.None;
    this.branchCycles = this.hazardCycles = this.earlierCycles = 0;
  }
}
