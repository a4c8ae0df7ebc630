/** Reservation stations, in named groups. Unless a policy says otherwise the lowest free one is taken, as published tables assume. */
import { TagbusError, UNLIMITED } from '../../../kernel/index.js';
import {
  classesNamed,
  counts,
  type InFlight,
  NEVER,
  OPERATION_CLASS_COUNT,
  type Resource,
  type SelectionPolicy,
  type StationAllocation,
  type StationGroup,
  type StationGroupState,
} from '../../contracts/index.js';
import type { Placement, UnitPool, WaitLog } from '../../parts/index.js';

/** What a pool keeps about each of its occupants. */
export interface StationHolder {
  readonly record: InFlight;
  readonly pool: StationPool | undefined;
  station: number;
  holdsStation: boolean;
  turn: number;
}

export class StationPool implements StationGroupState {
  /** The last cycle in which it took an instruction. */
  takenCycle = -1;
  /** Instructions taken and started, which for an in-order pool says whose turn it is. */
  taken = 0;
  started = 0;
  /** While waits are recorded: the `id` of the last instruction to give a station up, and the cycle. */
  releasedBy = NEVER;
  releasedCycle = NEVER;

  /** A bit for each free station, and for each released in `coolingCycle` that is free from the next. */
  protected readonly free: Int32Array;
  protected readonly cooling: Int32Array;
  private coolingCycle = -1;
  private coolingCount = 0;
  private occupied = 0;

  constructor(
    readonly index: number,
    readonly name: string,
    readonly size: number,
    readonly unlimited: boolean,
    readonly inOrder: boolean,
    readonly onePerCycle: boolean,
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

  /** Whether it has had the one instruction that it takes in a cycle. */
  isSpent(cycle: number): boolean {
    return this.takenCycle === cycle && this.onePerCycle;
  }

  canTake(cycle: number): boolean {
    return this.occupancy(cycle) < this.size && !this.isSpent(cycle);
  }

  /** Gives the entry the lowest free station of those in `free[word] & mask`, or else of the words after it. */
  take(entry: StationHolder, cycle: number, word = 0, mask = -1): void {
    let candidates = this.free[word] & mask;
    while (candidates === 0) candidates = this.free[++word];
    const bit = candidates & -candidates;
    this.free[word] ^= bit;
    this.occupied++;
    this.takenCycle = cycle;
    entry.station = 32 * word + 31 - Math.clz32(bit);
    entry.holdsStation = true;
    entry.turn = this.taken++;
  }

  release(entry: StationHolder, cycle: number, reusableAtOnce: boolean): void {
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
  withdraw(entry: StationHolder, cycle: number): void {
    if (entry.holdsStation) this.release(entry, cycle, true);
    this.taken--;
    this.started = Math.min(this.started, this.taken);
  }

  get resource(): Resource {
    const heldBetween = (lastStep: number, cycle: number): number =>
      (this.occupied - this.coolingCount) * (cycle - lastStep) +
      (this.coolingCycle === lastStep ? this.coolingCount : 0);
    return { kind: 'stations', name: this.name, count: this.unlimited ? UNLIMITED : this.size, heldBetween };
  }

  nameOf(station: number): string {
    return `${this.name}${/\d$/.test(this.name) ? '.' : ''}${station + 1}`;
  }
}

/** A pool under a policy that chooses its stations, or selects by them. */
export class ManagedPool extends StationPool {
  /** By station: the `turn` of its holder. */
  private readonly turns = counts(this.size, 0);
  private oldest = 0;
  private oldestCycle = -1;

  constructor(
    private readonly policy: StationAllocation | undefined,
    ...shape: ConstructorParameters<typeof StationPool>
  ) {
    super(...shape);
  }

  override take(entry: StationHolder, cycle: number): void {
    const { free, policy } = this;
    const first = policy?.firstStation?.(this) ?? 0;
    let onward = free[first >> 5] & (-1 << first);
    for (let word = (first >> 5) + 1; word < free.length; word++) onward |= free[word];
    if (onward === 0) super.take(entry, cycle);
    else super.take(entry, cycle, first >> 5, -1 << first);
    this.turns[entry.station] = entry.turn;
    policy?.taken(entry.record, this, entry.station);
  }

  override release(entry: StationHolder, cycle: number, reusableAtOnce: boolean): void {
    super.release(entry, cycle, reusableAtOnce);
    this.policy?.released?.(entry.record, this, cycle);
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
}

export interface PoolOptions {
  readonly onePerStationGroup: boolean | readonly string[];
  readonly allocation?: StationAllocation;
  readonly select: SelectionPolicy;
  readonly stationRelease: 'write' | 'dispatch';
  readonly stationReuse: 'nextCycle' | 'sameCycle';
}

/** @onePerMachine */
export class StationPools {
  readonly pools: StationPool[];
  /**
   * By class. A class with no pool never lacks a station.
   * @steady
   */
  readonly byClass: StationPool[][] = Array.from({ length: OPERATION_CLASS_COUNT }, () => []);
  /** Whether a station is held only until execution starts, rather than until the result is written. */
  readonly releasesAtStart: boolean;
  private readonly reusesAtOnce: boolean;

  constructor(
    groups: Readonly<Record<string, StationGroup>>,
    units: UnitPool,
    mostInFlight: number,
    { onePerStationGroup, allocation, select, stationRelease, stationReuse }: PoolOptions,
    private readonly waits?: Pick<WaitLog, 'active'>,
  ) {
    this.releasesAtStart = stationRelease === 'dispatch';
    this.reusesAtOnce = stationReuse === 'sameCycle';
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
      const shape = [index, name, size, unlimited, inOrder, limited.includes(name), placements] as const;
      const isManaged = allocation !== undefined || select.priorityOfStation !== undefined;
      const pool = isManaged ? new ManagedPool(allocation, ...shape) : new StationPool(...shape);
      for (const operationClass of classesNamed(serves)) this.byClass[operationClass].push(pool);
      return pool;
    });
    allocation?.attach(this.pools, this.byClass);
  }

  /** The instruction has taken its first step. */
  started(entry: StationHolder, cycle: number): void {
    if (entry.pool === undefined) return;
    entry.pool.started++;
    if (this.releasesAtStart) this.release(entry, cycle);
  }

  release(entry: StationHolder, cycle: number): void {
    const { pool } = entry;
    if (pool === undefined) return;
    pool.release(entry, cycle, this.reusesAtOnce);
    if (!this.waits?.active) return;
    pool.releasedBy = entry.record.id;
    pool.releasedCycle = cycle;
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
