/**
 * Stores as two micro-operations, as in Intel's P6: one forms the address and the other carries the data to the store
 * buffer. Each has a station, a unit and a reorder-buffer entry of its own, and they go in either order. The store's
 * own entry is the first; this keeps the second. They commit together, and tables number them as one entry.
 */
import { TagbusError } from '../../../kernel/index.js';
import type { InFlight } from '../../contracts/in-flight.js';
import { OperationClass, Route } from '../../contracts/instruction.js';
import { DATA_OPERAND, Entry, State, Step } from './entry.js';
import type { StationCore } from './station-core.js';

/** @onePerMachine */
export class SplitStores {
  /** By window slot. */
  readonly dataEntries: readonly Entry[];
  /** By window slot: the count of `stores` when the instruction entered. Both wrap round. */
  private readonly storesBefore: Int32Array;
  private stores = 0;

  constructor(private readonly core: StationCore) {
    const { records, capacity } = core.window;
    this.dataEntries = records.map((record) => new Entry(record, capacity + record.slot));
    this.storesBefore = new Int32Array(capacity);
    const { byClass } = core.stations;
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
    const { window, commitStage } = this.core;
    if (commitStage.committed === window.allocated) return 0;
    return (this.stores - this.storesBefore[window.at(commitStage.committed).slot]) | 0;
  }

  /** Call it for every instruction that enters, after its operands are captured. */
  enter(entry: Entry, cycle: number): void {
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
    this.core.executeStage.policies?.enter(data);
    if ((entry.missing & (1 << DATA_OPERAND)) === 0) this.core.executeStage.makeReady(data);
  }

  dataArrived({ record }: Entry, usableCycle: number): void {
    const data = this.dataEntries[record.slot];
    data.readyCycle = Math.max(data.readyCycle, usableCycle);
    this.core.executeStage.makeReady(data);
  }

  /** Whether the store's data has yet to start for the buffer. */
  isPending({ record }: Entry): boolean {
    return this.dataEntries[record.slot].state !== State.Written;
  }

  /** The data has started, and is in the buffer from `arrivalCycle`. */
  started(data: Entry, cycle: number, arrivalCycle: number): void {
    const { core } = this;
    const store = core.entries[data.record.slot];
    data.state = State.Written;
    core.releaseStation(data, cycle);
    store.dataCycle = arrivalCycle;
    if (store.state === State.Waiting && store.step === Step.Access) core.executeStage.makeReady(store);
  }

  squash({ route, slot }: InFlight, cycle: number): void {
    if (route !== Route.Store) return;
    const data = this.dataEntries[slot];
    this.stores = (this.stores - 1) | 0;
    data.pool?.withdraw(data, cycle);
    this.core.options.ports?.withdraw?.(data.operation);
  }
}
