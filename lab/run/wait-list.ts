/** The waits of one execution, as timelines, traces and reports all give them. */
import type { Stage } from '../../plugins/contracts/core.js';
import type { InFlight } from '../../plugins/contracts/in-flight.js';
import { counts } from '../../plugins/contracts/time.js';
import { Wait } from '../../plugins/contracts/waits.js';

/** The stages that an instruction can be late for. */
export const WAIT_STAGES: readonly Stage[] = ['fetch', 'allocate', 'start', 'end', 'write'];

/** No instruction has more waits than this. */
export const MAX_WAITS = 7;

/** Indices into `WAIT_STAGES`. */
enum Before {
  Fetch,
  Allocate,
  Start,
  End,
  Write,
}

/** It is filled again for each instruction, and allocates nothing. */
export class WaitList {
  length = 0;
  /** For each wait: the index in `WAIT_STAGES` of the stage that it delayed, its reason and its length. */
  readonly stages = counts(MAX_WAITS, 0);
  readonly reasons: Wait[] = counts(MAX_WAITS, Wait.None);
  readonly cycles = counts(MAX_WAITS, 0);

  fill(record: InFlight): void {
    this.length = 0;
    if (record.fetchWait !== Wait.None) this.add(Before.Fetch, record.fetchWait, 0);
    if (record.earlierDelay > 0) this.add(Before.Allocate, record.earlierWait, record.earlierDelay);
    if (record.allocateDelay > 0) this.add(Before.Allocate, record.allocateWait, record.allocateDelay);
    if (record.operandDelay > 0) this.add(Before.Start, Wait.Operand, record.operandDelay);
    if (record.startDelay > 0) this.add(Before.Start, record.startWait, record.startDelay);
    if (record.missDelay > 0) this.add(Before.End, Wait.DataMiss, record.missDelay);
    if (record.writeDelay > 0) this.add(Before.Write, record.writeWait, record.writeDelay);
  }

  add(stage: number, reason: Wait, cycles: number): void {
    if (reason === Wait.None || this.length === MAX_WAITS) return;
    this.stages[this.length] = stage;
    this.reasons[this.length] = reason;
    this.cycles[this.length++] = cycles;
  }
}
