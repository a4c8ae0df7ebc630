/** The summary of a trace and the difference between two, as text. */
import { describeEnding } from '../../lab/analysis/coverage.js';
import type { Change, TraceDiff } from '../../lab/analysis/diff.js';
import { lineNamer, mainCause } from '../../lab/analysis/profile/names.js';
import type { TraceSummary } from '../../lab/analysis/summary.js';
import { describeLimit } from '../../lab/run/limits.js';
import type { Site } from '../../lab/trace/items.js';
import { formatAddress } from '../../plugins/contracts/index.js';
import { CYCLE_CAUSES } from '../../plugins/contracts/waits.js';
import { colors, plain } from '../terminal.js';
import { type Column, formatList } from './list.js';
import { formatCount, formatShare } from './numbers.js';
import { formatProfile } from './profile.js';
import { formatTable } from './table.js';

type Causes = Readonly<Record<string, number>>;

export function formatSummary(summary: TraceSummary, top?: number): string {
  const { program, machine, exit, part, cycles, instructions, ipc, cycleCauses, chargedCauses, costliest } = summary;
  const ending = exit === undefined ? 'is cut short' : describeEnding(exit);
  const counts = Object.entries(summary.records).map(([name, count]) => `${formatCount(count)} ${name}`);
  const causes = causesIn(cycleCauses).map((cause) => [
    cause,
    formatCount(cycleCauses[cause]),
    formatShare(cycleCauses[cause], cycles),
  ]);
  const ownRule = Object.entries(chargedCauses).some(([cause, count]) => count > (cycleCauses[cause] ?? 0));
  const lostTo = (cause: string): Column<{ causes: Causes }>[] => [
    ['cycles lost', (row) => row.causes[cause] ?? 0],
    ['share', (row) => formatShare(row.causes[cause] ?? 0, cycles)],
  ];
  const lines = [
    `${formatCount(instructions)} instructions in ${formatCount(cycles)} cycles, IPC ${ipc.toFixed(3)}`,
    ...(summary.coverage === undefined ? [] : [summary.coverage]),
    ...(part === undefined ? [] : [describePart(part)]),
    `Records: ${counts.join(', ') || 'none'}`,
  ];
  return [
    `${colors.bold(plain(`${program} on ${machine} ${ending}`))}\n${plain(lines.join('\n'))}`,
    ...(causes.length > 0 ? [formatTable(['cause', 'cycles', 'share'], causes, 'lr')] : []),
    ...summary.limits.map((limit) => plain(describeLimit(limit))),
    ...(ownRule
      ? [
          'The core that wrote this trace had its own rule for causes. The lists follow the common rule, so they differ.',
        ]
      : []),
    ...formatProfile(summary.profile, cycles, top),
    ...formatSites('Costliest instructions', costliest.instructions, [
      ['cycles', (row) => row.cycles],
      ['share', (row) => formatShare(row.cycles, cycles)],
      ['mostly', (row) => mainCause(row.causes, 1)],
    ]),
    ...formatSites('Costliest branches', costliest.branches, [
      ['mispredicted', (row) => row.mispredictions],
      ...lostTo('branch'),
    ]),
    ...formatSites('Costliest loads', costliest.loads, [
      ['missed', (row) => row.misses],
      ['cycles waited', (row) => row.missCycles],
      ...lostTo('memory'),
    ]),
  ].join('\n\n');
}

function describePart({ first, last }: { first: number; last: number }): string {
  if (first > last) return "The trace holds none of the run's instructions.";
  return `The trace holds a part of the run: instructions ${formatCount(first)} to ${formatCount(last)}.`;
}

