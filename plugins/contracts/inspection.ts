/**
 * How a predictor lays its table open to `tagbus validate`: what the table is meant to be, and what it really holds.
 * The functions must read the stored state, not work it out again, or the check compares a thing with itself.
 */
import type { Address } from './instruction.js';

/** By state: the next one after each outcome. States from `takenFrom`, by default the upper half, predict taken. */
export interface NextStates {
  readonly taken: readonly number[];
  readonly notTaken: readonly number[];
  readonly takenFrom?: number;
}

export type AutomatonForm = 'saturating' | 'jump' | NextStates;

/** An untagged table of counters that the address alone indexes. */
export interface CounterInspection {
  readonly holds: 'counters';
  readonly entries: number;
  /** The width of a saturating counter. */
  readonly counterBits: number;
  /** By default, saturating. */
  readonly automaton?: AutomatonForm;
  readonly start: number | 'weaklyTaken' | 'weaklyNotTaken' | 'stronglyTaken' | 'stronglyNotTaken';
  entryOf(pc: Address): number;
  stateOf(entry: number): number;
}

/** A target buffer with whole tags, in which a hit means taken. It starts empty. */
export interface TargetInspection {
  readonly holds: 'targets';
  readonly sets: number;
  readonly ways: number;
  readonly allocate: 'taken' | 'all' | 'likely';
  /** Whether a new entry takes the place of a removed one, before the replacement policy is asked. */
  readonly fillsHoles: boolean;
  setOf(pc: Address): number;
  /** The address of the branch that is there, if any is. */
  branchAt(set: number, way: number): Address | undefined;
}

export type Inspection = CounterInspection | TargetInspection;
