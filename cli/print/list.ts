import { colors, plain } from '../terminal.js';
import { formatCount } from './numbers.js';
import { formatTable } from './table.js';

export type Column<Row> = readonly [heading: string, cell: (row: Row) => string | number];

/** A table under a title. An empty list is left out. */
export function formatList<Row>(
  title: string,
  rows: readonly Row[],
  columns: Column<Row>[],
  alignment: string,
): string[] {
  if (rows.length === 0) return [];
  const text = (cell: string | number): string => (typeof cell === 'number' ? formatCount(cell) : cell);
  const headings = columns.map(([heading]) => heading);
  const body = rows.map((row) => columns.map(([, cell]) => text(cell(row))));
  return [`${colors.bold(plain(title))}\n${formatTable(headings, body, alignment)}`];
}
