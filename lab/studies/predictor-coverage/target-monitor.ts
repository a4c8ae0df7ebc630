/**
 * Holds a target buffer to its models, one for jumps and one for conditional branches. It checks which branches the
 * buffer holds, not their targets. Under round-robin replacement a program can steer a branch into any way, so each way
 * is an entry to be covered, and a branch that is absent belongs to the way at the pointer. Otherwise each set is.
 */
import {
  type Address,
  type Branch,
  BranchKind,
  formatAddress,
  type Guess,
  MAX_IN_FLIGHT,
  type TargetInspection,
} from '../../../plugins/contracts/index.js';
import type { CounterMonitor } from './counter-monitor.js';
import { Coverage } from './coverage.js';
import { type Input, jointState, JUMP_MODEL, likelyBranchModel, residentBranchModel } from './models.js';
import { type Findings, inputOf, type TableMonitor, takeStep } from './table-monitor.js';

export interface TargetDesign {
  readonly table: TargetInspection;
  /** The `BranchKind` bits that it holds. */
  readonly kinds: number;
  /** The name of its replacement policy. */
  readonly replacement: string | undefined;
  /** The counters that decide which branches are likely, if they have a model. */
  readonly counters: CounterMonitor | undefined;
}

interface Occupant {
  readonly pc: Address;
  readonly conditional: boolean;
}

export class TargetMonitor implements TableMonitor {
  readonly jumps: Coverage | undefined;
  readonly branches: Coverage | undefined;
  readonly coverages: readonly Coverage[];
  readonly roundRobin: boolean;
  private readonly counters: CounterMonitor | undefined;
  /** By set, then by way: what the last step left there. */
  private readonly occupants: (Occupant | undefined)[][];
  private readonly pointers: Int32Array;
  private readonly hits = new Uint8Array(MAX_IN_FLIGHT);

  constructor(
    path: string,
    readonly design: TargetDesign,
    private readonly findings: Findings,
  ) {
    const { table, kinds, replacement, counters } = design;
    const { sets, ways, allocate } = table;
    this.roundRobin = replacement === 'fifo' && !(allocate === 'likely' && table.fillsHoles);
    this.counters = allocate === 'likely' ? counters : undefined;
    const entries = this.roundRobin ? sets * ways : sets;
    const model = allocate === 'likely' ? counters && likelyBranchModel(counters.model) : residentBranchModel(allocate);
    if (kinds & ~BranchKind.Conditional) this.jumps = new Coverage(`${path} jumps`, JUMP_MODEL, entries);
    if (kinds & BranchKind.Conditional) this.branches = model && new Coverage(`${path} branches`, model, entries);
    this.coverages = [this.jumps, this.branches].filter((coverage) => coverage !== undefined);
    this.occupants = Array.from({ length: sets }, () => Array<Occupant | undefined>(ways).fill(undefined));
    this.pointers = new Int32Array(sets);
  }

  entryAt(set: number, way: number): number {
    return this.roundRobin ? set * this.design.table.ways + way : set;
  }

  predicted(branch: Branch, { recognised }: Guess): void {
    const set = this.design.table.setOf(branch.pc);
    const way = this.wayOf(set, branch.pc);
    this.hits[branch.slot] = +recognised;
    if (recognised === way >= 0) return;
    const message = recognised ? 'it hit on a branch that it does not hold' : 'it missed a branch that it holds';
    this.complain(branch, set, way >= 0 ? way : this.pointers[set], message);
  }

  trained(branch: Branch): void {
    const { pc, slot } = branch;
    const set = this.design.table.setOf(pc);
    const conditional = branch.kind === BranchKind.Conditional;
    const pointer = this.pointers[set];
    const before = this.wayOf(set, pc);
    this.noteChanges(branch, set);
    const after = this.wayOf(set, pc);
    const way = before >= 0 ? before : pointer;
    const coverage = conditional ? this.branches : this.jumps;
    if (coverage === undefined) return;
    const counters = conditional ? this.counters : undefined;
    const from = jointState(counters?.statesBefore[slot] ?? 0, before >= 0);
    const to = jointState(counters?.stateAt(pc) ?? 0, after >= 0);
    this.step(coverage, branch, set, way, from, inputOf(branch), to);
    this.findings.updated(coverage, branch, this.entryAt(set, way), this.hits[slot] === 1);
  }

  /** Reads the set again. The branch may have come or gone, and in coming may have evicted one other. */
  private noteChanges(branch: Branch, set: number): void {
    const { table } = this.design;
    const occupants = this.occupants[set];
    for (let way = 0; way < table.ways; way++) {
      const old = occupants[way];
      const stored = table.branchAt(set, way);
      if (stored === old?.pc) continue;
      if (stored === branch.pc) {
        if (this.wayOf(set, stored) >= 0) this.complain(branch, set, way, 'it entered a branch that it already held');
        this.inserted(branch, set, way, old);
      } else if (stored !== undefined || old?.pc !== branch.pc) {
        this.complain(branch, set, way, `it went from ${describe(old?.pc)} to ${describe(stored)} for another branch`);
      }
      occupants[way] =
        stored === undefined ? undefined : { pc: stored, conditional: branch.kind === BranchKind.Conditional };
    }
  }

  private inserted(branch: Branch, set: number, way: number, victim: Occupant | undefined): void {
    if (this.roundRobin && way !== this.pointers[set])
      this.complain(branch, set, way, `it was filled, but the round-robin pointer was at way ${this.pointers[set]}`);
    this.pointers[set] = (way + 1) % this.design.table.ways;
    if (this.jumps) this.step(this.jumps, branch, set, way, jointState(0, victim?.conditional === false), 'E', 0);
    if (this.branches && victim?.conditional) {
      const counter = this.counters?.stateAt(victim.pc) ?? 0;
      this.step(this.branches, branch, set, way, jointState(counter, true), 'E', jointState(counter, false));
    }
  }

  private step(
    coverage: Coverage,
    branch: Branch,
    set: number,
    way: number,
    from: number,
    input: Input,
    to: number,
  ): void {
    const entry = this.entryAt(set, way);
    const fault = takeStep(coverage, entry, { from, input, to });
    if (fault !== undefined) this.findings.violated(coverage, branch, entry, fault);
  }

  private wayOf(set: number, pc: Address): number {
    return this.occupants[set].findIndex((occupant) => occupant?.pc === pc);
  }

  private complain(branch: Branch, set: number, way: number, message: string): void {
    const own = branch.kind === BranchKind.Conditional ? this.branches : this.jumps;
    this.findings.violated(own ?? this.coverages[0], branch, this.entryAt(set, way), message);
  }
}

function describe(pc: Address | undefined): string {
  return pc === undefined ? 'empty' : `holding ${formatAddress(pc)}`;
}
