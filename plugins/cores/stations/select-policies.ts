/**
 * What the optional policies add to select: an order that changes every cycle, issue ports, false wake-ups, and steps
 * that compute nothing. A machine that has none of them never comes here.
 */
import type { IssuePorts } from '../../contracts/arbiters.js';
import { BranchKind, OperationClass } from '../../contracts/instruction.js';
import { Wait } from '../../contracts/waits.js';
import type { Placement } from '../shared/unit-pool.js';
import { type Entry, State, Step } from './entry.js';
import type { ExecuteStage } from './execute-stage.js';
import type { StationOptions } from './parameters.js';
import type { StationCore } from './station-core.js';
import { ManagedPool } from './station-pools.js';

export function hasSelectPolicies({ select, ports, loadWakeup, addressStage, systemAt }: StationOptions): boolean {
  const hasPlugin = select.priorityOfStation !== undefined || ports !== undefined || loadWakeup !== undefined;
  return hasPlugin || addressStage === 'splitStores' || systemAt === 'commit';
}

/** @onePerMachine */
export class SelectPolicies {
  private readonly ports: IssuePorts | undefined;
  /** For the ports: the indices of the units in each list of placements. */
  private readonly unitsOf = new Map<readonly Placement[], readonly number[]>();

  constructor(
    private readonly core: StationCore,
    private readonly stage: ExecuteStage,
  ) {
    this.ports = core.options.ports;
    this.ports?.attach(core.unitNames);
    for (const placements of [core.units, ...core.stations.pools].flatMap((owner) => owner.placements)) {
      const units = placements.map(({ unit }) => unit.index);
      this.unitsOf.set(placements, units);
    }
  }

  /** Tells the ports which units could start an entry that has just taken its station. */
  enter(entry: Entry): void {
    if (this.ports?.enter === undefined || !this.stage.needsUnit(entry)) return;
    const units = this.unitsOf.get((entry.pool ?? this.core.units).placements[classOf(entry)]);
    if (units !== undefined) this.ports.enter(entry.operation, units);
  }

  /** Brings the ready list up to date, just before it is walked. */
  prepare(cycle: number): void {
    const { ready } = this.stage;
    const { select } = this.core.options;
    this.core.loadReplay?.wakeFalsely(cycle);
    if (select.priorityOfStation === undefined) return;
    for (let index = 0; index < ready.length; index++) {
      const entry = ready.items[index];
      const { pool, station, holdsStation } = entry;
      if (pool instanceof ManagedPool && holdsStation)
        entry.priority = select.priorityOfStation(station, pool.oldestOccupied(cycle), pool.size);
    }
    ready.sort();
  }

  /** Stands in for the stage's own `tryStart`. */
  tryStart(entry: Entry, cycle: number): Wait {
    const { core, stage } = this;
    const heldBack = !core.options.speculate && core.speculation.isSpeculative(entry.record);
    if (core.loadReplay?.isFalse(entry, cycle)) return this.cancel(entry, heldBack, cycle);
    if (heldBack) return Wait.Branch;
    if (entry.step === Step.StoreData || entry.step === Step.Pass) return this.tryPass(entry, cycle);
    if (!this.ports?.checksBranches || !this.confirmsPrediction(entry)) return stage.tryStart(entry, cycle);
    stage.begin(entry, undefined, cycle);
    core.writeStage.finishAfter(entry, cycle);
    if (core.options.resolveAt === 'start') core.speculation.resolve(entry, cycle);
    return Wait.None;
  }

  /** The first of the placements whose unit is free, and which the entry has a port to. */
  reachable({ operation }: Entry, placements: readonly Placement[], cycle: number): Placement | undefined {
    for (let index = 0; index < placements.length; index++) {
      const { unit } = placements[index];
      if (unit.freeCycle > cycle) continue;
      if (this.ports?.reaches(operation, unit.index, cycle) ?? true) return placements[index];
    }
    return undefined;
  }

  started({ operation }: Entry, placement: Placement | undefined, cycle: number): void {
    if (placement !== undefined) this.ports?.used(placement.unit.index, cycle);
    this.ports?.withdraw?.(operation);
  }

  /** A store's data and a system instruction take a unit, but compute nothing on it. */
  private tryPass(entry: Entry, cycle: number): Wait {
    const { core, stage } = this;
    const placement = stage.findUnit(entry, classOf(entry), cycle);
    if (placement === undefined) return entry.record.startWait;
    if (entry.step === Step.Pass) {
      stage.begin(entry, placement, cycle);
      core.writeStage.finishAfter(entry, cycle + placement.latency - 1);
    } else {
      this.send(placement, placement.interval, cycle);
      placement.unit.operations++;
      this.ports?.withdraw?.(entry.operation);
      core.splitStores?.started(entry, cycle, cycle + placement.latency);
    }
    return Wait.None;
  }

  private confirmsPrediction(entry: Entry): boolean {
    const { record } = entry;
    if (record.instruction.branchKind !== BranchKind.Conditional || !this.stage.hasTurn(entry)) return false;
    this.core.executeBranch(record, record.operands, record.operands + 1);
    return !record.mispredicted;
  }

  /** A falsely woken entry competes like any other. Whether or not it wins a unit, it goes back to waiting. */
  private cancel(entry: Entry, heldBack: boolean, cycle: number): Wait {
    const { loadReplay } = this.core;
    const placement = heldBack ? undefined : this.stage.findUnit(entry, classOf(entry), cycle);
    entry.state = State.Waiting;
    if (placement !== undefined && loadReplay !== undefined) {
      loadReplay.falseIssues.value++;
      this.send(placement, Math.min(placement.interval, 1), cycle);
    }
    return Wait.Operand;
  }

  private send({ unit }: Placement, busyCycles: number, cycle: number): void {
    this.stage.slotsLeft--;
    unit.freeCycle = cycle + busyCycles;
    this.ports?.used(unit.index, cycle);
    this.core.runIn(cycle + 1);
  }
}

function classOf({ step, record }: Entry): OperationClass {
  return step === Step.Address ? OperationClass.AddressGeneration : record.instruction.operationClass;
}
