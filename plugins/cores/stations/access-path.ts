/** A load or store between its station and the memory unit: its address, its data, its access and the end of that. */
import { type MemoryOrder, Phase, type ResultBuses, Route, Wait } from '../../contracts/index.js';
import type { CycleLoop, Execution, Placement } from '../../parts/index.js';
import type { Addressing } from './addressing.js';
import { DATA_OPERAND, type Entry, State, Step } from './entry.js';
import type { Starter } from './execute-stage.js';
import type { FinishedList } from './finished-list.js';
import type { LoadReplay } from './load-replay.js';
import type { ReadyList } from './ready-list.js';
import type { ResultWriter } from './result-writer.js';
import type { SplitStores } from './split-stores.js';
import type { UnitSelector } from './unit-selector.js';

export interface AccessNeeds {
  readonly loop: Pick<CycleLoop, 'reached' | 'scheduler'>;
  readonly memory: Pick<MemoryOrder, 'mayAccess' | 'storeData'>;
  readonly execution: Pick<Execution, 'formAddress' | 'startAccess'>;
  readonly addressing: Pick<Addressing, 'needsUnit'>;
  readonly selector: Pick<UnitSelector, 'findUnit' | 'start' | 'accessEnds'>;
  readonly ready: Pick<ReadyList, 'add'>;
  readonly finished: Pick<FinishedList, 'addAfter'>;
  readonly buses: Pick<ResultBuses, 'carries'>;
  readonly writer: Pick<ResultWriter, 'write'>;
  readonly loadReplay?: Pick<LoadReplay, 'started'>;
  readonly splitStores?: Pick<SplitStores, 'isPending'>;
}

/** @onePerMachine */
export class AccessPath implements Starter {
  constructor(private readonly needs: AccessNeeds) {}

  /** An address step has ended. */
  addressFormed(entry: Entry, cycle: number): void {
    entry.step = Step.Access;
    entry.unhinderedCycle = entry.readyCycle = cycle;
    this.formAddress(entry);
    this.needs.ready.add(entry);
  }

  tryStart(entry: Entry, cycle: number): Wait {
    const { memory, execution, addressing, selector, loadReplay } = this.needs;
    const { record } = entry;
    // Where the address has no step of its own, it is known as soon as the base is, so that younger loads can pass.
    if (!entry.addressKnown) this.formAddress(entry);
    if (record.faulted) return this.abandon(entry, cycle);
    if (record.route === Route.Store && !entry.dataGiven && !this.giveData(entry, cycle)) return Wait.Operand;

    let placement: Placement | undefined;
    if (addressing.needsUnit(entry)) {
      placement = selector.findUnit(entry, cycle);
      if (placement === undefined) return record.startWait;
    } else if (!entry.hasTurn) {
      return Wait.Issue;
    }
    if (!memory.mayAccess(record)) {
      entry.state = State.Waiting;
      return Wait.MemoryOrder;
    }
    selector.start(entry, placement, cycle);
    const hitCycles = placement?.latency ?? 0;
    loadReplay?.started(record, cycle + hitCycles);
    execution.startAccess(record, hitCycles);
    return Wait.None;
  }

  /** The memory unit refused the access, and it is worth asking again. */
  woken(entry: Entry): void {
    if (entry.state === State.Waiting) this.needs.ready.add(entry);
  }

  /** The memory unit has found when the access ends. */
  ends(entry: Entry, lastCycle: number): void {
    const { loop, selector, finished, buses, writer } = this.needs;
    const { record } = entry;
    const { now, phase } = loop.scheduler;
    selector.accessEnds(entry, lastCycle);
    if (lastCycle >= now) return finished.addAfter(entry, lastCycle);
    if (phase !== Phase.Core || buses.carries(record)) return finished.addAfter(entry, now);
    // A store that only had to reach its buffer. Its last execute cycle was that of its address, if it had one.
    if (record.endCycle < record.startCycle) record.endCycle = record.startCycle;
    writer.write(entry, now, false);
  }

  private formAddress(entry: Entry): void {
    entry.addressKnown = true;
    this.needs.execution.formAddress(entry.record, entry.record.operands);
  }

  private giveData(store: Entry, cycle: number): boolean {
    const { loop, memory, splitStores } = this.needs;
    if (store.missing & (1 << DATA_OPERAND) || splitStores?.isPending(store)) {
      store.state = State.Waiting;
      return false;
    }
    if (store.dataCycle > store.readyCycle) store.readyCycle = store.dataCycle;
    if (!loop.reached(store.readyCycle, cycle)) return false;
    store.dataGiven = true;
    memory.storeData(store.record);
    return true;
  }

  /** An access that memory refuses does nothing here, and never wakes its consumers. It is dealt with if it commits. */
  private abandon(entry: Entry, cycle: number): Wait {
    entry.state = State.Written;
    entry.commitFrom = cycle;
    return Wait.None;
  }
}
