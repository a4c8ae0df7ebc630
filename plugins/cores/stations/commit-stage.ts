/**
 * Commit: written instructions leave the reorder buffer in program order. An instruction retires as it commits, unless it
 * still has a register to write back or a store to perform.
 */
import {
  type CommitPolicy,
  type InFlight,
  type InstructionWindow,
  type RegisterState,
  type ResultBuses,
  Route,
  someday,
  type StorePath,
} from '../../contracts/index.js';
import type { CycleLoop, TrapUnit, WindowRetirement } from '../../parts/index.js';
import { type Entry, type EntryTable, Step } from './entry.js';
import type { StationExplainer } from './explainer.js';
import type { OperandNetwork } from './operand-network.js';
import type { ReadyList } from './ready-list.js';
import type { ReorderBuffer } from './reorder-buffer.js';
import type { Speculation } from './speculation.js';
import type { StationPools } from './station-pools.js';

export interface CommitNeeds {
  readonly window: Pick<InstructionWindow, 'head' | 'allocated'>;
  readonly loop: Pick<CycleLoop, 'runIn' | 'reached'>;
  readonly entries: EntryTable;
  readonly reorderBuffer: Pick<ReorderBuffer, 'head' | 'exists'>;
  readonly policy: Pick<CommitPolicy, 'endsGroup'>;
  readonly storePath: Pick<StorePath, 'drains'>;
  readonly registers: Pick<RegisterState, 'commit' | 'broadcastsAtCommit' | 'parksResults'>;
  readonly operands: Pick<OperandNetwork, 'broadcast'>;
  readonly stations: Pick<StationPools, 'release'>;
  readonly ready: Pick<ReadyList, 'add'>;
  readonly speculation: Pick<Speculation, 'repairAtCommit'>;
  readonly traps: Pick<TrapUnit, 'takeFault'>;
  readonly retirer: Retirer;
  readonly explainer?: Pick<StationExplainer, 'log' | 'committed'>;
}

/** Takes a committed instruction out of the machine. Returns whether the next may follow in this cycle. */
export interface Retirer {
  retire(record: InFlight, cycle: number): boolean;
}

/** @onePerMachine */
export class CommitStage {
  constructor(private readonly needs: CommitNeeds) {}

  run(cycle: number): void {
    const { window, loop, entries, reorderBuffer, policy, stations, retirer } = this.needs;
    for (let position = 0; reorderBuffer.head < window.allocated; position++) {
      const entry = entries.at(reorderBuffer.head);
      if (!loop.reached(entry.commitFrom, cycle)) break;
      loop.runIn(cycle + 1);
      if (!this.commit(entry, cycle) || policy.endsGroup(entry.record, position)) break;
    }
    while (window.head < reorderBuffer.head) {
      const entry = entries.at(window.head);
      if (!loop.reached(entry.retireFrom, cycle)) return;
      if (entry.holdsStation) stations.release(entry, cycle);
      if (!retirer.retire(entry.record, cycle)) return;
    }
  }

  /** Returns false for an instruction that has faulted. Its fault is taken once all before it have retired. */
  private commit(entry: Entry, cycle: number): boolean {
    const { window, reorderBuffer, storePath, registers, operands, speculation, traps, explainer } = this.needs;
    const { record } = entry;
    if (record.faulted) {
      if (window.head === reorderBuffer.head) traps.takeFault(record, cycle);
      return false;
    }
    reorderBuffer.head++;
    if (reorderBuffer.exists) record.commitCycle = cycle;
    entry.retireFrom = registers.commit(record, cycle);
    if (explainer?.log.active) explainer.committed(entry, cycle);
    if (registers.broadcastsAtCommit || registers.parksResults) operands.broadcast(entry, cycle + 1);
    if (entry.awaitsRepair) speculation.repairAtCommit(entry, cycle);
    else if (record.route === Route.Store && storePath.drains(record)) this.drain(entry, cycle);
    return true;
  }

  private drain(store: Entry, cycle: number): void {
    store.step = Step.Drain;
    store.unhinderedCycle = store.readyCycle = cycle + 1;
    store.retireFrom = someday(cycle);
    this.needs.ready.add(store);
  }
}

/** Published tables with a separate address step give a store or branch no write, and so end with its last execute cycle. */
export class RetireWhenIdle implements Retirer {
  constructor(
    private readonly retirement: Pick<WindowRetirement, 'retire' | 'lastCycle'>,
    private readonly buses: Pick<ResultBuses, 'carries'>,
  ) {}

  retire(record: InFlight): boolean {
    const lastBusyCycle = this.buses.carries(record) ? record.writeCycle : record.endCycle;
    return this.retirement.retire(record, Math.max(this.retirement.lastCycle, lastBusyCycle));
  }
}
