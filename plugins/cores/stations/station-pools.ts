/** Reservation stations, in named groups. Unless a policy says otherwise the lowest free one is taken, as published tables assume. */
import { TagbusError } from '../../../kernel/index.js';
import type { StationAllocation, StationGroupState } from '../../contracts/dispatch.js';
import { OPERATION_CLASS_COUNT } from '../../contracts/instruction.js';
import { classesNamed, type StationGroup } from '../../contracts/resources.js';
import { counts } from '../../contracts/time.js';
import type { Placement, UnitPool } from '../shared/unit-pool.js';
import type { Entry } from './entry.js';
import type { StationOptions } from './parameters.js';

export class StationPool implements StationGroupState {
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
  /** By station: the `turn` of its holder. */
  private readonly turns: number[];
  private oldest = 0;
  private oldestCycle = -1;

  constructor(
    readonly index: number,
    readonly name: string,
    readonly size: number,
    readonly unlimited: boolean,
    readonly inOrder: boolean,
    readonly onePerCycle: boolean,
    /** By class: the units that it feeds. */
    readonly placements: readonly (readonly Placement[])[],
    private readonly policy: StationAllocation | undefined,
  ) {
    this.turns = counts(size, 0);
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

  /** Whether it has had the one instruction that it takes in a cycle. */
  isSpent(cycle: number): boolean {
    return this.takenCycle === cycle && this.onePerCycle;
  }

  canTake(cycle: number): boolean {
    return this.occupancy(cycle) < this.size && !this.isSpent(cycle);
  }

  /** The station whose holder came first, as it was when this was first asked in the cycle. */
  oldestOccupied(cycle: number): number {
    if (this.oldestCycle === cycle) return this.oldest;
    this.oldestCycle = cycle;
    let oldest = -1;
    for (let station = 0; station < this.size; station++) {
      if ((this.free[station >> 5] | this.cooling[station >> 5]) & (1 << station)) continue;
      if (oldest < 0 || this.turns[station] < this.turns[oldest]) oldest = station;
    }
    return (this.oldest = oldest);
  }

  take(entry: Entry, cycle: number): void {
    const { free, policy } = this;
    const first = policy?.firstStation?.(this) ?? 0;
    let word = first >> 5;
    let candidates = free[word] & (-1 << first);
    while (candidates === 0) {
      word = word + 1 === free.length ? 0 : word + 1;
      candidates = free[word];
    }
    const bit = candidates & -candidates;
    free[word] ^= bit;
    this.occupied++;
    this.takenCycle = cycle;
    entry.station = 32 * word + 31 - Math.clz32(bit);
    entry.holdsStation = true;
    this.turns[entry.station] = entry.turn = this.taken++;
    policy?.taken(entry.record, this, entry.station);
  }

  release(entry: Entry, cycle: number, reusableAtOnce: boolean): void {
    const { station } = entry;
    entry.holdsStation = false;
    this.policy?.released?.(entry.record, this, cycle);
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

  constructor(
    groups: Readonly<Record<string, StationGroup>>,
    units: UnitPool,
    mostInFlight: number,
    { onePerStationGroup, allocation }: StationOptions,
  ) {
    const names = Object.keys(groups);
    const limited =
      typeof onePerStationGroup === 'boolean' ? names.filter(() => onePerStationGroup) : onePerStationGroup;
    const unknown = limited.find((name) => !names.includes(name));
    if (unknown !== undefined)
      throw new TagbusError(
        `onePerStationGroup names ${unknown}, but the stations are: ${names.join(', ') || 'none'}.`,
      );
    this.pools = Object.entries(groups).map(([name, { count, inOrder, serves }], index) => {
      const placements = units.placements.map((all) => {
        const own = all.filter(({ unit }) => unit.group === name);
        return own.length > 0 ? own : all;
      });
      const unlimited = count === 'unlimited';
      const size = unlimited ? 4 * mostInFlight : count;
      const pool = new StationPool(
        index,
        name,
        size,
        unlimited,
        inOrder,
        limited.includes(name),
        placements,
        allocation,
      );
      for (const operationClass of classesNamed(serves)) this.byClass[operationClass].push(pool);
      return pool;
    });
    allocation?.attach(this.pools, this.byClass);
  }
}

/** The emptiest of the pools that can give an instruction this many stations now, and the first of equals. */
export function choosePool(pools: readonly StationPool[], cycle: number, stations: number): StationPool | undefined {
  let best: StationPool | undefined;
  let bestOccupancy = 0;
  for (let index = 0; index < pools.length; index++) {
    const pool = pools[index];
    const occupancy = pool.occupancy(cycle);
    if (occupancy + stations > pool.size || pool.isSpent(cycle)) continue;
    if (best === undefined || occupancy < bestOccupancy) {
      best = pool;
      bestOccupancy = occupancy;
    }
  }
  return best;
}
