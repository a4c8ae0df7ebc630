/** Finds a ready instruction a unit, and starts it there. */
import { NEVER, Wait } from '../../contracts/index.js';
import {
  type CycleLoop,
  firstFreeCycle,
  freePlacement,
  occupy,
  type Placement,
  type UnitPool,
} from '../../parts/index.js';
import { classOfStep, type Entry, State, Step } from './entry.js';
import type { StationExplainer } from './explainer.js';
import type { StationPools } from './station-pools.js';
import type { UnitPorts } from './unit-ports.js';
import type { WriteBookings } from './write-bookings.js';

export interface SelectorNeeds {
  readonly loop: Pick<CycleLoop, 'runIn'>;
  readonly units: Pick<UnitPool, 'placements'>;
  readonly stations: Pick<StationPools, 'started'>;
  readonly ports?: UnitPorts;
  readonly bookings?: WriteBookings;
  readonly explainer?: Pick<StationExplainer, 'log' | 'starting' | 'sent'>;
  /** How many may start in a cycle. */
  readonly width: number;
  /** Whether the cycle before the start is a stage of its own. */
  readonly hasSelectStage: boolean;
  /** Whether an unpipelined unit stays busy until its result is written. */
  readonly holdsUntilWrite: boolean;
}

/** @onePerMachine */
export class UnitSelector {
  /** How many more may start in this cycle. */
  private startsLeft = 0;

  constructor(private readonly needs: SelectorNeeds) {}

  beginCycle(): void {
    this.startsLeft = this.needs.width;
  }

  /** A unit on which the entry can take its step now. If there is none, `startWait` says why. */
  findUnit(entry: Entry, cycle: number): Placement | undefined {
    const { loop, units, ports, bookings } = this.needs;
    const { record } = entry;
    if (this.startsLeft === 0 || !entry.hasTurn) {
      record.startWait = Wait.Issue;
      return undefined;
    }
    const placements = (entry.pool ?? units).placements[classOfStep(entry)];
    const placement =
      ports === undefined ? freePlacement(placements, cycle) : ports.reachable(entry, placements, cycle);
    if (placement === undefined) {
      record.startWait = Wait.Unit;
      loop.runIn(Math.max(firstFreeCycle(placements), cycle + 1));
    } else if (bookings?.canBook(entry, cycle + placement.latency) === false) {
      record.startWait = Wait.Bus;
      loop.runIn(cycle + 1);
      return undefined;
    }
    return placement;
  }

  /** The entry takes its step: on a unit, unless the step needs none. */
  start(entry: Entry, placement: Placement | undefined, cycle: number): void {
    const { loop, stations, ports, bookings, hasSelectStage, holdsUntilWrite, explainer } = this.needs;
    const { record } = entry;
    if (explainer?.log.active) explainer.starting(entry, placement, cycle);
    entry.state = State.Executing;
    record.operandDelay += entry.readyCycle - entry.unhinderedCycle;
    record.startDelay += cycle - entry.readyCycle;
    if (record.startCycle === NEVER) {
      record.startCycle = cycle;
      if (hasSelectStage) record.readCycle = cycle - 1;
      stations.started(entry, cycle);
    } else if (placement !== undefined) {
      record.memoryCycle = cycle;
    }
    loop.runIn(cycle + 1);
    if (placement !== undefined) ports?.used(placement, cycle);
    ports?.withdraw(entry);
    if (placement === undefined) return;
    this.startsLeft--;
    occupy(placement, cycle);
    record.unit = placement.unit.index;
    bookings?.book(entry, cycle + placement.latency);
    // An access is as long as its miss, which is not yet known.
    if (placement.blocking && (entry.step === Step.Access || (holdsUntilWrite && entry.step === Step.Execute)))
      entry.holdUnit(placement.unit, cycle);
  }

  /** Takes a port and a unit for something that is no step of an instruction's own entry. */
  send(entry: Entry, placement: Placement, busyCycles: number, cycle: number): void {
    const { explainer } = this.needs;
    if (explainer?.log.active) explainer.sent(entry, placement, cycle);
    this.startsLeft--;
    placement.unit.freeCycle = cycle + busyCycles;
    this.needs.ports?.used(placement, cycle);
    this.needs.loop.runIn(cycle + 1);
  }

  /** It has been found when the entry's access ends. */
  accessEnds(entry: Entry, lastCycle: number): void {
    if (!this.needs.holdsUntilWrite) entry.releaseUnit(lastCycle + 1);
  }
}
