/** What a report needs to know of one execution of an instruction, whether it comes from a probe or from a trace. */
import { type Stage, STAGES } from '../../plugins/contracts/core.js';
import type { InFlight } from '../../plugins/contracts/in-flight.js';
import { NEVER } from '../../plugins/contracts/time.js';
import { Wait } from '../../plugins/contracts/waits.js';
import { copyStageCycles } from '../stage-cycles.js';

/** An instruction as a listing shows it. All of its executions share it. */
export interface Listed {
  /** Unsigned. */
  readonly pc: number;
  readonly text: string;
  /** Such as `main+0x14`. */
  readonly place?: string;
  readonly line?: number;
  readonly sources: readonly string[];
  readonly destination?: string;
  readonly access?: { readonly bytes: number; readonly reads: boolean; readonly writes: boolean };
}

export enum Fate {
  Retired,
  /** Retired, and showed that fetch had gone the wrong way after it. */
  Mispredicted,
  Trapped,
  Squashed,
  InFlight,
}

/** No instruction has more waits than this. */
export const MAX_WAITS = 7;

/** The address of an access that has not been worked out. */
export const NO_ADDRESS = -1;

const [FETCH, ALLOCATE, START, END, WRITE] = (['fetch', 'allocate', 'start', 'end', 'write'] satisfies Stage[]).map(
  (stage) => STAGES.indexOf(stage),
);

/** One object is filled again for every instruction, so whoever keeps a part of it takes a copy. */
export class Execution {
  instruction!: Listed;
  /** Its place in fetch order. */
  id = 0;
  /** Its place in program order, from 1. On a wrong path, the number that it would have had. */
  number = 0;
  fate = Fate.Retired;
  unit = -1;
  /** Signed, as in the machine. It means something only if `hasAddress`. */
  address = 0;
  hasAddress = false;
  /** In the order of `STAGES`. */
  readonly cycles = STAGES.map(() => NEVER);
  /** The cycle in which it retired or was squashed; while it is in flight, the present one. */
  lastCycle = 0;
  waitCount = 0;
  /** For each wait: the index of the stage that it delayed, its reason and its length. */
  readonly waitStages = new Array<number>(MAX_WAITS).fill(0);
  readonly waitReasons = new Array<Wait>(MAX_WAITS).fill(Wait.None);
  readonly waitCycles = new Array<number>(MAX_WAITS).fill(0);

  /** A late fetch has no length; any other wait without one is no wait. */
  addWait(stage: number, reason: Wait, cycles: number): void {
    if (reason === Wait.None || (cycles <= 0 && stage !== FETCH) || this.waitCount === MAX_WAITS) return;
    this.waitStages[this.waitCount] = stage;
    this.waitReasons[this.waitCount] = reason;
    this.waitCycles[this.waitCount++] = cycles;
  }

  copyTiming(record: InFlight): void {
    const { cycles } = this;
    this.id = record.id;
    this.unit = record.unit;
    this.address = record.address;
    this.hasAddress = record.instruction.accessBytes > 0;
    copyStageCycles(record, cycles);
    this.waitCount = 0;
    this.addWait(FETCH, record.fetchWait, 0);
    this.addWait(ALLOCATE, record.earlierWait, record.earlierDelay);
    this.addWait(ALLOCATE, record.allocateWait, record.allocateDelay);
    this.addWait(START, Wait.Operand, record.operandDelay);
    this.addWait(START, record.startWait, record.startDelay);
    this.addWait(END, Wait.DataMiss, record.missDelay);
    this.addWait(WRITE, record.writeWait, record.writeDelay);
  }

  /** For one that did not retire: forgets what the core had only planned for later. */
  cutShort(): void {
    const { cycles, lastCycle: now } = this;
    const started = cycles[START] !== NEVER && cycles[START] <= now;
    const executing = started && (cycles[END] === NEVER || cycles[END] > now);
    for (let stage = 0; stage < cycles.length; stage++) if (cycles[stage] > now) cycles[stage] = NEVER;
    if (executing) cycles[END] = now;
    // Until then the record may hold the address of its last use.
    this.hasAddress &&= started && !executing;
  }
}

export function placeName(symbol: string | undefined, offset = 0): string | undefined {
  return symbol ? `${symbol}${offset === 0 ? '' : `+0x${offset.toString(16)}`}` : undefined;
}
