/**
 * Stores as two micro-operations, as in Intel's P6: one forms the address and the other carries the data to the store
 * buffer. Each has a station, a unit and a reorder-buffer entry of its own, and they go in either order. The store's
 * own entry is the first; this keeps the second. They commit together, and tables number them as one entry.
 */
import { TagbusError } from '../../../kernel/index.js';
import { type InFlight, type InstructionWindow, OperationClass, Route, Wait } from '../../contracts/index.js';
import { DATA_OPERAND, Entry, type EntryTable, State, Step } from './entry.js';
import type { Starter } from './execute-stage.js';
import type { IssueFilter, IssueListener, IssueRule } from './issue-policies.js';
import type { ReadyList } from './ready-list.js';
import type { ReorderBuffer } from './reorder-buffer.js';
import type { StationPools } from './station-pools.js';
import type { UnitPorts } from './unit-ports.js';
import type { UnitSelector } from './unit-selector.js';
import type { StoreDataListener } from './wakeup.js';

export interface SplitNeeds {
  readonly window: InstructionWindow;
  readonly entries: EntryTable;
  readonly stations: Pick<StationPools, 'byClass' | 'release'>;
  readonly reorderBuffer: Pick<ReorderBuffer, 'head' | 'occupancy' | 'entries'>;
  readonly ready: Pick<ReadyList, 'add'>;
  readonly selector: Pick<UnitSelector, 'findUnit' | 'send'>;
  readonly ports?: Pick<UnitPorts, 'enter' | 'withdraw'>;
  /** The issue width, in micro-operations. */
  readonly width: number;
}

/** @onePerMachine */
export class SplitStores implements IssueFilter, IssueRule, IssueListener, StoreDataListener {
  /** By window slot. */
  readonly dataEntries: readonly Entry[];
  /** By window slot: the count of `stores` when the instruction entered. Both wrap round. */
  private readonly storesBefore: Int32Array;
  private stores = 0;
  /** The micro-operations of this cycle's issue group, with those of the instruction on offer. */
  private operations = 0;

  constructor(private readonly needs: SplitNeeds) {
    const { records, capacity } = needs.window;
    this.dataEntries = records.map((record) => new Entry(record, capacity + record.slot));
    this.storesBefore = new Int32Array(capacity);
    const { byClass } = needs.stations;
    const unfit = [...byClass[OperationClass.IntegerStore], ...byClass[OperationClass.FloatStore]].find(
      ({ size, inOrder }) => size < 2 || inOrder,
    );
    if (unfit !== undefined) {
      throw new TagbusError(
        `a split store takes two stations, which start in either order. Give stations.${unfit.name} a count of 2 or more, and no inOrder.`,
      );
    }
  }

  /** How many stores are in the reorder buffer, each with a second entry. */
  get uncommitted(): number {
    const { window, reorderBuffer } = this.needs;
    if (reorderBuffer.occupancy === 0) return 0;
    return (this.stores - this.storesBefore[window.at(reorderBuffer.head).slot]) | 0;
  }

  operationsIn({ route }: InFlight): number {
    return route === Route.Store ? 2 : 1;
  }

  fits(record: InFlight, position: number): boolean {
    this.operations = (position === 0 ? 0 : this.operations) + this.operationsIn(record);
    return position === 0 || this.operations <= this.needs.width;
  }

  obstacle(record: InFlight): Wait {
    const { occupancy, entries } = this.needs.reorderBuffer;
    return occupancy + this.uncommitted + this.operationsIn(record) > entries ? Wait.ReorderBuffer : Wait.None;
  }

  entered(entry: Entry, _position: number, cycle: number): void {
    const { record, pool } = entry;
    this.storesBefore[record.slot] = this.stores;
    if (record.route !== Route.Store) return;
    this.stores = (this.stores + 1) | 0;
    const data = this.dataEntries[record.slot];
    data.pool = pool;
    pool?.take(data, cycle);
    data.state = State.Waiting;
    data.step = Step.StoreData;
    data.unhinderedCycle = data.readyCycle = entry.unhinderedCycle;
    this.needs.ports?.enter(data);
    if ((entry.missing & (1 << DATA_OPERAND)) === 0) this.needs.ready.add(data);
  }

  dataArrived({ record }: Entry, usableCycle: number): void {
    const data = this.dataEntries[record.slot];
    data.readyCycle = Math.max(data.readyCycle, usableCycle);
    this.needs.ready.add(data);
  }

  /** Whether the store's data has yet to start for the buffer. */
  isPending({ record }: Entry): boolean {
    return this.dataEntries[record.slot].state !== State.Written;
  }

  /** A starter that takes the data halves, and leaves all else to `inner`. */
  around(inner: Starter): Starter {
    return {
      tryStart: (entry, cycle) =>
        entry.step === Step.StoreData ? this.trySend(entry, cycle) : inner.tryStart(entry, cycle),
    };
  }

  discard({ route, slot }: InFlight, cycle: number): void {
    if (route !== Route.Store) return;
    const data = this.dataEntries[slot];
    this.stores = (this.stores - 1) | 0;
    data.pool?.withdraw(data, cycle);
    this.needs.ports?.withdraw(data);
  }

  /** The data takes a unit, but computes nothing on it. */
  private trySend(data: Entry, cycle: number): Wait {
    const { entries, stations, ready, selector, ports } = this.needs;
    const placement = selector.findUnit(data, cycle);
    if (placement === undefined) return data.record.startWait;
    selector.send(data, placement, placement.interval, cycle);
    placement.unit.operations++;
    ports?.withdraw(data);
    data.state = State.Written;
    stations.release(data, cycle);
    const store = entries.of(data.record);
    store.dataCycle = cycle + placement.latency;
    if (store.state === State.Waiting && store.step === Step.Access) ready.add(store);
    return Wait.None;
  }
}
