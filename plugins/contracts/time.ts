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
