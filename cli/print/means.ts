/** Several programs on the same machines, as text. */
import { figuresOf } from '../../lab/analysis/figures.js';
import type { Means } from '../../lab/analysis/means.js';
import type { Suite } from '../../lab/input/suite.js';
import type { RunResult } from '../../lab/run/simulation.js';
import { describeExit } from '../../lab/run/wording.js';
import { colors, plain } from '../terminal.js';
import { formatCount } from './numbers.js';
import { formatCauses } from './results.js';
import { formatTable } from './table.js';

export function formatMeans(
  groups: readonly (readonly RunResult[])[],
  means: readonly Means[],
  { publishedSpeedUps, stats = [] }: Partial<Suite>,
): string {
  const names = means.map(({ machine }) => machine);
  const total = (stat: string, column: number): number =>
    groups.reduce((sum, runs) => sum + (runs[column].stats[stat] ?? 0), 0);
  const rows = [
    ...groups.map((runs) => [runs[0].program, ...runs.map((run) => figuresOf(run, runs[0]).speedUp.toFixed(2))]),
    ['geometric mean', ...means.map(({ speedUp }) => speedUp.toFixed(2))],
    ...(publishedSpeedUps === undefined
      ? []
      : [['published', ...names.map((name) => publishedSpeedUps[name]?.toFixed(2) ?? '-')]]),
    ['IPC, geometric mean', ...means.map(({ ipc }) => ipc.toFixed(2))],
    ['width', ...groups[0].map(({ width }) => String(width ?? '-'))],
    ...stats.map((stat) => [`${stat}, total`, ...names.map((_, column) => formatCount(total(stat, column)))]),
  ];
  const failures = groups.flat().filter(({ exit }) => exit.code !== 0);
  return [
    colors.bold(plain(`Speed-up over ${names[0]}, on ${groups.length} programs`)),
    ...failures.map((run) => plain(`${run.program} on ${run.machine.name} ${describeExit(run.exit)}.`)),
    '',
    formatTable(['program', ...names], rows, 'lr'),
    '',
    formatCauses(means.map(({ machine, causeShares }) => ({ name: machine, causes: causeShares, whole: 1 }))),
  ].join('\n');
}
