/** The waits of one execution as its core gives them, which is what a trace stores and what `WaitExplainer` starts from. */
import type { Stage } from '../../../plugins/contracts/core.js';
import { Before, Hold, Subject, type WaitRecord } from '../../../plugins/contracts/holds.js';
import type { InFlight } from '../../../plugins/contracts/in-flight.js';
import { NEVER } from '../../../plugins/contracts/time.js';
import { Wait } from '../../../plugins/contracts/waits.js';
import { MOST_HOLDS } from '../../../plugins/parts/hold-list.js';

/** By `Before`. */
export const WAIT_STAGES: readonly Stage[] = ['fetch', 'allocate', 'start', 'end', 'write', 'memory', 'commit'];

/** A record's own fields tell of no more waits than this. */
const MOST_STAMPS = 7;

/** It is filled again for each instruction. */
export class WaitList {
  length = 0;
  readonly items = new Array<Hold>(MOST_HOLDS + MOST_STAMPS).fill(new Hold());

  private readonly stamps = Array.from({ length: MOST_STAMPS }, () => new Hold());
  private stampCount = 0;

  /** A core that keeps no record, such as one written for release 1, has only the delays in its records, and no cycles for them. */
  constructor(readonly record: WaitRecord | undefined) {}

  /** A wait that has not ended is given as far as `cycle`. An instruction that retires has none such. */
  fill(record: InFlight, cycle: number): void {
    this.length = this.stampCount = 0;
    if (record.fetchWait !== Wait.None) this.stamp(Before.Fetch, record.fetchWait, 0, NEVER);
    if (this.record === undefined) return this.fillFromDelays(record);
    const { items, length } = this.record.holdsOf(record, cycle);
    let missed = record.missDelay > 0;
    for (let index = 0; index < length; index++) {
      const hold = items[index];
      if (hold.before === Before.End && hold.wait === Wait.DataMiss) missed = false;
      if (missed && hold.from > record.endCycle) {
        this.stampMiss(record);
        missed = false;
      }
      if (hold.cycles > 0) this.items[this.length++] = hold;
    }
    if (missed) this.stampMiss(record);
  }

  /** Whether there is more to tell than each wait's stage, reason and length. Those are enough where the rest is as a reader presumes. */
  needsDetails(record: InFlight): boolean {
    const { items, length } = this;
    if (this.record === undefined) return false;
    const { source1, source2, source3 } = record.instruction;
    const hasOneSource = source3 === 0 && (source1 === 0) !== (source2 === 0);
    for (let index = 0; index < length; index++) {
      const { before, wait, from, cycles, subject, holderCount } = items[index];
      if (before === Before.Fetch) continue;
      const isPlain =
        subject === Subject.None ||
        subject === Subject.Destination ||
        (subject === 1 && hasOneSource && wait === Wait.Operand);
      const next =
        index + 1 < length && items[index + 1].before === before ? items[index + 1].from : endOf(record, before);
      if (holderCount > 0 || !isPlain || from + cycles !== next) return true;
    }
    return false;
  }

  private fillFromDelays(record: InFlight): void {
    this.stampDelay(Before.Allocate, record.earlierWait, record.earlierDelay);
    this.stampDelay(Before.Allocate, record.allocateWait, record.allocateDelay);
    this.stampDelay(Before.Start, Wait.Operand, record.operandDelay);
    this.stampDelay(Before.Start, record.startWait, record.startDelay);
    this.stampDelay(Before.End, Wait.DataMiss, record.missDelay);
    this.stampDelay(Before.Write, record.writeWait, record.writeDelay);
  }

  /** The last cycle of an access is the one in which it has its data. */
  private stampMiss({ missDelay, endCycle }: InFlight): void {
    this.stamp(Before.End, Wait.DataMiss, missDelay, endCycle === NEVER ? NEVER : endCycle - missDelay);
  }

  private stampDelay(before: Before, wait: Wait, cycles: number): void {
    if (cycles > 0 && wait !== Wait.None) this.stamp(before, wait, cycles, NEVER);
  }

  private stamp(before: Before, wait: Wait, cycles: number, from: number): void {
    this.items[this.length++] = this.stamps[this.stampCount++].begin(before, wait, from, cycles, Subject.None);
  }
}

/** Where the waits for a stage are presumed to end. Nothing is presumed of the later stages, which a machine may not show. */
function endOf({ allocateCycle, readCycle, startCycle, endCycle }: InFlight, before: Before): number {
  if (before === Before.Start) return readCycle === NEVER ? startCycle : readCycle;
  return before === Before.Allocate ? allocateCycle : before === Before.End ? endCycle : NEVER;
}
