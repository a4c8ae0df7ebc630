import { defineKind, token } from '../../kernel/index.js';
import { type Address, OPERATION_CLASS_COUNT } from './instruction.js';
import { NESTED } from './nested.js';
import { classesNamed, timingOf, type UnitGroup } from './resources.js';
import type { Op, PipelinedLoop, Translation } from './scheduled-code.js';

/** The machine that code is scheduled for. */
export interface TargetModel {
  /**
   * If set, the code is packets: results land after their latency whoever is waiting, and a branch takes effect after
   * the latency of `jump`. Otherwise it means what it would if its ops ran one at a time.
   */
  readonly exposesLatencies: boolean;
  readonly issueWidth: number;
  /** Without exposed latencies: the empty cycles behind a taken branch, and the most ops that may fill them. */
  readonly fetchCycles: number;
  readonly maxDelayCount: number;
  readonly units: Readonly<Record<string, UnitGroup>>;
}

/** By class, the latency that a schedule counts on: that of the slowest unit that might take it. */
export function scheduledLatencies(units: TargetModel['units']): number[] {
  const latencies = Array.from({ length: OPERATION_CLASS_COUNT }, () => 1);
  for (const group of Object.values(units)) {
    for (const each of classesNamed(group.serves))
      latencies[each] = Math.max(latencies[each], timingOf(group, each).latency);
  }
  return latencies;
}

/** Translates the hart's program a piece at a time, as the core asks. It takes no simulated time. */
export interface StaticScheduler {
  /** Called once, with the executing core's model. Returns the model that the code will be scheduled for. */
  attach(executing: TargetModel): TargetModel;
  /**
   * New ops, with an entry for `pc`. It is asked once for each address, until `forget`. If `unfilled`, a listing wants them
   * only because a branch enters them part of the way in, and they had better not do the same to others.
   */
  translate(pc: Address, unfilled?: boolean): Translation;
  /** The program's instructions may have changed. */
  forget(): void;
}

export const STATIC_SCHEDULER = defineKind<StaticScheduler>(
  'staticScheduler',
  'Schedulers of code for HSP and VLIW',
  NESTED,
);

/** How the program's branches went in a functional run of their own, which is made when it is first asked about. */
export interface BranchProfiler {
  /** How many that run covered, or 0 until it is made. */
  readonly instructions: number;
  /** Undefined for a branch that the run never reached. */
  countsOf(pc: Address): { readonly executed: number; readonly taken: number } | undefined;
}

export const BRANCH_PROFILER = token<BranchProfiler>('branchProfiler');

/** An access as a scheduler knows it: its offset from a value that has a number, which is 0 for the constant zero. */
export interface SymbolicAccess {
  readonly base: number;
  readonly offset: number;
  readonly bytes: number;
}

export interface AliasAnalysis {
  /** True only if the two can never share a byte. */
  areDisjoint(a: SymbolicAccess, b: SymbolicAccess): boolean;
}

export const ALIAS_ANALYSIS = defineKind<AliasAnalysis>(
  'aliasAnalysis',
  'What a static scheduler can prove of addresses',
  NESTED,
);

/** A core's translated code, as a listing sees it. */
export interface ScheduledCode {
  readonly target: TargetModel;
  readonly ops: readonly Op[];
  readonly entries: ReadonlyMap<Address, number>;
  readonly loops: readonly PipelinedLoop[];
  /** Translates an address only so that a listing can show where a branch enters its ops. */
  includeInListing?(pc: Address): void;
  /** What the scheduler has to say of the translation that starts at a place in `ops`. */
  explain?(index: number): readonly string[];
  /** The place in `ops` for a RISC-V address, which is translated now if need be. */
  entryOf(pc: Address): number;
}
