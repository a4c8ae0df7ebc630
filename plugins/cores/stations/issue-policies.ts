/**
 * What the optional policies add to issue: dispatch rules, the choice of a station, split stores, system instructions
 * that issue like any other, and the check of a dependence detector. A machine that has none of them never comes here.
 */
import { TagbusError, UNLIMITED } from '../../../kernel/index.js';
import { type DispatchState, OUTSIDE_GROUP } from '../../contracts/dispatch.js';
import type { InFlight } from '../../contracts/in-flight.js';
import { Route } from '../../contracts/instruction.js';
import { describeAddress } from '../../contracts/program.js';
import type { Slot } from '../../contracts/values.js';
import { Wait } from '../../contracts/waits.js';
import { type Entry, State, Step } from './entry.js';
import type { StationOptions } from './parameters.js';
import type { StationCore } from './station-core.js';
import { choosePool, type StationPool } from './station-pools.js';

export function hasIssuePolicies(options: StationOptions): boolean {
  const { dispatchRules, detector, allocation, ports, addressStage, systemAt } = options;
  const hasPlugin = dispatchRules.length > 0 || (detector ?? allocation ?? ports) !== undefined;
  return hasPlugin || addressStage === 'splitStores' || systemAt === 'commit';
}

/** @onePerMachine */
export class IssuePolicies implements DispatchState {
  private readonly passesSystem: boolean;
  private readonly producers = new Int32Array(3);
  /** By pool: the stations that the group under consideration would take. */
  private readonly claimed: Int32Array;
  /** The instructions of the group before the one on offer, and the micro-operations including its own. */
  private position = 0;
  private operations = 0;
  private scratch: Slot = 0;

  constructor(private readonly core: StationCore) {
    if (core.splitStores !== undefined && core.options.allocation?.chooseGroup !== undefined)
      throw new TagbusError('this allocation finds one station, and a split store needs two. Change addressStage.');
    this.passesSystem = core.options.systemAt === 'commit';
    this.claimed = new Int32Array(core.stations.pools.length);
  }

  /** The instruction is next, after `position` others in this cycle. Returns whether the group is wide enough for it. */
  offer(record: InFlight, position: number): boolean {
    if (this.passesSystem && canPass(record)) record.route = Route.Compute;
    this.scratch = record.operands;
    this.position = position;
    this.operations = (position === 0 ? 0 : this.operations) + this.operationsIn(record);
    return position === 0 || this.operations <= this.core.options.issueWidth;
  }

  obstacle(record: InFlight, cycle: number): Wait {
    const { core, position } = this;
    const { dispatchRules, detector } = core.options;
    for (let index = 0; index < dispatchRules.length; index++) {
      const wait = dispatchRules[index].obstacle(record, position, cycle, this);
      if (wait !== Wait.None) return wait;
    }
    if (detector?.hasCapacity(record, position, cycle) === false) return Wait.Issue;
    if (core.splitStores === undefined) return Wait.None;
    return this.entriesHeld() + this.operationsIn(record) > core.commitStage.entries ? Wait.ReorderBuffer : Wait.None;
  }

  poolFor(record: InFlight, pools: readonly StationPool[], cycle: number): StationPool | undefined {
    const { allocation } = this.core.options;
    if (allocation?.chooseGroup === undefined) return choosePool(pools, cycle, this.operationsIn(record));
    const { source1, source2, source3 } = record.instruction;
    const awaited = Number(this.isPending(source1)) + Number(this.isPending(source2)) + Number(this.isPending(source3));
    return allocation.chooseGroup(pools, awaited, cycle);
  }

  /** The instruction has its entry, and has taken no step yet. */
  entered(record: InFlight, cycle: number): void {
    const { core } = this;
    const entry = core.entries[record.slot];
    // A skipped nop is complete already, and has captured no operand.
    const isSkipped = entry.state === State.Written;
    if (record.instruction.route === Route.Serial) entry.step = Step.Pass;
    else if (this.operationsIn(record) > 1) entry.step = Step.Address;
    if (!isSkipped) core.executeStage.policies?.enter(entry);
    core.splitStores?.enter(entry, cycle);
    if (core.options.detector === undefined) return;
    core.options.detector.detect(record, this.position, cycle, this.producers);
    if (!isSkipped) this.checkProducers(entry, cycle);
  }

  isPending(register: number): boolean {
    return register !== 0 && this.core.registers.read(register, this.scratch) !== undefined;
  }

  shortage(cycle: number): Wait {
    const { window, frontEnd, memory, options, stations, commitStage } = this.core;
    const held = this.entriesHeld();
    let loadsLeft = memory.room?.(Route.Load) ?? UNLIMITED;
    let storesLeft = memory.room?.(Route.Store) ?? UNLIMITED;
    let operations = 0;
    this.claimed.fill(0);
    for (let sequence = window.allocated; sequence < frontEnd.delivered; sequence++) {
      const { route, instruction } = window.at(sequence);
      const size = this.operationsIn(window.at(sequence));
      operations += size;
      if (route >= Route.Serial || operations > options.issueWidth) break;
      if (!this.claim(stations.byClass[instruction.operationClass], size, cycle)) return Wait.Station;
      if (held + operations > commitStage.entries) return Wait.ReorderBuffer;
      if (route === Route.Load ? loadsLeft-- <= 0 : route === Route.Store && storesLeft-- <= 0) return Wait.MemoryQueue;
    }
    return Wait.None;
  }

  private operationsIn({ route }: InFlight): number {
    return this.core.splitStores !== undefined && route === Route.Store ? 2 : 1;
  }

  private entriesHeld(): number {
    const { window, commitStage, splitStores } = this.core;
    return window.allocated - commitStage.committed + (splitStores?.uncommitted ?? 0);
  }

  private checkProducers(entry: Entry, cycle: number): void {
    const { core, producers } = this;
    const { record } = entry;
    const first = record.sequence - this.position;
    for (let operand = 0; operand < producers.length; operand++) {
      const awaited = core.operands.awaited(entry, operand);
      const expected = awaited !== undefined && awaited.sequence >= first ? awaited.sequence - first : OUTSIDE_GROUP;
      if (producers[operand] !== expected) this.reportDifference(record, operand, expected, cycle);
    }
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

  private reportDifference({ instruction }: InFlight, operand: number, expected: number, cycle: number): never {
    const { hart } = this.core;
    const name = (position: number): string => (position === OUTSIDE_GROUP ? 'no slot' : `slot ${position + 1}`);
    throw new TagbusError(
      `core.detector is wrong in cycle ${cycle} about source ${operand + 1} of "${hart.disassemble(instruction)}" at ` +
        `${describeAddress(hart.program, instruction.pc)}: it names ${name(this.producers[operand])} of the group, and ` +
        `the operand waits on ${name(expected)}. It must give the nearest earlier writer.`,
    );
  }
}

/** Nothing is fetched behind a system instruction, so one that writes no register can leave its effects to the end. */
function canPass({ instruction }: InFlight): boolean {
  return instruction.route === Route.Serial && instruction.destination === 0 && instruction.accessBytes === 0;
}
