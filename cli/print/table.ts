import Table from 'cli-table3';
import { colors, plain } from '../terminal.js';

const NO_BORDERS = Object.fromEntries(
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid'
    .split(' ')
    .map((part) => [part, '']),
);

/** The library's time grows as the square of the rows. So it gets them in batches, each led by the widest cells. */
const BATCH_ROWS = 100;

/** Columns two spaces apart, with no borders. `alignment` has an l or r for each column; the last letter repeats. */
export function formatTable(
  heading: readonly string[],
  rows: readonly (readonly string[])[],
  alignment: string,
): string {
  const cells = (heading.length === 0 ? rows : [heading, ...rows]).map((row) =>
    row.map((cell) => plain(cell).replace(/[\t\n]/g, ' ')),
  );
  const widest: string[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries()) if (cell.length >= (widest[column] ?? '').length) widest[column] = cell;
  }
  const lines: string[] = [];
  for (let first = 0; first < cells.length; first += BATCH_ROWS) {
    const table = new Table({
      chars: { ...NO_BORDERS, middle: '  ' },
      style: { 'padding-left': 0, 'padding-right': 0, head: [], border: [] },
      colAligns: widest.map((_, column) => ((alignment[column] ?? alignment.at(-1)) === 'r' ? 'right' : 'left')),
    });
    table.push(widest, ...cells.slice(first, first + BATCH_ROWS));
    const [, ...batch] = table.toString().split('\n');
    lines.push(...batch.map((line) => line.trimEnd()));
  }
  return lines.map((line, index) => (index === 0 && heading.length > 0 ? colors.bold(line) : line)).join('\n');
}
