/** What `--profile` adds to a result. lab/analysis/profile/ works it out, from a live run or a trace. */
import type { Resource } from '../../plugins/contracts/utilisation.js';

/** The sums for some of a program's instructions. */
export interface ProfileCounts {
  /** Its own: a function's do not include those of the functions that it calls. */
  readonly cycles: number;
  readonly instructions: number;
  /** The cycles by cause. A cause with none is left out. */
  readonly causes: Readonly<Record<string, number>>;
  readonly mispredictions: number;
  /** The loads and stores that waited for a level below the first cache. */
  readonly misses: number;
  /** By cache: the misses that it caused, fetches, stores and wrong paths included, and merged ones not. */
  readonly cacheMisses: Readonly<Record<string, number>>;
}

export interface FunctionProfile extends ProfileCounts {
  readonly name: string;
}

/** The part of it with which a comparison is explained. */
export type FunctionCauses = Pick<FunctionProfile, 'name' | 'causes'>;

export interface LineProfile extends ProfileCounts {
  readonly file: string;
  readonly line: number;
  /** If the line was inlined into several, the one in which it cost most. */
  readonly function: string;
}

/** Instructions that are entered only at the first, and left only after the last. */
export interface BlockProfile {
  /** Of its first instruction. A line that is not known is 0. */
  readonly pc: number;
  readonly function: string;
  readonly file: string;
  readonly line: number;
  /** In instructions. */
  readonly length: number;
  readonly executions: number;
  readonly cycles: number;
}

export interface BlockStatistics {
  /** How many different blocks ran, and the mean length of their executions. */
  readonly count: number;
  readonly meanLength: number;
  /** The mean instructions from one branch or jump to the next, and from one that is taken to the next. */
  readonly betweenBranches: number;
  readonly betweenTakenBranches: number;
  /** The fewest blocks that make up nine tenths of the instructions run. */
  readonly coveringNineTenths: number;
  readonly costliest: readonly BlockProfile[];
}

export interface ResourceUse extends Pick<Resource, 'kind' | 'name'> {
  readonly count: number | 'unlimited';
  /** The mean number in use. */
  readonly inUse: number;
  /** The same as a share of `count`, unless that is unlimited. */
  readonly share?: number;
}

/** Each list has the costliest first. */
export interface Profile {
  /** Their cycles and instructions add up to the run's. */
  readonly functions: readonly FunctionProfile[];
  /** Code that has no source line is left out. */
  readonly lines: readonly LineProfile[];
  readonly blocks: BlockStatistics;
  /** A trace does not hold it. */
  readonly utilisation?: readonly ResourceUse[];
}
