/**
 * Wake-up and select. An instruction joins the ready list when its last operand is broadcast, and starts when a unit is
 * free. Its result is computed then, from the operands that it captured, and is seen by nothing until it is written.
 */
import { countOf } from '../../../kernel/index.js';
import { OperationClass, Route } from '../../contracts/instruction.js';
import { NEVER, someday } from '../../contracts/time.js';
import { Wait } from '../../contracts/waits.js';
import { firstFreeCycle, freePlacement, occupy, type Placement } from '../shared/unit-pool.js';
import { DATA_OPERAND, type Entry, State, Step } from './entry.js';
import { EntryList } from './entry-list.js';
import type { OperandListener } from './operand-network.js';
import { hasSelectPolicies, SelectPolicies } from './select-policies.js';
import type { StationCore } from './station-core.js';

/** @onePerMachine */
export class ExecuteStage implements OperandListener {
  readonly ready: EntryList;
  readonly policies: SelectPolicies | undefined;
  /** How many more may start in this cycle. */
  slotsLeft = 0;
  /** While the list is being walked, newcomers go after this many entries. */
  private walked = 0;
  private readonly width: number;
  private readonly speculates: boolean;
  private readonly releasesAtStart: boolean;
  private readonly holdsUnits: boolean;
  private readonly resolvesAtStart: boolean;
  private readonly hasSelectStage: boolean;
  /** Whether a store reaches its buffer with no memory unit: it needs one only when it is written. */
  private readonly buffersFreely: boolean;

  constructor(private readonly core: StationCore) {
    const { options } = core;
    this.ready = new EntryList(core.entries);
    this.width = countOf(options.executeWidth);
    this.speculates = options.speculate;
    this.releasesAtStart = options.stationRelease === 'dispatch';
    this.holdsUnits = options.unitRelease === 'write';
    this.resolvesAtStart = options.resolveAt === 'start';
    this.hasSelectStage = options.issueToExecute > 1;
    this.buffersFreely =
      options.storeWrite === 'afterCommit' || (options.storeWrite === 'atCommit' && options.addressStage !== 'merged');
    this.policies = hasSelectPolicies(options) ? new SelectPolicies(core, this) : undefined;
  }

  /** Whether `run` is under way. */
  get walking(): boolean {
    return this.walked > 0;
  }

  needsUnit({ step, record }: Entry): boolean {
    return !(this.buffersFreely && step === Step.Access && record.route === Route.Store);
  }

  makeReady(entry: Entry): void {
    entry.state = State.Ready;
    entry.priority = this.core.options.select.priority(entry.record);
    this.ready.insert(entry, this.walked);
  }

  operandArrived(consumer: Entry, operand: number, usableCycle: number): void {
    if (consumer.gate & (1 << operand)) consumer.readyCycle = Math.max(consumer.readyCycle, usableCycle);
    else this.dataArrived(consumer, usableCycle);
    if (consumer.state === State.Waiting && (consumer.missing & consumer.gate) === 0) this.makeReady(consumer);
  }

  run(cycle: number): void {
    const { ready, policies } = this;
    const { items } = ready;
    let kept = 0;
    this.slotsLeft = this.width;
    policies?.prepare(cycle);
    while (this.walked < ready.length) {
      const entry = items[this.walked++];
      if (entry.readyCycle > cycle) {
        this.core.runIn(entry.readyCycle);
      } else {
        const wait = policies === undefined ? this.tryStart(entry, cycle) : policies.tryStart(entry, cycle);
        if (wait === Wait.None) continue;
        if (wait !== Wait.Operand) entry.record.startWait = wait;
        if (entry.state === State.Waiting) continue;
      }
      items[kept++] = entry;
    }
    ready.length = kept;
    this.walked = 0;
  }

  /** Returns the obstacle, if there is one. An entry that it sets `Waiting` leaves the list until it is woken. */
  tryStart(entry: Entry, cycle: number): Wait {
    const { record } = entry;
    if (!this.speculates && this.core.speculation.isSpeculative(record)) return Wait.Branch;
    if (entry.step === Step.Access) return this.tryAccess(entry, cycle);
    const operationClass =
      entry.step === Step.Address ? OperationClass.AddressGeneration : record.instruction.operationClass;
    const placement = this.findUnit(entry, operationClass, cycle);
    if (placement === undefined) return record.startWait;
    this.begin(entry, placement, cycle);
    const { core } = this;
    if (entry.step === Step.Drain) {
      entry.retireFrom = record.endCycle = record.writeCycle = cycle + placement.latency - 1;
      return Wait.None;
    }
    const { operands } = record;
    if (record.route === Route.Compute) {
      record.floatFlags = core.hart.compute(record.instruction, operands, operands + 1, operands + 2, record.result);
    } else if (record.route === Route.Control) {
      core.executeBranch(record, operands, operands + 1);
    }
    core.writeStage.finishAfter(entry, cycle + placement.latency - 1);
    if (this.resolvesAtStart && record.route === Route.Control) core.speculation.resolve(entry, cycle);
    return Wait.None;
  }

