import { type Cell, formatOp, type Hart, type Op, type Table } from '../../contracts/index.js';
import type { InstructionBuffer } from './instruction-buffer.js';

/** `isSquashed` says whether an entry has a term that is false as the registers stand. */
export function bufferTables(
  buffer: InstructionBuffer,
  ops: readonly Op[],
  hart: Hart,
  isSquashed: (op: Op, place: number) => boolean,
): Table[] {
  const entries: Cell[][] = [];
  const toBeWritten = new Set<number>();
  for (let place = buffer.head; place < buffer.end; place++) {
    const index = buffer.indexAt(place);
    // Fetch runs on past the last op that has been translated.
    const op = ops.at(index);
    const settled = op?.with({ guards: op.guards.filter(({ register }) => !toBeWritten.has(register)) });
    const squashed = settled !== undefined && isSquashed(settled, place);
    if (op !== undefined && !squashed) toBeWritten.add(op.destination);
    entries.push([index, op === undefined ? null : formatOp(op, hart), squashed]);
  }
  let place = buffer.end;
  const rows = buffer.rows.map((length, row): Cell[] => {
    const first = buffer.indexAt(place);
    place += length;
    return length === 0 ? [`row ${row + 1}`, null, null] : [`row ${row + 1}`, first, first + length - 1];
  });
  return [
    {
      name: 'fetch',
      title: 'Fetch',
      columns: ['place', 'first op', 'last op'],
      rows: [...rows, ['next', buffer.fetchIndex, null]],
    },
    { name: 'buffer', title: 'Instruction buffer', columns: ['index', 'op', 'squashed'], rows: entries },
  ];
}
