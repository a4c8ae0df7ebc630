import Table from 'cli-table3';
import { colors, plain } from '../terminal.js';

const NO_BORDERS = Object.fromEntries(
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid'
    .split(' ')
    .map((part) => [part, '']),
);

/** Columns two spaces apart, with no borders. `alignment` has an l or r for each column; the last letter repeats. */
export function formatTable(
  heading: readonly string[],
  rows: readonly (readonly string[])[],
  alignment: string,
): string {
  const table = new Table({
    chars: { ...NO_BORDERS, middle: '  ' },
    style: { 'padding-left': 0, 'padding-right': 0, head: [], border: [] },
    colAligns: (rows[0] ?? heading).map((_, column) =>
      (alignment[column] ?? alignment.at(-1)) === 'r' ? 'right' : 'left',
    ),
  });
  table.push(
    ...(heading.length === 0 ? rows : [heading, ...rows]).map((row) =>
      row.map((cell) => plain(cell).replace(/[\t\n]/g, ' ')),
    ),
  );
  const lines = table
    .toString()
    .split('\n')
    .map((line) => line.trimEnd());
  return lines.map((line, index) => (index === 0 && heading.length > 0 ? colors.bold(line) : line)).join('\n');
}