  private dataArrived(store: Entry, usableCycle: number): void {
    store.dataCycle = usableCycle;
    this.core.splitStores?.dataArrived(store, usableCycle);
  }

  private tryAccess(entry: Entry, cycle: number): Wait {
    const { core } = this;
    const { record } = entry;
    // Where the address has no step of its own, it is known as soon as the base is, so that younger loads can pass.
    if (!entry.addressKnown) {
      entry.addressKnown = true;
      core.formAddress(record, record.operands);
    }
    if (record.faulted) return this.abandon(entry, cycle);
    const isStore = record.route === Route.Store;
    if (isStore && !entry.dataGiven && !this.giveData(entry, cycle)) return Wait.Operand;

    const usesUnit = !(isStore && this.buffersFreely);
    const placement = usesUnit ? this.findUnit(entry, record.instruction.operationClass, cycle) : undefined;
    if (usesUnit ? placement === undefined : !this.hasTurn(entry)) return usesUnit ? record.startWait : Wait.Issue;
    if (!core.memory.mayAccess(record)) {
      entry.state = State.Waiting;
      return Wait.MemoryOrder;
    }
    this.begin(entry, placement, cycle);
    if (placement?.blocking) this.hold(entry, placement);
    const hitCycles = placement?.latency ?? 0;
    core.loadReplay?.started(record, cycle + hitCycles);
    core.startAccess(record, hitCycles);
    return Wait.None;
  }

  private giveData(store: Entry, cycle: number): boolean {
    if (store.missing & (1 << DATA_OPERAND) || this.core.splitStores?.isPending(store)) {
      store.state = State.Waiting;
      return false;
    }
    store.readyCycle = Math.max(store.readyCycle, store.dataCycle);
    if (store.readyCycle > cycle) {
      this.core.runIn(store.readyCycle);
      return false;
    }
    store.dataGiven = true;
    this.core.memory.storeData(store.record);
    return true;
  }

  /** An access that memory refuses does nothing here, and never wakes its consumers. It is dealt with if it commits. */
  private abandon(entry: Entry, cycle: number): Wait {
    entry.state = State.Written;
    entry.commitFrom = cycle;
    return Wait.None;
  }

  hasTurn({ pool, turn, record }: Entry): boolean {
    return pool === undefined || !pool.inOrder || turn === pool.started || record.startCycle !== NEVER;
  }

  /** A unit on which the entry can start now. If there is none, `startWait` says why. */
  findUnit(entry: Entry, operationClass: OperationClass, cycle: number): Placement | undefined {
    const { core } = this;
    const { record } = entry;
    if (this.slotsLeft === 0 || !this.hasTurn(entry)) {
      record.startWait = Wait.Issue;
      return undefined;
    }
    const placements = (entry.pool ?? core.units).placements[operationClass];
    const placement =
      this.policies === undefined
        ? freePlacement(placements, cycle)
        : this.policies.reachable(entry, placements, cycle);
    if (placement === undefined) {
      record.startWait = Wait.Unit;
      core.runIn(Math.max(firstFreeCycle(placements), cycle + 1));
    } else if (!core.writeStage.canBook(entry, cycle + placement.latency)) {
      record.startWait = Wait.Bus;
      core.runIn(cycle + 1);
      return undefined;
    }
    return placement;
  }

  begin(entry: Entry, placement: Placement | undefined, cycle: number): void {
    const { core } = this;
    const { record, pool } = entry;
    entry.state = State.Executing;
    record.operandDelay += entry.readyCycle - entry.unhinderedCycle;
    record.startDelay += cycle - entry.readyCycle;
    if (record.startCycle === NEVER) {
      record.startCycle = cycle;
      if (this.hasSelectStage) record.readCycle = cycle - 1;
      if (pool !== undefined) {
        pool.started++;
        if (this.releasesAtStart) core.releaseStation(entry, cycle);
      }
    } else if (placement !== undefined) {
      record.memoryCycle = cycle;
    }
    core.runIn(cycle + 1);
    this.policies?.started(entry, placement, cycle);
    if (placement === undefined) return;
    this.slotsLeft--;
    occupy(placement, cycle);
    record.unit = placement.unit.index;
    core.writeStage.book(entry, cycle + placement.latency);
    if (this.holdsUnits && placement.blocking && entry.step === Step.Execute) this.hold(entry, placement);
  }

  private hold(entry: Entry, { unit }: Placement): void {
    entry.heldUnit = unit;
    unit.freeCycle = someday(this.core.scheduler.now);
  }
}
