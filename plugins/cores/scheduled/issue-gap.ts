import { type InFlight, Wait } from '../../contracts/index.js';

/** What the cycles since the last carrier issued were lost to. The next carrier's record tells timelines and traces. */
export class IssueGap {
  /** Over the whole run. */
  missCycles = 0;
  /** Why no carrier issued in the latest step, or `Wait.None` if one did. */
  wait = Wait.None;

  private since = 0;
  private missCyclesExplained = 0;
  private fetchWait = Wait.None;
  private hazard = Wait.None;
  private hazardCycles = 0;

  /** Cycles that are slept through keep the wait of the one before. */
  note(wait: Wait, cycle: number): void {
    const last = this.wait;
    if (wait === last) return;
    if (last === Wait.DataMiss) {
      this.missCycles += cycle - this.since;
    } else if (isHazard(last)) {
      this.hazard = last;
      this.hazardCycles += cycle - this.since;
    } else if (last !== Wait.None && last !== Wait.Fetch) {
      this.fetchWait = last;
    }
    this.wait = wait;
    this.since = cycle;
  }

  /** Ends the gap before `cycle`, and writes it into the record. */
  explain(record: InFlight, cycle: number): void {
    record.missCyclesBefore = this.missCycles;
    if (this.wait === Wait.None) return;
    this.note(Wait.None, cycle);
    const missed = this.missCycles - this.missCyclesExplained;
    record.missCyclesBefore = this.missCycles;
    record.fetchWait = this.fetchWait;
    if (missed > 0) {
      record.allocateWait = Wait.DataMiss;
      // `missCyclesBefore` has charged these cycles already.
      record.allocateCause = Wait.None;
      record.allocateDelay = missed;
      record.earlierWait = this.hazard;
      record.earlierDelay = this.hazardCycles;
    } else {
      record.allocateWait = record.allocateCause = this.hazard;
      record.allocateDelay = this.hazardCycles;
    }
    this.end(cycle);
  }

  /** Ends the gap before `cycle`. */
  end(cycle: number): void {
    this.note(Wait.None, cycle);
    this.missCyclesExplained = this.missCycles;
    this.fetchWait = this.hazard = Wait.None;
    this.hazardCycles = 0;
  }
}

/** The waits of `Wait` that follow `Branch` hold an op that has been fetched. Those before it make fetch late. */
function isHazard(wait: Wait): boolean {
  return wait > Wait.Branch && wait !== Wait.Serialising;
}
