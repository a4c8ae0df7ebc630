/** Issue ports. A path from every station to every unit is large and slow, so real windows have fewer. */
import * as z from 'zod';
import { definePlugin, flag, type Statistics, TagbusError } from '../../kernel/index.js';
import { counts, ISSUE_PORTS, type IssuePorts, MAX_IN_FLIGHT, type UnitName } from '../contracts/index.js';

const UNBOUND = -1;

export const boundPorts = definePlugin({
  kind: ISSUE_PORTS,
  name: 'bound',
  summary: 'An operation is bound, as it enters its station, to the unit that has the fewest waiting for it',
  create: (_, __, { statistics }) => new BoundPorts(statistics),
});

/** Each unit then selects among its own operations alone. The price is that one may wait while another unit is idle. */
class BoundPorts implements IssuePorts {
  private readonly unitOf = new Int32Array(2 * MAX_IN_FLIGHT).fill(UNBOUND);
  /** By unit. */
  private waiting = new Int32Array(0);
  private issues = new Float64Array(0);

  constructor(private readonly statistics: Statistics) {}

  attach(units: readonly UnitName[]): void {
    this.waiting = new Int32Array(units.length);
    this.issues = new Float64Array(units.length);
    this.statistics.group('issues', () => units.map(({ name }, unit) => [name, this.issues[unit]]));
  }

  enter(operation: number, units: readonly number[]): void {
    const { waiting } = this;
    let best = units[0];
    for (let index = 1; index < units.length; index++) if (waiting[units[index]] < waiting[best]) best = units[index];
    this.unitOf[operation] = best;
    waiting[best]++;
  }

  /** Only an operation's first step is bound. */
  reaches(operation: number, unit: number): boolean {
    return this.unitOf[operation] === unit || this.unitOf[operation] === UNBOUND;
  }

  used(unit: number): void {
    this.issues[unit]++;
  }

  withdraw(operation: number): void {
    if (this.unitOf[operation] !== UNBOUND) this.waiting[this.unitOf[operation]]--;
    this.unitOf[operation] = UNBOUND;
  }
}

export const sharedPorts = definePlugin({
  kind: ISSUE_PORTS,
  name: 'shared',
  summary: 'A table of ports, each of which starts one operation a cycle on one of its units',
  parameters: {
    table: z
      .record(z.string(), z.array(z.string(), { error: 'must be a list of units' }), {
        error: 'must be a mapping from names of ports to lists of units',
      })
      .default({})
      .meta({
        description:
          'By the name of a port, its units: a whole group, or one such as int2. A unit that is not listed has a port to itself.',
      }),
    checksBranches: flag(
      false,
      'Whether a conditional branch is checked in its station, and takes a port only if it was mispredicted.',
    ),
  },
  create({ table, checksBranches }, _, { statistics }) {
    const ports = Object.entries(table).map(([name, members]) => ({
      name,
      members,
      issues: statistics.counter(`issues.${name}`),
    }));
    const usedCycles = counts(ports.length, -1);
    const wiring: { portOf: readonly number[] } = { portOf: [] };
    return {
      checksBranches,
      attach: (units) => void (wiring.portOf = wire(ports, units)),
      reaches(_operation, unit, cycle) {
        const port = wiring.portOf[unit];
        return port === UNBOUND || usedCycles[port] !== cycle;
      },
      used(unit, cycle) {
        const port = wiring.portOf[unit];
        if (port === UNBOUND) return;
        usedCycles[port] = cycle;
        ports[port].issues.value++;
      },
    };
  },
});

/** By unit, the index of its port. */
function wire(ports: readonly { name: string; members: readonly string[] }[], units: readonly UnitName[]): number[] {
  const portOf = counts(units.length, UNBOUND);
  ports.forEach(({ name: port, members }, index) => {
    for (const member of members) {
      const named = [...units.keys()].filter((unit) => [units[unit].name, units[unit].group].includes(member));
      if (named.length === 0) {
        const names = units.map(({ name }) => name).join(', ');
        throw new TagbusError(`ports.table.${port} names ${member}, but the units are: ${names}.`);
      }
      for (const unit of named) {
        if (portOf[unit] !== UNBOUND)
          throw new TagbusError(`ports.table lists ${units[unit].name} twice. Put each unit on one port.`);
        portOf[unit] = index;
      }
    }
  });
  return portOf;
}
