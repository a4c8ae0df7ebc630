import { type Clock, type Scheduler, token } from '../../kernel/index.js';

/** The phases of a machine's tick, in running order. Within a phase, events run in the order they were scheduled. */
export enum Phase {
  /** Lines arrive from the next level and wake what waited for them. */
  Fill,
  /** Operations whose last execute cycle has just ended report to their core. */
  Finish,
  /** The core runs its stages. */
  Core,
  /** Observers see the state at the end of the cycle. */
  Observe,
}

export const PHASE_NAMES = ['fill', 'finish', 'core', 'observe'] as const;

export const SCHEDULER = token<Scheduler>('scheduler');

/** The core's clock. One of its cycles is one tick, so `scheduler.now` is the cycle number. */
export const CLOCK = token<Clock>('clock');

/** The cycle of a stage that an instruction has not reached, or does not have. */
export const NEVER = -1;

/** Further ahead than anything waits. */
const DISTANT = 1 << 29;

/**
 * Stands for a cycle that is not yet known, and compares as later than any that is. Infinity would do the same, but one
 * double among them makes the JavaScript engine box every cycle in the machine, which halves its speed.
 */
export function someday(cycle: number): number {
  return cycle + DISTANT;
}

/** Whether `cycle` is a real one, rather than a `someday`, as seen from `now`. */
export function isKnown(cycle: number, now: number): boolean {
  return cycle - now < DISTANT >> 1;
}

/** An array for cycles or sequence numbers. Unlike a typed array, it keeps them small integers for as long as they are. */
export function counts(length: number, initial: number): number[] {
  return Array.from({ length }, () => initial);
}
