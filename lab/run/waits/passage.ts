/** What goes into the explanation of an instruction's waits, and what comes out. */
import type { Stage } from '../../../plugins/contracts/core.js';

/** A wait as its core recorded it. */
export interface RecordedWait {
  readonly before: string;
  readonly reason: string;
  readonly cycles: number;
  /** Unknown on a core that keeps no record of its waits. */
  readonly from: number | undefined;
  /** A `Subject`. */
  readonly subject: number;
  /** Fetch ids. */
  readonly holders: readonly number[];
}

/** One retired instruction's way through the machine. */
export interface Passage {
  /** Its place among all that retire, from 1, and what waits are to call it. With the number 0 it goes unnamed. */
  readonly index: number;
  readonly number: number;
  readonly fetchId: number;
  readonly cycles: Readonly<Partial<Record<Stage, number>>>;
  /** Its source registers, without x0, and the index of the last to write each, or 0. */
  readonly sources: readonly number[];
  readonly producers: readonly number[];
  readonly memoryProducer: number;
  readonly destination: number;
  readonly isBranch: boolean;
  readonly recorded: readonly RecordedWait[];
}

/** What the explanation needs to know of the machine. */
export interface WaitingMachine {
  readonly registers: readonly string[];
  /** As in `WaitRecord`. Absent for a core that keeps none. */
  readonly record?: { readonly subjects: readonly string[]; frontEndCycles: number; commitCycles: number };
  /** Whether fetch ids follow the order of issue rather than that of the program, as with scheduled code. */
  readonly issuesOps: boolean;
}

export interface TimelineWait {
  /** The stage that it was late for. A wait for a read or select stage counts as one for `start`. */
  readonly before: Stage;
  /** A name from `WAITS`. */
  readonly reason: string;
  /** Absent for fetch, which is late by however long the instructions before it took. */
  readonly cycles?: number;
  /** The first of those cycles. */
  readonly from?: number;
  /** The registers, unit or buffer concerned. */
  readonly subject?: string;
  /** The instructions that it waited for, numbered from 1 in program order. */
  readonly on: readonly number[];
  /** Present if it waited for an instruction that was later squashed, and so has no number. */
  readonly onWrongPath?: true;
}

/** A wait whose culprits are still being found. */
export type OpenWait = { -readonly [Key in keyof TimelineWait]: Key extends 'on' ? number[] : TimelineWait[Key] };
