/** Policies of a machine with reservation stations: how stores reach memory, results travel, branches are repaired and instructions commit. */
import { defineKind } from '../../kernel/index.js';
import type { InFlight } from './in-flight.js';
import { NESTED } from './nested.js';

/** The way that a store takes to the cache. Each question about one store must always have the same answer. */
export interface StorePath {
  readonly needsReorderBuffer: boolean;
  /** Whether stores go to the cache as they execute, rather than when they commit. */
  readonly writesEarly: boolean;
  /** Whether `drains` is ever true. The machine then has a memory stage. */
  readonly mayDrain: boolean;
  /** Whether the store takes a memory unit to execute. `hasAddressStep` says that its address was formed in a step before. */
  needsUnit(store: InFlight, hasAddressStep: boolean): boolean;
  /** Whether it keeps its station until it has committed, and then passes through a memory unit before it retires. */
  drains(store: InFlight): boolean;
}

export const STORE_PATH = defineKind<StorePath>('storePath', 'When a store goes to the cache', NESTED);

/** The buses that carry results to the stations and the registers. */
export interface ResultBuses {
  /** For statistics: how many buses all results share, or that each group of stations has its own. */
  readonly count?: number | 'perPool';
  /** Called once. `reserves` says that the arbitration has instructions book their cycles as they start. */
  attach(slots: number, stationGroups: number, reserves: boolean): void;
  /** Whether the instruction needs a bus in order to be written. */
  carries(instruction: InFlight): boolean;
  /** Begins a cycle in which some have finished. If they are more than it returns, they ask in order of priority. */
  open(cycle: number): number;
  /** Gives the instruction a bus in this cycle, if there is one. `stationGroup` is an index, or -1 if it had no station. */
  take(instruction: InFlight, stationGroup: number, cycle: number): boolean;
  /** Only if the arbitration reserves: whether a bus can be booked for a later cycle, and the booking. */
  canBook(cycle: number): boolean;
  book(instruction: InFlight, cycle: number): void;
}

export const RESULT_BUSES = defineKind<ResultBuses>('resultBuses', 'The buses that results compete for', NESTED);

/** When the wrong path behind a mispredicted branch is squashed, and when the right one may issue. */
export interface BranchRecovery {
  readonly needsReorderBuffer: boolean;
  /** Whether what follows a branch stays speculative until the branch commits, and not only until it resolves. */
  readonly verifiesAtCommit?: boolean;
  /** A branch has turned out to be mispredicted. Returns whether to repair that now, rather than as it commits. */
  repairsAtOnce(branch: InFlight): boolean;
  /** The wrong path behind the branch has been squashed. */
  repaired?(branch: InFlight, cycle: number): void;
  /** All instructions from `sequence` on have been squashed, for any reason. */
  squashed?(sequence: number): void;
  /**
   * The first cycle in which anything may issue, given the oldest instruction that has not committed. It is asked again
   * after each commit, so it may be `someday`.
   */
  issueCycle(uncommitted: number, cycle: number): number;
}

export const BRANCH_RECOVERY = defineKind<BranchRecovery>('branchRecovery', 'How a misprediction is repaired', NESTED);

/** How written instructions leave the machine. They always do so in program order. */
export interface CommitPolicy {
  /** Absent on a machine that has none, where commit is only the simulator's bookkeeping. */
  readonly reorderBuffer?: {
    readonly entries: number;
    /** The number that tables give the first. */
    readonly firstEntry: number;
  };
  /** The least distance, in cycles, from a write on a bus to commit. */
  readonly writeToCommit: number;
  /** Whether what commit frees can be given out again in the same cycle. */
  readonly freesAtOnce: boolean;
  /** Whether this instruction, which has committed after `position` others in this cycle, is the last to do so. */
  endsGroup(instruction: InFlight, position: number): boolean;
}

export const COMMIT_POLICY = defineKind<CommitPolicy>('commitPolicy', 'How instructions commit', NESTED);
