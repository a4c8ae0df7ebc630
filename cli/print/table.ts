import stringWidth from 'fast-string-width';
import { colors, plain } from '../terminal.js';

/** Columns two spaces apart, with no borders. `alignment` has an l or r for each column; the last letter repeats. */
export function formatTable(
  heading: readonly string[],
  rows: readonly (readonly string[])[],
  alignment: string,
): string {
  const cells = (heading.length === 0 ? rows : [heading, ...rows]).map((row) =>
    row.map((cell) => plain(cell).replace(/[\t\n]/g, ' ')),
  );
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, stringWidth(cell));
  }
  const pad = (cell: string, column: number): string => {
    const space = ' '.repeat(widths[column] - stringWidth(cell));
    return (alignment[column] ?? alignment.at(-1)) === 'r' ? space + cell : cell + space;
  };
  const lines = cells.map((row) => row.map(pad).join('  ').trimEnd());
  return lines.map((line, index) => (index === 0 && heading.length > 0 ? colors.bold(line) : line)).join('\n');
}
