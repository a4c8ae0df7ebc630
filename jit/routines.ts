/**
 * Routines are functions that a model writes for itself as it runs, such as the translations of an interpreter's hot code.
 * They exist only in compiled code, so only a method that is named by a `@compiledAs`, and what it calls, may use them.
 */

import type { Source } from './facts/sources.js';

export interface RoutineTable {
  add(source: Source): number;
  remove(routine: number): void;
}

/** The number of no routine. */
export const NO_ROUTINE = 0;

/** That of the compiled model whose code is on the stack. */
export const running: { routines: RoutineTable | undefined } = { routines: undefined };

/**
 * For a `@cold` function. It compiles a function of two 32-bit integers that gives one, with all that it calls inlined and
 * specialised. It may use only fields that the rest of the compiled code uses; otherwise the result is `NO_ROUTINE`.
 */
export function compileRoutine(source: Source): number {
  return running.routines?.add(source) ?? NO_ROUTINE;
}

export function dropRoutine(routine: number): void {
  running.routines?.remove(routine);
}

/** The compiler knows this function, and makes the call. */
export function callRoutine(first: number, second: number, routine: number): number {
  throw new Error(`Routine ${routine} was called from JavaScript, with ${first} and ${second}.`);
}
