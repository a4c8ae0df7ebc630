/**
 * What happens when an instruction is selected. Its result is computed then, from the operands that it captured, and is
 * seen by nothing until it is written. The starters after the first are policies, each wrapped round another.
 */
import { BranchKind, Route, type SelectionPolicy, Wait } from '../../contracts/index.js';
import type { Execution } from '../../parts/index.js';
import { type Entry, Step } from './entry.js';
import type { Preparer, Starter } from './execute-stage.js';
import type { FinishedList } from './finished-list.js';
import type { ReadyList } from './ready-list.js';
import type { Speculation } from './speculation.js';
import { ManagedPool } from './station-pools.js';
import type { UnitSelector } from './unit-selector.js';

export interface StartNeeds {
  readonly selector: Pick<UnitSelector, 'findUnit' | 'start'>;
  readonly execution: Pick<Execution, 'compute' | 'branch'>;
  readonly finished: Pick<FinishedList, 'addAfter'>;
}

/** @onePerMachine */
export class UnitStarter implements Starter {
  constructor(
    private readonly needs: StartNeeds,
    private readonly accesses: Starter,
  ) {}

  tryStart(entry: Entry, cycle: number): Wait {
    if (entry.step === Step.Access) return this.accesses.tryStart(entry, cycle);
    const { selector, execution, finished } = this.needs;
    const { record } = entry;
    const placement = selector.findUnit(entry, cycle);
    if (placement === undefined) return record.startWait;
    selector.start(entry, placement, cycle);
    const lastCycle = cycle + placement.latency - 1;
    if (entry.step === Step.Execute) {
      const { operands } = record;
      if (record.route === Route.Compute) execution.compute(record, operands, operands + 1, operands + 2);
      else execution.branch(record, operands, operands + 1);
    } else if (entry.step === Step.Drain) {
      entry.retireFrom = record.endCycle = record.writeCycle = lastCycle;
      return Wait.None;
    }
    finished.addAfter(entry, lastCycle);
    return Wait.None;
  }
}

/** A conditional branch is checked in its station, and needs a port and a unit only if it was mispredicted. */
export class CheckInStation implements Starter {
  constructor(
    private readonly inner: Starter,
    private readonly needs: StartNeeds,
  ) {}

  tryStart(entry: Entry, cycle: number): Wait {
    const { selector, execution, finished } = this.needs;
    const { record } = entry;
    if (record.instruction.branchKind !== BranchKind.Conditional || !entry.hasTurn)
      return this.inner.tryStart(entry, cycle);
    execution.branch(record, record.operands, record.operands + 1);
    if (record.mispredicted) return this.inner.tryStart(entry, cycle);
    selector.start(entry, undefined, cycle);
    finished.addAfter(entry, cycle);
    return Wait.None;
  }
}

/** A branch resolves early enough in its first cycle for the right path to be fetched in that cycle. */
export class ResolveAtStart implements Starter {
  constructor(
    private readonly inner: Starter,
    private readonly speculation: Pick<Speculation, 'resolve'>,
  ) {}

  tryStart(entry: Entry, cycle: number): Wait {
    const wait = this.inner.tryStart(entry, cycle);
    if (wait === Wait.None && entry.unresolved) this.speculation.resolve(entry, cycle);
    return wait;
  }
}

/** Nothing starts behind a branch that has yet to settle. */
export class NonSpeculative implements Starter {
  constructor(
    private readonly inner: Starter,
    private readonly speculation: Pick<Speculation, 'holdsBack'>,
  ) {}

  tryStart(entry: Entry, cycle: number): Wait {
    return this.speculation.holdsBack(entry.record) ? Wait.Branch : this.inner.tryStart(entry, cycle);
  }
}

/** Orders the ready list afresh in each cycle, for a select policy that goes by where stations lie. */
export class OrderByStation implements Preparer {
  constructor(
    private readonly ready: ReadyList,
    private readonly select: SelectionPolicy,
  ) {}

  prepare(cycle: number): void {
    const { ready, select } = this;
    for (let index = 0; index < ready.length; index++) {
      const entry = ready.items[index];
      const { pool, station, holdsStation } = entry;
      if (pool instanceof ManagedPool && holdsStation)
        entry.priority = select.priorityOfStation?.(station, pool.oldestOccupied(cycle), pool.size) ?? entry.priority;
    }
    ready.sort();
  }
}
