/** Reservation stations, in named groups. The lowest-numbered free station is always taken, as published tables assume. */
import { OPERATION_CLASS_COUNT } from '../../contracts/instruction.js';
import { classesNamed, type StationGroup } from '../../contracts/resources.js';
import type { Placement, UnitPool } from '../shared/unit-pool.js';
import type { Entry } from './entry.js';

export class StationPool {
  /** The last cycles in which it took an instruction, and in which its own bus carried a result. */
  takenCycle = -1;
  busCycle = -1;
  /** Instructions taken and started, which for an in-order pool says whose turn it is. */
  taken = 0;
  started = 0;

  /** A bit for each free station, and for each released in `coolingCycle` that is free from the next. */
  private readonly free: Int32Array;
  private readonly cooling: Int32Array;
  private coolingCycle = -1;
  private coolingCount = 0;
  private occupied = 0;

  constructor(
    readonly name: string,
    readonly size: number,
    readonly unlimited: boolean,
    readonly inOrder: boolean,
    /** By class: the units that it feeds. */
    readonly placements: readonly (readonly Placement[])[],
  ) {
    this.free = new Int32Array(Math.ceil(size / 32));
    this.cooling = new Int32Array(this.free.length);
    for (let station = 0; station < size; station++) this.free[station >> 5] |= 1 << station;
  }

  /** Stations that cannot be given out in this cycle. */
  occupancy(cycle: number): number {
    if (this.coolingCount > 0 && this.coolingCycle < cycle) {
      for (let word = 0; word < this.free.length; word++) {
        this.free[word] |= this.cooling[word];
        this.cooling[word] = 0;
      }
      this.occupied -= this.coolingCount;
      this.coolingCount = 0;
    }
    return this.occupied;
  }

  take(entry: Entry, cycle: number): void {
    let word = 0;
    while (this.free[word] === 0) word++;
    const bit = this.free[word] & -this.free[word];
    this.free[word] ^= bit;
    this.occupied++;
    this.takenCycle = cycle;
    entry.station = 32 * word + 31 - Math.clz32(bit);
    entry.holdsStation = true;
    entry.turn = this.taken++;
  }

  release(entry: Entry, cycle: number, reusableAtOnce: boolean): void {
    const { station } = entry;
    entry.holdsStation = false;
    this.occupancy(cycle);
    if (reusableAtOnce) {
      this.free[station >> 5] |= 1 << station;
      this.occupied--;
    } else {
      this.cooling[station >> 5] |= 1 << station;
      this.coolingCycle = cycle;
      this.coolingCount++;
    }
  }

  /** Reverses `take` for a squashed instruction, youngest first. */
  withdraw(entry: Entry, cycle: number): void {
    if (entry.holdsStation) this.release(entry, cycle, true);
    this.taken--;
    this.started = Math.min(this.started, this.taken);
  }

  nameOf(station: number): string {
    return `${this.name}${/\d$/.test(this.name) ? '.' : ''}${station + 1}`;
  }
}

export class StationPools {
  readonly pools: StationPool[];
  /** By class. A class with no pool never lacks a station. */
  readonly byClass: StationPool[][] = Array.from({ length: OPERATION_CLASS_COUNT }, () => []);

  constructor(groups: Readonly<Record<string, StationGroup>>, units: UnitPool, mostInFlight: number) {
    this.pools = Object.entries(groups).map(([name, { count, inOrder, serves }]) => {
      const placements = units.placements.map((all) => {
        const own = all.filter(({ unit }) => unit.group === name);
        return own.length > 0 ? own : all;
      });
      const unlimited = count === 'unlimited';
      const pool = new StationPool(name, unlimited ? 2 * mostInFlight : count, unlimited, inOrder, placements);
      for (const operationClass of classesNamed(serves)) this.byClass[operationClass].push(pool);
      return pool;
    });
  }
}

/** The emptiest of the pools that can take an instruction now, and the first of equals. */
export function choosePool(
  pools: readonly StationPool[],
  cycle: number,
  onePerCycle: boolean,
): StationPool | undefined {
  let best: StationPool | undefined;
  let bestOccupancy = 0;
  for (let index = 0; index < pools.length; index++) {
    const pool = pools[index];
    const occupancy = pool.occupancy(cycle);
    if (occupancy === pool.size || (onePerCycle && pool.takenCycle === cycle)) continue;
    if (best === undefined || occupancy < bestOccupancy) {
      best = pool;
      bestOccupancy = occupancy;
    }
  }
  return best;
}
