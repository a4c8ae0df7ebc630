/** The places at which a policy can act on issue. `position` is how many instructions have issued before in the cycle. */
import { type InFlight, Wait } from '../../contracts/index.js';
import type { Entry } from './entry.js';
import type { StationPool } from './station-pools.js';

export interface IssueFilter {
  /** The instruction is next. Returns whether the group is wide enough for it. */
  fits(record: InFlight, position: number): boolean;
}

export interface IssueRule {
  /** Why the instruction cannot issue, or `Wait.None`. */
  obstacle(record: InFlight, position: number, cycle: number): Wait;
}

export interface IssueListener {
  /** The instruction has its entry, and has taken no step. A skipped nop is `Written` already. */
  entered(entry: Entry, position: number, cycle: number): void;
}

export interface StationChooser {
  /** One of the pools that can take the instruction now, if there is one. */
  poolFor(record: InFlight, pools: readonly StationPool[], cycle: number): StationPool | undefined;
}

/** Several of each, asked in order. */
export class IssuePolicies implements IssueFilter, IssueRule, IssueListener {
  constructor(
    private readonly filters: readonly IssueFilter[],
    private readonly rules: readonly IssueRule[],
    private readonly listeners: readonly IssueListener[],
  ) {}

  get isEmpty(): boolean {
    return this.filters.length + this.rules.length + this.listeners.length === 0;
  }

  fits(record: InFlight, position: number): boolean {
    for (let index = 0; index < this.filters.length; index++)
      if (!this.filters[index].fits(record, position)) return false;
    return true;
  }

  obstacle(record: InFlight, position: number, cycle: number): Wait {
    for (let index = 0; index < this.rules.length; index++) {
      const wait = this.rules[index].obstacle(record, position, cycle);
      if (wait !== Wait.None) return wait;
    }
    return Wait.None;
  }

  entered(entry: Entry, position: number, cycle: number): void {
    for (let index = 0; index < this.listeners.length; index++) this.listeners[index].entered(entry, position, cycle);
  }
}
