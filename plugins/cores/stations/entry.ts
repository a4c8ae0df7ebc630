import { type InFlight, NEVER, OperationClass, someday } from '../../contracts/index.js';
import type { Unit } from '../../parts/index.js';
import type { StationHolder, StationPool } from './station-pools.js';

/** Where an instruction is on its way through the core. */
export enum State {
  /** For an operand, or for the memory unit to accept it. */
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
export class Entry implements StationHolder {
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

  /** For a branch or jump: whether its outcome is still unknown, and whether its wrong path runs on until it commits. */
  unresolved = false;
  awaitsRepair = false;
  /** The cycle from which it can no longer send fetch elsewhere. */
  settleCycle = 0;
  commitFrom = 0;
  retireFrom = 0;

  constructor(
    readonly record: InFlight,
    /** What the issue ports call it. */
    readonly operation = record.slot,
  ) {}

  /** Whether its pool lets it start: one that is in order starts only its oldest. */
  get hasTurn(): boolean {
    const { pool } = this;
    return pool === undefined || !pool.inOrder || this.turn === pool.started || this.record.startCycle !== NEVER;
  }

  get stationName(): string | undefined {
    return this.pool?.nameOf(this.station);
  }

  holdUnit(unit: Unit, cycle: number): void {
    this.heldUnit = unit;
    unit.freeCycle = someday(cycle);
  }

  releaseUnit(freeCycle: number): void {
    if (this.heldUnit !== undefined) this.heldUnit.freeCycle = freeCycle;
    this.heldUnit = undefined;
  }
}

/** The class of unit that the entry's next step needs. */
export function classOfStep({ step, record }: Entry): OperationClass {
  return step === Step.Address ? OperationClass.AddressGeneration : record.instruction.operationClass;
}

/** An entry for each record of the window. */
export class EntryTable {
  readonly bySlot: readonly Entry[];
  private readonly mask: number;

  constructor(records: readonly InFlight[]) {
    this.bySlot = records.map((record) => new Entry(record));
    this.mask = records.length - 1;
  }

  of(record: InFlight): Entry {
    return this.bySlot[record.slot];
  }

  at(sequence: number): Entry {
    return this.bySlot[sequence & this.mask];
  }
}