export function formatDiff(diff: TraceDiff): string {
  const { program, first, second, aligned, divergence, symbols, functions, lines, won, lost } = diff;
  const names = first.machine === second.machine ? [first.file, second.file] : [first.machine, second.machine];
  const row = (name: string, a = 0, b = 0): string[] => [name, formatCount(a), formatCount(b), signed(b - a)];
  const totals = [
    ...causesIn(first.cycleCauses, second.cycleCauses).map((cause) =>
      row(cause, first.cycleCauses[cause], second.cycleCauses[cause]),
    ),
    row('all causes', first.cycles, second.cycles),
    ...(first.runCycles === undefined || second.runCycles === undefined
      ? []
      : [row((first.caveat ?? second.caveat) ? 'as traced' : 'whole run', first.runCycles, second.runCycles)]),
  ];
  const notes = [
    ...[first, second].flatMap(({ file, caveat }) => (caveat === undefined ? [] : [`${file}: ${caveat}.`])),
    ...(divergence === undefined
      ? []
      : [
          `The runs part at instruction ${formatCount(divergence.number)}: ${placeOf(divergence.first)} against ${placeOf(divergence.second)}.`,
        ]),
    ...[first, second].flatMap(({ file, unaligned }) =>
      unaligned === 0
        ? []
        : [`${formatCount(unaligned)} instructions of ${file} have no counterpart, and are left out.`],
    ),
    ...(won.length + lost.length === 0 ? ['No instruction won or lost a cycle.'] : []),
  ];
  const columns: Column<Change>[] = [
    [names[0], (change) => change.first],
    [names[1], (change) => change.second],
    ['change', ({ change }) => signed(change)],
    ['mostly', ({ causes, change }) => mainCause(causes, Math.sign(change))],
  ];
  const events = (['mispredictions', 'misses'] as const).map((key): Column<Change> => [
    key,
    (change) => change[key].map(formatCount).join(' to '),
  ]);
  const nameOf = lineNamer(lines);
  // In assembly, the labels inside a function say more than its name.
  const hasLabels = symbols.some(({ symbol }) => symbol !== '' && !functions.some(({ name }) => name === symbol));
  const title = `${program}: ${names[1]} against ${names[0]}, over ${formatCount(aligned)} instructions`;
  return [
    [colors.bold(plain(title)), ...notes.map(plain)].join('\n'),
    formatTable(['cycles', ...names, 'change'], totals, 'lr'),
    ...formatList('By function', functions, [['function', ({ name }) => name], ...columns, ...events], 'lr'),
    ...formatList(
      'By line',
      lines,
      [['line', nameOf], ['function', (line) => line.function], ...columns, ...events],
      'llr',
    ),
    ...formatList(
      'By symbol',
      hasLabels ? symbols : [],
      [['symbol', ({ symbol }) => symbol || '(none)'], ...columns],
      'lr',
    ),
    ...formatSites(`Where ${names[1]} won`, won, columns),
    ...formatSites(`Where ${names[1]} lost`, lost, columns),
  ].join('\n\n');
}

function formatSites<Row extends Site & { executions: number }>(
  title: string,
  rows: readonly Row[],
  columns: Column<Row>[],
): string[] {
  const withLines = rows.some(({ line }) => line > 0);
  const site: Column<Row>[] = [
    ['address', ({ pc }) => formatAddress(pc)],
    ['symbol', (row) => (row.symbol === '' ? '' : placeOf(row))],
    ['instruction', ({ text }) => text],
    ...(withLines ? [['line', lineNamer(rows)] satisfies Column<Row>] : []),
    ['executed', ({ executions }) => executions],
  ];
  return formatList(title, rows, [...site, ...columns], withLines ? 'llllr' : 'lllr');
}

function placeOf({ pc, symbol, symbolOffset }: Site): string {
  return symbol === '' ? formatAddress(pc) : symbolOffset === 0 ? symbol : `${symbol}+${symbolOffset}`;
}

/** The causes that have any cycles, in the usual order. */
function causesIn(...all: Causes[]): string[] {
  const names = new Set([...CYCLE_CAUSES, ...all.flatMap((causes) => Object.keys(causes))]);
  return [...names].filter((cause) => all.some((causes) => causes[cause] > 0));
}

function signed(change: number): string {
  return `${change > 0 ? '+' : ''}${formatCount(change)}`;
}
