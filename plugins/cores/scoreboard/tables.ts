import {
  type Cell,
  type Hart,
  type InFlight,
  registerTable,
  type Slot,
  type Table,
  sourceOf,
} from '../../contracts/index.js';
import type { Unit } from '../../parts/index.js';
import { Step, type UnitStatus } from './status.js';

export interface ScoreboardView {
  readonly hart: Hart;
  readonly units: readonly Unit[];
  readonly active: readonly UnitStatus[];
  /** By register: the instruction that is to write it. */
  readonly producers: readonly (InFlight | undefined)[];
  /** The slot of register 0. */
  readonly file: Slot;
}

/** Thornton's columns: F names a register, Q the unit that will write it, and R says that it is there and unread. */
export function scoreboardTables(view: ScoreboardView, cycle: number): Table[] {
  const { hart, units, active } = view;
  const letters = active.some(({ record }) => record.instruction.source3 !== 0) ? ['j', 'k', 'l'] : ['j', 'k'];
  const columns = [
    'unit',
    'busy',
    'instruction',
    'Fi',
    ...['F', 'Q', 'R'].flatMap((field) => letters.map((letter) => field + letter)),
    'cycles left',
  ];
  const unitOf = (producer: InFlight): string => units[producer.unit].name;
  const nameOf = (register: number): Cell => (register === 0 ? null : hart.registerName(register));

  const describe = ({ record, producers, readFlags, step }: UnitStatus): Cell[] => [
    hart.disassemble(record.instruction),
    nameOf(record.instruction.destination),
    ...letters.map((_, operand) => nameOf(sourceOf(record, operand))),
    ...letters.map((_, operand) => (producers[operand] === undefined ? null : unitOf(producers[operand]))),
    ...letters.map((_, operand) => (sourceOf(record, operand) === 0 ? null : (readFlags & (1 << operand)) !== 0)),
    step === Step.Execute && record.endCycle >= cycle ? record.endCycle - cycle : null,
  ];

  const rows = units.flatMap((unit) => {
    const holder = active.find((row) => row.placement?.unit === unit || row.addressUnit?.unit === unit);
    if (holder !== undefined) return [[unit.name, true, ...describe(holder)]];
    return unit.numberless ? [] : [[unit.name, false, ...columns.slice(2).map(() => null)]];
  });
  return [
    { name: 'scoreboard', title: 'Functional unit status', columns, rows },
    registerTable(
      hart,
      (register) => view.producers[register],
      unitOf,
      (register) => view.file + register,
    ),
  ];
}
