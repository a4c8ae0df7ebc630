/** Holds a table of counters to its model: each prediction, each step, and that nothing else moves a counter. */
import {
  type Address,
  type Branch,
  type CounterInspection,
  Direction,
  type Guess,
  MAX_IN_FLIGHT,
} from '../../../plugins/contracts/index.js';
import { Coverage } from './coverage.js';
import type { Model } from './models.js';
import { directionName, type Findings, inputOf, type TableMonitor, takeStep } from './table-monitor.js';

export class CounterMonitor implements TableMonitor {
  readonly coverage: Coverage;
  readonly coverages: readonly Coverage[];
  /** By slot: the state of a branch's counter until it trained. */
  readonly statesBefore = new Int32Array(MAX_IN_FLIGHT);
  /** By entry: where its last step ended. */
  private readonly states: Int32Array;
  private readonly predictions = new Uint8Array(MAX_IN_FLIGHT);

  constructor(
    path: string,
    readonly table: CounterInspection,
    readonly model: Model,
    private readonly findings: Findings,
  ) {
    this.coverage = new Coverage(`${path} counters`, model, table.entries);
    this.coverages = [this.coverage];
    this.states = new Int32Array(table.entries).fill(model.initial);
  }

  stateAt(pc: Address): number {
    return this.states[this.table.entryOf(pc)];
  }

  predicted(branch: Branch, { direction }: Guess): void {
    const entry = this.table.entryOf(branch.pc);
    const state = this.states[entry];
    const stored = this.table.stateOf(entry);
    const taken = direction === Direction.Taken;
    this.predictions[branch.slot] = +taken;
    this.statesBefore[branch.slot] = state;
    if (state === undefined) {
      this.complain(branch, entry, `entryOf gave it, but the table has ${this.table.entries} entries`);
    } else if (stored !== state) {
      this.complain(
        branch,
        entry,
        `it holds ${this.nameOf(stored)}, but no branch has led it from ${this.nameOf(state)}`,
      );
    } else if (direction === Direction.Unknown || taken !== this.model.states[state]?.predictsTaken) {
      const said = direction === Direction.Unknown ? 'nothing' : directionName(taken);
      this.complain(branch, entry, `it predicted ${said} in state ${this.nameOf(state)}`);
    }
  }

  trained(branch: Branch): void {
    const entry = this.table.entryOf(branch.pc);
    const from = this.states[entry];
    const to = this.table.stateOf(entry);
    this.statesBefore[branch.slot] = from;
    this.states[entry] = to;
    const fault = takeStep(this.coverage, entry, { from, input: inputOf(branch), to });
    if (fault !== undefined) this.complain(branch, entry, fault);
    this.findings.updated(this.coverage, branch, entry, this.predictions[branch.slot] === 1);
  }

  private nameOf(state: number): string {
    return this.model.states[state]?.name ?? String(state);
  }

  private complain(branch: Branch, entry: number, message: string): void {
    this.findings.violated(this.coverage, branch, entry, message);
  }
}
