/** Connects an `IssuePorts` plugin, which knows operations and units by number, to entries and placements. */
import type { IssuePorts } from '../../contracts/index.js';
import type { Placement, UnitPool } from '../../parts/index.js';
import { classOfStep, type Entry } from './entry.js';
import type { StationPool } from './station-pools.js';

export class UnitPorts {
  /** The indices of the units that could start each class: from no station, and then from each pool. */
  private readonly units: readonly (readonly (readonly number[])[])[];

  constructor(
    private readonly ports: IssuePorts,
    units: UnitPool,
    pools: readonly StationPool[],
  ) {
    ports.attach(units.names);
    this.units = [units, ...pools].map(({ placements }) => placements.map((all) => all.map(({ unit }) => unit.index)));
  }

  /** The entry has taken its station, and needs a unit. */
  enter(entry: Entry): void {
    this.ports.enter?.(entry.operation, this.units[(entry.pool?.index ?? -1) + 1][classOfStep(entry)]);
  }

  /** The first of the placements whose unit is free, and which the entry has a port to. */
  reachable({ operation }: Entry, placements: readonly Placement[], cycle: number): Placement | undefined {
    for (let index = 0; index < placements.length; index++) {
      const { unit } = placements[index];
      if (unit.freeCycle <= cycle && this.ports.reaches(operation, unit.index, cycle)) return placements[index];
    }
    return undefined;
  }

  used({ unit }: Placement, cycle: number): void {
    this.ports.used(unit.index, cycle);
  }

  /** The entry has started or been squashed. */
  withdraw({ operation }: Entry): void {
    this.ports.withdraw?.(operation);
  }
}
