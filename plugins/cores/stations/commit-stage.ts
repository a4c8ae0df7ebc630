/**
 * The reorder buffer: written instructions leave it in program order, a few a cycle. A machine that has none passes
 * through here all the same, with no limit and no delay, so that it too retires in order.
 *
 * An instruction retires as it commits, unless it still has a register to write back or a store to perform.
 */
import { UNLIMITED } from '../../../kernel/index.js';
import { type InFlight } from '../../contracts/in-flight.js';
import { Route } from '../../contracts/instruction.js';
import { someday } from '../../contracts/time.js';
import { type Entry, Step } from './entry.js';
import type { StationCore } from './station-core.js';

/** @onePerMachine */
export class CommitStage {
  /** The oldest instruction that has not committed. */
  committed = 0;
  private readonly width: number;
  private readonly storesDrain: boolean;
  private readonly broadcasts: boolean;
  private readonly passesSystem: boolean;
  /** Tables with a separate address step give a store or branch no write, and so end with its last execute cycle. */
  private readonly endsWithExecution: boolean;

  constructor(
    private readonly core: StationCore,
    readonly entries: number,
  ) {
    this.width = core.options.commitWidth ?? UNLIMITED;
    this.endsWithExecution = !core.hasReorderBuffer && core.options.addressStage === 'separate';
    this.storesDrain = core.options.storeWrite === 'afterCommit';
    this.broadcasts = core.registers.broadcastsAtCommit === true || core.registers.parksResults === true;
    this.passesSystem = core.options.systemAt === 'commit';
  }

  /** If this stage runs last, an entry freed in one cycle is given out in the next. */
  get hasRoom(): boolean {
    const { window } = this.core;
    return window.allocated - this.committed < this.entries && window.allocated - window.head < this.core.capacity;
  }

  run(cycle: number): void {
    const { core } = this;
    const { window } = core;
    for (let count = 0; count < this.width && this.committed < window.allocated; count++) {
      const entry = core.entryAt(this.committed);
      if (entry.commitFrom > cycle) {
        core.runIn(entry.commitFrom);
        break;
      }
      if (count === 0) core.runIn(cycle + 1);
      if (!this.commit(entry, cycle)) break;
    }
    while (window.head < this.committed) {
      const entry = core.entryAt(window.head);
      if (entry.retireFrom > cycle) return core.runIn(entry.retireFrom);
      if (entry.holdsStation) core.releaseStation(entry, cycle);
      if (this.passesSystem && entry.step === Step.Pass) return core.retirePassed(entry.record);
      core.runIn(cycle + 1);
      if (!core.retire(entry.record, this.endsWithExecution ? this.lastBusyCycle(entry.record) : cycle)) return;
    }
  }

  private lastBusyCycle(record: InFlight): number {
    const { core } = this;
    return Math.max(core.lastCycle, core.writeStage.usesBus(record) ? record.writeCycle : record.endCycle);
  }

  /** Returns whether the next instruction may commit in the same cycle. */
  private commit(entry: Entry, cycle: number): boolean {
    const { core } = this;
    const { record } = entry;
    if (record.faulted) {
      if (core.window.head === this.committed) core.takeFault(record, cycle);
      return false;
    }
    this.committed++;
    if (core.hasReorderBuffer) record.commitCycle = cycle;
    entry.retireFrom = core.registers.commit(record, cycle);
    if (this.broadcasts) core.operands.broadcast(entry, cycle + 1);
    if (record.route === Route.Control) {
      if (record.mispredicted && core.speculation.recoversAtCommit) {
        entry.settleCycle = cycle;
        core.recover(record, cycle + 1);
      }
      return !(record.taken && core.options.takenBranchEndsCommit);
    }
    if (this.storesDrain && record.route === Route.Store) {
      entry.step = Step.Drain;
      entry.unhinderedCycle = entry.readyCycle = cycle + 1;
      entry.retireFrom = someday(cycle);
      core.executeStage.makeReady(entry);
    }
    return true;
  }
}
