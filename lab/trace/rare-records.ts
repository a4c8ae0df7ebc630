/** The contents of the records that are left to protobufjs: they are rare, or written only on request. */
import { TagbusError } from '../../kernel/index.js';
import { NEVER, type InFlight, type PluginEvent, type Stage, type Table } from '../../plugins/contracts/index.js';
import type { Simulation } from '../run/simulation.js';
import type { tagbus } from '../../schemas/generated/trace.js';
import { encodeValue, type TraceValue } from './values.js';

export function describeSquash(record: InFlight, stages: readonly Stage[], cycle: number): tagbus.trace.v1.ISquashed {
  const ages: number[] = [];
  let skippedStages = 0;
  stages.forEach((stage, index) => {
    // A core may have filled in the cycle of a stage that was yet to come.
    const reached = record[`${stage}Cycle`];
    if (reached === NEVER || reached > cycle) skippedStages |= 1 << index;
    else ages.push(cycle - reached);
  });
  return { fetchId: record.id, cycle, ages, skippedStages, unit: record.unit + 1 };
}

export function describeFields({ name: event, fields = {} }: PluginEvent): tagbus.trace.v1.IField[] {
  return Object.entries(fields).map(([name, value]) => ({
    name,
    value: valueOf(value, `The field ${name} of the event ${event}`),
  }));
}

export function describeTable({ name, title, columns, rows }: Table): tagbus.trace.v1.ITable {
  const where = `A cell of the table ${name}`;
  return {
    name,
    title,
    columns: [...columns],
    rows: rows.map((row) => ({ cells: row.map((cell) => valueOf(cell, where)) })),
  };
}

function valueOf(value: TraceValue, where: string): tagbus.trace.v1.IValue {
  const encoded = encodeValue(value);
  if (encoded !== undefined) return encoded;
  const found = typeof value === 'bigint' ? value : `of type ${typeof value}`;
  throw new TagbusError(`${where} is ${found}. A trace holds strings, numbers, Booleans and integers of 64 bits.`);
}

/** Takes the totals so far, as an instruction retires. */
export class Intervals {
  private cycles = 0;
  private instructions = 0;
  private written: Record<string, number> = {};

  constructor(
    private readonly simulation: Simulation,
    private readonly length: number,
  ) {}

  /** Ends an interval that is not to be written. */
  skip(): void {
    const { core } = this.simulation;
    this.cycles = core.lastCycle - core.firstCycle + 1;
    this.instructions += this.length;
  }

  take(): tagbus.trace.v1.IInterval {
    const { core, statistics } = this.simulation;
    const { cycles, written } = this;
    this.skip();
    this.written = statistics.snapshot();
    const stats: Record<string, number> = Object.create(null);
    for (const name in this.written) if (this.written[name] !== written[name]) stats[name] = this.written[name];
    // A figure that has gone from the snapshot is one that is listed only while it is not 0.
    for (const name in written) if (!(name in this.written)) stats[name] = 0;
    return {
      cycles: this.cycles,
      instructions: this.instructions,
      cycleCauses: core.cycleCauses(core.lastCycle),
      stats,
      ownCycles: this.cycles - cycles,
      ownInstructions: this.length,
    };
  }
}
