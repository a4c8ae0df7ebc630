/** What a core records of each instruction's waits while a timeline, a trace or a page is being made. */
import type { InFlight } from './in-flight.js';
import { counts, NEVER } from './time.js';
import { Wait } from './waits.js';

/** The stage that a wait delayed. A wait for a read or select stage counts as one for `Start`. */
export enum Before {
  Fetch,
  Allocate,
  Start,
  End,
  Write,
  Memory,
  Commit,
}

/** What a wait concerns. From 1 to 7 it is some of the instruction's sources, a bit for each that is not x0. */
export enum Subject {
  None = 0,
  Destination = 8,
  /** From here on it is a unit or a buffer, with a name in `WaitRecord.subjects`. */
  FirstNamed,
}

/** A wait names no more instructions than this: the first few that held it, and the last. */
const MOST_HOLDERS = 4;

/**
 * A stretch of cycles in which one thing held an instruction up.
 * @open
 */
export class Hold {
  before = Before.Fetch;
  wait = Wait.None;
  /** Its first cycle. */
  from = NEVER;
  cycles = 0;
  subject: number = Subject.None;
  /** The first `holderCount` are the `id`s of the instructions that it waited for. */
  readonly holders = counts(MOST_HOLDERS, 0);
  holderCount = 0;

  begin(before: Before, wait: Wait, from: number, cycles: number, subject: number): this {
    this.before = before;
    this.wait = wait;
    this.from = from;
    this.cycles = cycles;
    this.subject = subject;
    this.holderCount = 0;
    return this;
  }

  /** Adds an instruction that it waited for. */
  name(holder: InFlight | undefined): void {
    if (holder !== undefined) this.nameById(holder.id);
  }

  nameAll(other: Hold): void {
    for (let index = 0; index < other.holderCount; index++) this.nameById(other.holders[index]);
  }

  /** `NEVER` is nobody. */
  nameById(id: number): void {
    if (id === NEVER) return;
    for (let index = 0; index < this.holderCount; index++) if (this.holders[index] === id) return;
    if (this.holderCount < MOST_HOLDERS) this.holderCount++;
    this.holders[this.holderCount - 1] = id;
  }

  /** Adds the waiter's first, second or third source to the subject. Their producers need no naming. */
  addOperand(waiter: InFlight, operand: number): void {
    const { source1, source2 } = waiter.instruction;
    if (sourceOf(waiter, operand) === 0) return;
    const absent = (operand > 0 && source1 === 0 ? 1 : 0) + (operand > 1 && source2 === 0 ? 1 : 0);
    this.subject |= 1 << (operand - absent);
  }
}

/** The register of an instruction's first, second or third operand. */
export function sourceOf({ instruction }: InFlight, operand: number): number {
  return operand === 0 ? instruction.source1 : operand === 1 ? instruction.source2 : instruction.source3;
}

/** One instruction's holds, in the first `length` places. */
export interface Holds {
  readonly items: readonly Hold[];
  readonly length: number;
}

export interface WaitRecord {
  /** The names of the subjects from `Subject.FirstNamed` on. */
  readonly subjects: readonly string[];
  /**
   * The least cycles from `fetch` to `allocate`, and from `write` to `commit`. What an instruction takes beyond them and its
   * holds, it spent behind older instructions, so a core need not record that.
   */
  readonly frontEndCycles: number;
  readonly commitCycles: number;
  /** The holds of an instruction that is in flight or retiring. One that has not ended is given as far as `cycle`. */
  holdsOf(record: InFlight, cycle: number): Holds;
  /** One who asked for the record needs no more of it. When nobody does, the core stops keeping it. */
  stop(): void;
}
