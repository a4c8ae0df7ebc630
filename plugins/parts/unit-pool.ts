/** The functional units: which can take each class of operation, how long it takes, and when each is next free. */
import { type Statistics, UNLIMITED } from '../../kernel/index.js';
import {
  classesNamed,
  OPERATION_CLASS_COUNT,
  type OperationClass,
  timingOf,
  type UnitGroup,
  type UnitName,
} from '../contracts/index.js';

export class Unit {
  /** The first cycle in which it can take another operation. */
  freeCycle = 0;
  operations = 0;

  constructor(
    readonly index: number,
    /** Such as `fmul2`, or just `fmul` for the only one of its group. */
    readonly name: string,
    readonly group: string,
    /** Whether its group is unlimited, so that tables need not list it while it is idle. */
    readonly numberless: boolean,
  ) {}
}

/** One way to execute a class: a unit, with the figures of that class on it. */
export interface Placement {
  readonly unit: Unit;
  readonly latency: number;
  /** The cycles for which it keeps other operations off the unit; 0 on an unlimited one. */
  readonly interval: number;
  /** Whether the unit is busy for the whole of the operation, and so for as long as a miss makes it. */
  readonly blocking: boolean;
}

const SPARE_UNITS: UnitGroup = { count: 'unlimited', latency: 1, pipelined: true, serves: [] };

export class UnitPool {
  /** @steady */
  readonly units: Unit[] = [];
  /**
   * By class, in order of preference.
   * @steady
   */
  readonly placements: Placement[][] = Array.from({ length: OPERATION_CLASS_COUNT }, () => []);

  /** An engine that holds a unit for each instruction gives `unlimitedAs`, the number that stands for no limit. */
  constructor(groups: Readonly<Record<string, UnitGroup>>, statistics: Statistics, unlimitedAs = UNLIMITED) {
    for (const [name, group] of Object.entries(groups)) {
      const units = this.add(name, group, [...classesNamed(group.serves)], unlimitedAs);
      statistics.gauge(`units.${name}.operations`, () => units.reduce((sum, unit) => sum + unit.operations, 0));
    }
    const unserved = [...this.placements.keys()].filter((index) => this.placements[index].length === 0);
    if (unserved.length > 0) this.add('other', SPARE_UNITS, unserved, unlimitedAs);
  }

  get names(): UnitName[] {
    return this.units.map(({ name, group }) => ({ name, group }));
  }

  /** The latency of a class on the unit that it prefers. */
  latencyOf(operationClass: OperationClass): number {
    return this.placements[operationClass][0].latency;
  }

  private add(name: string, group: UnitGroup, classes: OperationClass[], unlimitedAs: number): Unit[] {
    const count = group.count === 'unlimited' ? unlimitedAs : group.count;
    // One unit that is never busy stands for any number.
    const unlimited = count === UNLIMITED;
    return Array.from({ length: unlimited ? 1 : count }, (_, number) => {
      const unit = new Unit(
        this.units.length,
        unlimited || count === 1 ? name : `${name}${number + 1}`,
        name,
        group.count === 'unlimited',
      );
      this.units.push(unit);
      for (const operationClass of classes) {
        const { latency, interval } = timingOf(group, operationClass);
        const blocking = !unlimited && blocks(group, operationClass);
        this.placements[operationClass].push({ unit, latency, interval: unlimited ? 0 : interval, blocking });
      }
      return unit;
    });
  }
}

function blocks(group: UnitGroup, operationClass: OperationClass): boolean {
  const { latency, interval } = timingOf(group, operationClass);
  return interval >= latency && (latency > 1 || !group.pipelined);
}

/** Whether some unit is busy for the whole of a load or store. */
export function anyBlocksOnAccess(groups: Readonly<Record<string, UnitGroup>>): boolean {
  const accesses = [...classesNamed(['load', 'store'])];
  return Object.values(groups).some((group) => {
    const served = classesNamed(group.serves);
    return group.count !== 'unlimited' && accesses.some((access) => served.has(access) && blocks(group, access));
  });
}

/** The first of the placements whose unit is free in `cycle`. */
export function freePlacement(placements: readonly Placement[], cycle: number): Placement | undefined {
  for (let index = 0; index < placements.length; index++) {
    if (placements[index].unit.freeCycle <= cycle) return placements[index];
  }
  return undefined;
}

/** The first cycle in which one of their units is free, as far as is known. */
export function firstFreeCycle(placements: readonly Placement[]): number {
  let first = placements[0].unit.freeCycle;
  for (let index = 1; index < placements.length; index++) first = Math.min(first, placements[index].unit.freeCycle);
  return first;
}

/** Starts an operation on a unit. */
export function occupy({ unit, interval }: Placement, cycle: number): void {
  unit.freeCycle = cycle + interval;
  unit.operations++;
}
