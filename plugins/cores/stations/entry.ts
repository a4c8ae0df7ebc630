import type { InFlight } from '../../contracts/in-flight.js';
import type { Unit } from '../shared/unit-pool.js';
import type { StationPool } from './station-pools.js';

/** Where an instruction is on its way through the core. */
export enum State {
  /** For an operand, or for the memory unit's leave. */
  Waiting,
  /** On the ready list. */
  Ready,
  Executing,
  /** Executed, and in want of a bus. */
  Finished,
  Written,
}

/** What an instruction does when it is next selected. */
export enum Step {
  Execute,
  /** A load or store, on a machine that gives addresses a step of their own. */
  Address,
  Access,
  /** A committed store that still has to pass through the memory unit. */
  Drain,
  /** The half of a split store that carries its data. */
  StoreData,
  /** A system instruction that only passes through a unit, to be carried out as it retires. */
  Pass,
}

/** Which of a store's operands is its data. */
export const DATA_OPERAND = 1;

/** The engine's own state about the instruction in one window slot. */
export class Entry {
  state = State.Written;
  step = Step.Execute;

  /** A bit for each operand that has yet to be broadcast. */
  missing = 0;
  /** The bits of `missing` that keep it off the ready list: a store can form its address without its data. */
  gate = 0;
  /** The first of the operands that await its result, as a link of the operand network. */
  firstWaiter = -1;

  /** The first cycle in which it could take its step had it needed no operand, and the first given those it has. */
  unhinderedCycle = 0;
  readyCycle = 0;
  /** For a store: the first cycle in which its data can be used. */
  dataCycle = 0;
  addressKnown = false;
  dataGiven = false;
  priority = 0;

  pool: StationPool | undefined = undefined;
  /** Its number in the pool, while `holdsStation`. */
  station = 0;
  holdsStation = false;
  /** Its place in the order of an in-order pool. */
  turn = 0;
  /** An unpipelined unit that stays busy until the instruction lets it go. */
  heldUnit: Unit | undefined = undefined;
  /** The write cycle that it has booked, under an arbitration that reserves. */
  bookedCycle = -1;

  /** Whether it counts against the limit on unresolved branches. */
  unresolved = false;
  /** The cycle from which it can no longer send fetch elsewhere. */
  settleCycle = 0;
  commitFrom = 0;
  retireFrom = 0;

  constructor(
    readonly record: InFlight,
    /** What the issue ports call it. */
    readonly operation = record.slot,
  ) {}
}
