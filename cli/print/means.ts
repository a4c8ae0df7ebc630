/** Several programs on the same machines, as text. */
import { speedUpOf } from '../../lab/analysis/figures.js';
import { caveatOfGroup, countedIn, type Means } from '../../lab/analysis/means.js';
import { formatCount, formatCounted } from '../../lab/analysis/numbers.js';
import type { Suite } from '../../lab/input/suite.js';
import type { RunResult } from '../../lab/run/simulation.js';
import { colors, plain } from '../terminal.js';
import { formatCauses } from './results.js';
import { formatTable } from './table.js';

/** The caller prints `notesOnMeans`, which explain the marks. */
export function formatMeans(
  groups: readonly (readonly RunResult[])[],
  means: readonly Means[],
  { publishedSpeedUps, stats = [] }: Partial<Suite>,
): string {
  const names = means.map(({ machine }) => machine);
  const counted = countedIn(groups);
  const total = (stat: string, column: number): number =>
    counted.reduce((sum, runs) => sum + (runs[column].stats[stat] ?? 0), 0);
  // A mark on every row would say no more than one in the title.
  const allMarked = counted.length === groups.length && groups.every((runs) => caveatOfGroup(runs) !== undefined);
  const markOf = (runs: readonly RunResult[]): string =>
    !counted.includes(runs) ? ' (left out)' : allMarked || caveatOfGroup(runs) === undefined ? '' : ' (see below)';
  const rows = [
    ...groups.map((runs) => [
      runs[0].program + markOf(runs),
      ...runs.map((run) => speedUpOf(run, runs[0])?.toFixed(2) ?? '-'),
    ]),
    ['geometric mean', ...means.map(({ speedUp }) => speedUp.toFixed(2))],
    ...(publishedSpeedUps === undefined
      ? []
      : [['published', ...names.map((name) => publishedSpeedUps[name]?.toFixed(2) ?? '-')]]),
    ['IPC, geometric mean', ...means.map(({ ipc }) => ipc.toFixed(2))],
    ['width', ...groups[0].map(({ width }) => String(width ?? '-'))],
    ...stats.map((stat) => [`${stat}, total`, ...names.map((_, column) => formatCount(total(stat, column)))]),
  ];
  const share = counted.length < groups.length ? `${counted.length} of ` : '';
  return [
    colors.bold(
      plain(
        `Speed-up over ${names[0]}, on ${share}${formatCounted(groups.length, 'program')}${allMarked ? ' (see below for what the figures cover)' : ''}`,
      ),
    ),
    '',
    formatTable(['program', ...names], rows, 'lr'),
    '',
    formatCauses(means.map(({ machine, causeShares }) => ({ name: machine, causes: causeShares, whole: 1 }))),
  ].join('\n');
}
