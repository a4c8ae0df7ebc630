/**
 * A system instruction with no result, such as ebreak, issues like any other and takes effect as it retires. Nothing is
 * fetched behind it, so it can leave its effects to the end.
 */
import { type InFlight, type MemoryOrder, Route } from '../../contracts/index.js';
import type { SerialInstructions } from '../../parts/index.js';
import type { Retirer } from './commit-stage.js';
import { type Entry, Step } from './entry.js';
import type { IssueFilter, IssueListener } from './issue-policies.js';

export class SystemAtCommit implements IssueFilter, IssueListener, Retirer {
  constructor(
    private readonly inner: Retirer,
    private readonly memory: Pick<MemoryOrder, 'drain'>,
    private readonly serial: Pick<SerialInstructions, 'retire'>,
  ) {}

  fits(record: InFlight): boolean {
    const { route, destination, accessBytes } = record.instruction;
    if (route === Route.Serial && destination === 0 && accessBytes === 0) record.route = Route.Compute;
    return true;
  }

  entered(entry: Entry): void {
    if (entry.record.instruction.route === Route.Serial) entry.step = Step.Pass;
  }

  retire(record: InFlight, cycle: number): boolean {
    if (record.instruction.route !== Route.Serial) return this.inner.retire(record, cycle);
    if (!this.memory.drain()) return false;
    record.route = Route.Serial;
    this.serial.retire(record);
    return false;
  }
}
