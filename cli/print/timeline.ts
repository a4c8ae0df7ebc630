/** The instruction-status table, the pipeline diagram and a machine's own tables, as text. */
import { codesOf, columnsOf, isWaiting, type Span, spansOf } from '../../lab/run/stage-spans.js';
import type { TimelineRow } from '../../lab/run/timeline.js';
import { describeCell, describeWaits } from '../../lab/run/wording.js';
import type { StageLabels, Table } from '../../plugins/contracts/index.js';
import { colors, plain } from '../terminal.js';
import { formatTable } from './table.js';

const WAITING = '-';
const UNNAMED = '·';
/** A stretch longer than this in which no instruction changes stage is drawn as one column. */
const LONGEST_STRETCH = 8;
const SKIPPED = '…';

/** `firstNumber` is the number of the first row among all the instructions run. */
export function formatStatusTable(rows: readonly TimelineRow[], labels: StageLabels, firstNumber: number): string {
  const columns = columnsOf(labels);
  const withLevels = rows.some(({ servedBy }) => servedBy !== undefined);
  const body = rows.map((row, index) => {
    const spans = spansOf(row, labels);
    const cells = columns.map((label) => {
      const span = spans.find((candidate) => candidate.label === label);
      return span === undefined ? '' : span.first === span.last ? `${span.first}` : `${span.first}-${span.last}`;
    });
    return [
      `${firstNumber + index}`,
      row.text,
      ...cells,
      ...(withLevels ? [row.servedBy ?? ''] : []),
      describeWaits(row.waits, row, labels),
    ];
  });
  const heading = [
    '#',
    'instruction',
    ...columns,
    ...(withLevels ? ['served by'] : []),
    rows.some(({ waits }) => waits.length > 0) ? 'cycles waited' : '',
  ];
  return formatTable(heading, body, `rl${'r'.repeat(columns.length)}l`);
}

/** A row for each instruction and a column for each cycle, in as many blocks as the width needs. */
export function formatDiagram(
  rows: readonly TimelineRow[],
  labels: StageLabels,
  firstNumber: number,
  width: number,
): string {
  const codes = codesOf(labels);
  const spans = rows.map((row) => spansOf(row, labels));
  const numberWidth = String(firstNumber + rows.length - 1).length;
  const names = rows.map((row, index) => `${String(firstNumber + index).padStart(numberWidth)}  ${plain(row.text)}`);
  const nameWidth = Math.max(...names.map((name) => name.length));
  const cycles = cyclesToDraw(spans.flat());
  const cellWidth = 1 + Math.max(...[...codes.values()].map((code) => code.length), String(cycles.at(-1)).length);
  const perBlock = Math.max(4, Math.floor((width - nameWidth - 1) / cellWidth));

  const blocks = [];
  for (let start = 0; start < cycles.length; start += perBlock) {
    const shown = cycles.slice(start, start + perBlock);
    const line = (name: string, cells: string[]): string =>
      `${name.padEnd(nameWidth)} ${cells.map((cell) => cell.padStart(cellWidth)).join('')}`.trimEnd();
    const lines = spans.flatMap((own, index) => {
      const cells = shown.map((cycle, column) => {
        if (cycle !== undefined) return cellAt(rows[index], own, cycle, codes);
        return cellAt(rows[index], own, (cycles[start + column - 1] ?? 0) + 1, codes) && SKIPPED;
      });
      return cells.some(Boolean) ? [line(names[index], cells)] : [];
    });
    blocks.push(
      [
        colors.bold(
          line(
            'cycle',
            shown.map((cycle) => `${cycle ?? SKIPPED}`),
          ),
        ),
        ...lines,
      ].join('\n'),
    );
  }
  const legend = [...codes].filter(([label, code]) => label !== code).map(([label, code]) => `${code} ${label}`);
  legend.push(`${WAITING} waiting`);
  if (blocks.some((block) => block.includes(UNNAMED))) legend.push(`${UNNAMED} in a stage with no name`);
  return `${blocks.join('\n\n')}\n${colors.dim(plain(legend.join('   ')))}`;
}

/** Every cycle near the start or end of a span. Undefined stands for a stretch that is left out. */
function cyclesToDraw(spans: readonly Span[]): (number | undefined)[] {
  const edges = [...new Set(spans.flatMap(({ first, last }) => [first, last]))].sort((a, b) => a - b);
  return edges.flatMap((cycle, index) => {
    const between = (edges[index + 1] ?? cycle + 1) - cycle - 1;
    if (between > LONGEST_STRETCH) return [cycle, cycle + 1, undefined, cycle + between];
    return Array.from({ length: between + 1 }, (_, offset) => cycle + offset);
  });
}

/** Where two stages share a cycle, execution is shown rather than what goes with it. */
function cellAt(row: TimelineRow, spans: readonly Span[], cycle: number, codes: ReadonlyMap<string, string>): string {
  const here = spans.filter(({ first, last }) => first <= cycle && cycle <= last);
  const span = here.find(({ first, last }) => first < last) ?? here.at(-1);
  if (span !== undefined) return plain(codes.get(span.label) ?? '');
  if (!spans.some(({ last }) => last < cycle) || !spans.some(({ first }) => first > cycle)) return '';
  return isWaiting(row, cycle) ? WAITING : UNNAMED;
}

/** Tables with no rows are left out. */
export function formatMachineTables(cycle: number, tables: readonly Table[]): string {
  const filled = tables.filter(({ rows }) => rows.length > 0);
  if (filled.length === 0) return `The machine holds nothing at the end of cycle ${cycle}.`;
  return filled
    .map(
      ({ title, columns, rows }) =>
        `${colors.bold(plain(`${title}, at the end of cycle ${cycle}`))}\n${formatTable(
          columns,
          rows.map((row) => row.map(describeCell)),
          'l',
        )}`,
    )
    .join('\n\n');
}
