import { defineKind } from '../../kernel/index.js';
import type { InFlight } from './in-flight.js';
import { NESTED } from './nested.js';
import type { UnitName } from './resources.js';

/** Chooses among ready instructions. */
export interface SelectionPolicy {
  /** Asked as an instruction becomes ready. Lower numbers start first, and the older of two equals. */
  priority(instruction: InFlight): number;
  /** If it is given, it replaces `priority` for an instruction in a station, and is asked again in every cycle. */
  priorityOfStation?(station: number, oldestOccupied: number, stations: number): number;
}

export const SELECTION = defineKind<SelectionPolicy>('select', 'Which ready instruction starts first', NESTED);

/** Chooses among finished instructions when there are too few result buses. */
export interface BusArbitration {
  /** Whether an instruction books its bus cycle as it starts, and waits to start if that is taken. */
  readonly reserves?: boolean;
  /** Asked in each cycle of contention. Lower numbers win, and the older of two equals. */
  priority(instruction: InFlight): number;
  granted?(instruction: InFlight): void;
}

export const BUS_ARBITRATION = defineKind<BusArbitration>(
  'busArbitration',
  'Which finished instruction gets the bus',
  NESTED,
);

/**
 * The wiring between stations and units, where that is less than a path from each to each. Units are known by their
 * index. An operation is known by a number below twice MAX_IN_FLIGHT, from `enter` until it starts or is withdrawn.
 */
export interface IssuePorts {
  /** Whether a conditional branch is checked in its station, and needs a port and a unit only if it was mispredicted. */
  readonly checksBranches?: boolean;
  attach(units: readonly UnitName[]): void;
  /** An operation has entered a station, and one of these units is to start it. */
  enter?(operation: number, units: readonly number[]): void;
  /** Whether the operation can reach a unit that is free. It must reach some unit in the end. */
  reaches(operation: number, unit: number, cycle: number): boolean;
  /** An operation has been sent to the unit, even if only to be cancelled. */
  used(unit: number, cycle: number): void;
  /** The operation has started or been squashed. It may be told so more than once. */
  withdraw?(operation: number): void;
}

export const ISSUE_PORTS = defineKind<IssuePorts>('issuePorts', 'Which units a station can reach', NESTED);

/** Guesses whether a load will hit, so that its dependants can be woken before its data comes. */
export interface HitPrediction {
  expectsHit(load: InFlight): boolean;
}

export const HIT_PREDICTION = defineKind<HitPrediction>('hitPrediction', "When a load's dependants are woken", NESTED);
