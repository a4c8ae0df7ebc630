/** Checks a machine against the figures that a scenario expects of it, such as a published table. */
import * as z from 'zod';
import { readSettings, TagbusError, type Registry } from '../../kernel/index.js';
import { STAGES, type Cell, type Table } from '../../plugins/contracts/index.js';
import { within } from '../input/files.js';
import { instructionSetOf } from '../input/program.js';
import type { Outline, Scenario } from '../input/scenario.js';
import type { Machine } from '../machine/sections.js';
import { describeRun } from '../run/description.js';
import { Simulation } from '../run/simulation.js';

const cell = z.union([z.string(), z.number(), z.boolean(), z.null()]);
const stage = z.enum(STAGES, {
  error: `must be one of ${STAGES.join(', ')} (what a textbook calls issue or dispatch is allocate)`,
});
const optional = <Schema extends z.ZodType>(schema: Schema, description: string): z.ZodOptional<Schema> =>
  schema.optional().meta({ description });

export const EXPECTATION_KEYS = {
  cycles: optional(z.int(), 'The length of the run.'),
  stages: optional(z.array(stage), 'The columns of "rows".'),
  rows: optional(
    z.array(z.array(z.int().nullable())),
    'The cycles of those stages for the first instructions to commit; null is not compared.',
  ),
  period: optional(
    z.strictObject({ instructions: z.int().min(1), cycles: z.int() }),
    'In the steady state of a loop, this many instructions write in this many cycles.',
  ),
  registers: optional(z.record(z.string(), cell), 'Final values, by any of the names of registers.'),
  stats: optional(z.record(z.string(), z.number()), 'Final statistics.'),
  tables: optional(
    z.array(
      z.strictObject({
        cycle: z.int(),
        table: z.string(),
        columns: z.array(z.string()),
        having: z.string().optional(),
        rows: z.array(z.array(cell)),
      }),
    ),
    'Some columns of a table at the end of a cycle, in any order of rows. With "having", only rows where that column is neither empty nor false.',
  ),
};

/** Runs the scenario, and returns a sentence for each figure that differs. */
export function unmetExpectations(scenario: Scenario | Outline, machine: Machine, registry: Registry): string[] {
  const path = `expect.${machine.name}`;
  const expected = within(scenario.name, () =>
    readSettings(EXPECTATION_KEYS, scenario.expect?.[machine.name], path, 'an expectation'),
  );
  const differences: string[] = [];
  const compare = (what: string, wanted: unknown, found: unknown): void => {
    const [want, have] = [wanted, found].map((value) => JSON.stringify(value) ?? 'nothing');
    if (want !== have) differences.push(`${what}: expected ${want}, found ${have}.`);
  };

  const conditions = { check: true, timeline: expected.rows !== undefined || expected.period !== undefined };
  const simulation = new Simulation(describeRun(scenario, machine, conditions), { registry });
  for (const { cycle, table, columns, having, rows } of (expected.tables ?? []).toSorted((a, b) => a.cycle - b.cycle)) {
    simulation.runThrough(cycle);
    const found = project(simulation.tables(), table, columns, having);
    compare(`${table} after cycle ${cycle}`, inAnyOrder(rows), inAnyOrder(found));
  }
  simulation.runThrough();
  const { cycles, timeline = [], registers, stats } = simulation.finish();

  if (expected.cycles !== undefined) compare('cycles', expected.cycles, cycles);
  expected.rows?.forEach((row, index) =>
    row.forEach((cycle, column) => {
      const name = expected.stages?.[column];
      if (name === undefined)
        throw new TagbusError(`${scenario.name}: ${path}.rows has more columns than ${path}.stages names.`);
      if (cycle !== null) compare(`${name} of instruction ${index + 1}`, cycle, timeline[index]?.[name]);
    }),
  );
  if (expected.period !== undefined) {
    const { instructions } = expected.period;
    const first = instructions * Math.floor((timeline.length / instructions - 1) / 2);
    const taken = (timeline[first + instructions]?.write ?? NaN) - (timeline[first]?.write ?? NaN);
    compare(`cycles for ${instructions} instructions`, expected.period.cycles, taken);
  }
  for (const [name, value] of Object.entries(expected.registers ?? {})) {
    const found = registers[instructionSetOf(registry, machine.config.isa).resolveRegister(name, 'read')];
    // A single can only come as near to 0.1 as its precision allows.
    const isRounded = typeof value === 'number' && !Number.isInteger(value) && Math.fround(value) === found;
    if (!isRounded) compare(name, value, found);
  }
  for (const [name, value] of Object.entries(expected.stats ?? {})) compare(name, value, stats[name]);
  return differences;
}

function project(
  tables: readonly Table[],
  name: string,
  columns: readonly string[],
  having: string | undefined,
): Cell[][] {
  const table = tables.find((candidate) => candidate.name === name);
  if (table === undefined)
    throw new TagbusError(
      `The machine has no table called ${name}; it has ${tables.map((each) => each.name).join(', ') || 'none'}.`,
    );
  const indexOf = (column: string): number => {
    if (!table.columns.includes(column))
      throw new TagbusError(`The table ${name} has no column ${column}; it has ${table.columns.join(', ')}.`);
    return table.columns.indexOf(column);
  };
  const indices = columns.map(indexOf);
  const filter = having === undefined ? undefined : indexOf(having);
  return table.rows
    .filter((row) => filter === undefined || (row[filter] !== null && row[filter] !== false))
    .map((row) => indices.map((index) => row[index]));
}

function inAnyOrder(rows: readonly Cell[][]): Cell[][] {
  return rows.toSorted((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));
}
