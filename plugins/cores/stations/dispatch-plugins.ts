/** Connects the dispatch rules, the station allocation and the dependence detector to the issue stage. */
import { TagbusError, UNLIMITED } from '../../../kernel/index.js';
import {
  type DependenceDetector,
  type DispatchRule,
  type DispatchState,
  type FrontEnd,
  type Hart,
  type InFlight,
  type InstructionWindow,
  type MemoryOrder,
  OUTSIDE_GROUP,
  type RegisterState,
  Route,
  runsAlone,
  type Slot,
  type StationAllocation,
  Wait,
} from '../../contracts/index.js';
import { describeInstruction } from '../../parts/index.js';
import { type Entry, State } from './entry.js';
import type { IssueListener, IssueRule, StationChooser } from './issue-policies.js';
import type { OperandNetwork } from './operand-network.js';
import type { ReorderBuffer } from './reorder-buffer.js';
import type { SplitStores } from './split-stores.js';
import type { StationPool, StationPools } from './station-pools.js';

export interface DispatchNeeds {
  readonly hart: Hart;
  readonly window: InstructionWindow;
  readonly frontEnd: Pick<FrontEnd, 'delivered'>;
  readonly memory: Pick<MemoryOrder, 'room'>;
  readonly registers: Pick<RegisterState, 'read'>;
  readonly stations: Pick<StationPools, 'pools' | 'byClass'>;
  readonly reorderBuffer: Pick<ReorderBuffer, 'occupancy' | 'entries'>;
  readonly splitStores?: Pick<SplitStores, 'operationsIn' | 'uncommitted'>;
  readonly width: number;
}

/** What those plugins may ask of the core. */
export class DispatchView implements DispatchState {
  /** By pool: the stations that the group under consideration would take. */
  private readonly claimed: Int32Array;
  private readonly scratch: Slot;

  constructor(private readonly needs: DispatchNeeds) {
    this.claimed = new Int32Array(needs.stations.pools.length);
    this.scratch = needs.hart.values.allocate(1);
  }

  isPending(register: number): boolean {
    return register !== 0 && this.needs.registers.read(register, this.scratch) !== undefined;
  }

  shortage(cycle: number): Wait {
    const { window, frontEnd, memory, stations, reorderBuffer, splitStores, width } = this.needs;
    const held = reorderBuffer.occupancy + (splitStores?.uncommitted ?? 0);
    let loadsLeft = memory.room?.(Route.Load) ?? UNLIMITED;
    let storesLeft = memory.room?.(Route.Store) ?? UNLIMITED;
    let operations = 0;
    this.claimed.fill(0);
    for (let sequence = window.allocated; sequence < frontEnd.delivered; sequence++) {
      const { route, instruction } = window.at(sequence);
      const size = splitStores?.operationsIn(window.at(sequence)) ?? 1;
      operations += size;
      if (runsAlone(route) || operations > width) break;
      if (!this.claim(stations.byClass[instruction.operationClass], size, cycle)) return Wait.Station;
      if (held + operations > reorderBuffer.entries) return Wait.ReorderBuffer;
      if (route === Route.Load ? loadsLeft-- <= 0 : route === Route.Store && storesLeft-- <= 0) return Wait.MemoryQueue;
    }
    return Wait.None;
  }

  private claim(pools: readonly StationPool[], count: number, cycle: number): boolean {
    for (let index = 0; index < pools.length; index++) {
      const pool = pools[index];
      if (pool.occupancy(cycle) + this.claimed[pool.index] + count > pool.size) continue;
      this.claimed[pool.index] += count;
      return true;
    }
    return pools.length === 0;
  }
}

export class PluginRule implements IssueRule {
  constructor(
    private readonly rule: DispatchRule,
    private readonly view: DispatchState,
  ) {}

  obstacle(record: InFlight, position: number, cycle: number): Wait {
    return this.rule.obstacle(record, position, cycle, this.view);
  }
}

/** For an allocation that has `chooseGroup`. */
export class AllocatedPool implements StationChooser {
  constructor(
    private readonly allocation: StationAllocation,
    private readonly view: DispatchState,
  ) {}

  poolFor({ instruction }: InFlight, pools: readonly StationPool[], cycle: number): StationPool | undefined {
    const { view } = this;
    const { source1, source2, source3 } = instruction;
    const awaited = Number(view.isPending(source1)) + Number(view.isPending(source2)) + Number(view.isPending(source3));
    return this.allocation.chooseGroup?.(pools, awaited, cycle);
  }
}

/** Runs a dependence detector, and holds what it finds to the tags that the operands really wait on. */
export class DetectorCheck implements IssueRule, IssueListener {
  private readonly producers = new Int32Array(3);

  constructor(
    private readonly detector: DependenceDetector,
    private readonly operands: Pick<OperandNetwork, 'awaited'>,
    private readonly hart: Hart,
  ) {}

  obstacle(record: InFlight, position: number, cycle: number): Wait {
    return this.detector.hasCapacity(record, position, cycle) ? Wait.None : Wait.Issue;
  }

  entered(entry: Entry, position: number, cycle: number): void {
    const { producers } = this;
    const { record } = entry;
    this.detector.detect(record, position, cycle, producers);
    // A skipped nop has captured no operand.
    if (entry.state === State.Written) return;
    const first = record.sequence - position;
    for (let operand = 0; operand < producers.length; operand++) {
      const awaited = this.operands.awaited(entry, operand);
      const expected = awaited !== undefined && awaited.sequence >= first ? awaited.sequence - first : OUTSIDE_GROUP;
      if (producers[operand] !== expected) this.reportDifference(record, operand, expected, cycle);
    }
  }

  private reportDifference({ instruction }: InFlight, operand: number, expected: number, cycle: number): never {
    const name = (position: number): string => (position === OUTSIDE_GROUP ? 'no slot' : `slot ${position + 1}`);
    throw new TagbusError(
      `core.detector is wrong in cycle ${cycle} about source ${operand + 1} of ${describeInstruction(this.hart, instruction)}: ` +
        `it names ${name(this.producers[operand])} of the group, and the operand waits on ${name(expected)}. ` +
        'It must give the nearest earlier writer.',
    );
  }
}
