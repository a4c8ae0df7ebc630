/** How busy a core's units, stations and buses are. Nothing is counted unless someone watches. */
import type { InFlight } from './in-flight.js';

/** A group of like things that instructions hold. It tells of its use in one of three ways. */
export interface Resource {
  readonly kind: 'units' | 'stations' | 'buses';
  readonly name: string;
  /** How many there are, or `UNLIMITED`. */
  readonly count: number;
  /** Asked just before each step: the cycles for which they were held, summed, from the last step up to this one. */
  heldBetween?(lastStep: number, cycle: number): number;
  /** The cycles of use so far, where the core counts them anyway. */
  total?(): number;
  /** The cycles for which an instruction used one, asked as it retires or is squashed. */
  usedBy?(instruction: InFlight): number;
}

/** Running totals. */
export interface Utilisation {
  readonly resources: readonly Resource[];
  /** By resource: the cycles of use, summed over its members. */
  readonly used: ArrayLike<number>;
  readonly cycles: number;
  /** Brings them up to the end of the run. Call it once, with the run's last cycle. */
  finish(throughCycle: number): void;
}

/** Says whether the present cycles are among those that a run measures. */
export interface Measuring {
  readonly running: boolean;
}
