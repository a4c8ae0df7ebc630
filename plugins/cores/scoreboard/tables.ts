import type { InFlight } from '../../contracts/in-flight.js';
import { registerTable } from '../../contracts/register-table.js';
import type { Cell, Table } from '../../contracts/tables.js';
import type { Scoreboard } from './scoreboard.js';
import { sourceOf, Step, type UnitStatus } from './status.js';

/** Thornton's columns: F names a register, Q the unit that will write it, and R says that it is there and unread. */
export function scoreboardTables(core: Scoreboard): Table[] {
  const { hart, scheduler } = core;
  const active = core.active.slice(0, core.activeCount);
  const letters = active.some(({ record }) => record.instruction.source3 !== 0) ? ['j', 'k', 'l'] : ['j', 'k'];
  const columns = [
    'unit',
    'busy',
    'instruction',
    'Fi',
    ...['F', 'Q', 'R'].flatMap((field) => letters.map((letter) => field + letter)),
    'cycles left',
  ];
  const unitOf = (producer: InFlight): string => core.units.units[producer.unit].name;
  const nameOf = (register: number): Cell => (register === 0 ? null : hart.registerName(register));

  const describe = ({ record, producers, readFlags, step }: UnitStatus): Cell[] => [
    hart.disassemble(record.instruction),
    nameOf(record.instruction.destination),
    ...letters.map((_, operand) => nameOf(sourceOf(record, operand))),
    ...letters.map((_, operand) => (producers[operand] === undefined ? null : unitOf(producers[operand]))),
    ...letters.map((_, operand) => (sourceOf(record, operand) === 0 ? null : (readFlags & (1 << operand)) !== 0)),
    step === Step.Execute && record.endCycle >= scheduler.horizon ? record.endCycle - scheduler.horizon : null,
  ];

  const rows = core.units.units.flatMap((unit) => {
    const holder = active.find((row) => row.placement?.unit === unit || row.addressUnit?.unit === unit);
    if (holder !== undefined) return [[unit.name, true, ...describe(holder)]];
    return unit.numberless ? [] : [[unit.name, false, ...columns.slice(2).map(() => null)]];
  });
  return [
    { name: 'scoreboard', title: 'Functional unit status', columns, rows },
    registerTable(
      hart,
      (register) => core.producers[register],
      unitOf,
      (register) => core.file + register,
    ),
  ];
}
