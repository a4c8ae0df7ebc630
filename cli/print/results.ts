/** The results of runs, as text. */
import { describeOutcome } from '../../lab/analysis/coverage.js';
import { figuresOf } from '../../lab/analysis/figures.js';
import { describeLimit } from '../../lab/run/limits.js';
import type { RunResult } from '../../lab/run/simulation.js';
import { describeExit } from '../../lab/run/wording.js';
import type { CycleCause } from '../../plugins/contracts/index.js';
import { CYCLE_CAUSES } from '../../plugins/contracts/waits.js';
import { colors, plain } from '../terminal.js';
import { describeMeasured, formatInterval } from './measured.js';
import { formatCount, formatShare } from './numbers.js';
import { formatTable } from './table.js';

const CAUSE_HEADINGS: Partial<Record<CycleCause, string>> = {
  dataDependence: 'data',
  nameDependence: 'name',
  serialising: 'serial',
};

export function formatRun(run: RunResult): string {
  const { mispredictions, misses } = figuresOf(run, run);
  const { stats } = run;
  const causes = CYCLE_CAUSES.filter((cause) => run.cycleCauses[cause] > 0);
  const rows = [
    ['cycles', formatCount(run.cycles), ''],
    ['instructions', formatCount(run.instructions), ''],
    [
      'IPC',
      run.cycles === 0 ? '-' : run.ipc.toFixed(3),
      run.measured?.samples ? `95% confidence: ${formatInterval(run)}` : '',
    ],
    ...(mispredictions === undefined || stats['predictor.branches'] === 0
      ? []
      : [['mispredictions', formatCount(mispredictions), `of ${formatCount(stats['predictor.branches'])} branches`]]),
    ...Object.entries(misses).map(([cache, count]) => [
      `${cache} misses`,
      formatCount(count),
      `of ${formatCount((stats[`${cache}.reads`] ?? 0) + (stats[`${cache}.writes`] ?? 0))} accesses`,
    ]),
  ];
  const shares = causes.map(
    (cause) => `${CAUSE_HEADINGS[cause] ?? cause} ${formatShare(run.cycleCauses[cause], run.cycles)}`,
  );
  return [
    colors.bold(plain(`${run.program} on ${run.machine.name} ${describeExit(run.exit)}`)),
    ...describeMeasured(run),
    formatTable([], rows, 'lrl'),
    ...(causes.length > 1 ? [`Where the cycles went: ${shares.join(', ')}`] : []),
    ...(run.limits ?? []).map((limit) => plain(describeLimit(limit))),
  ].join('\n');
}

/** The runs of one program. The first is the baseline. */
export function formatComparison(runs: readonly RunResult[], stats: readonly string[] = []): string {
  const [baseline] = runs;
  const figures = runs.map((run) => figuresOf(run, baseline));
  const caches = [...new Set(figures.flatMap(({ misses }) => Object.keys(misses)))];
  const count = (value: number | undefined): string => (value === undefined ? '-' : formatCount(value));
  const predicts = runs.some((run) => run.stats['predictor.branches'] > 0);
  const totals = runs.map((run, index) => {
    const { speedUp, mispredictions, misses } = figures[index];
    return [
      run.machine.name,
      formatCount(run.cycles),
      run.cycles === 0 ? '-' : run.ipc.toFixed(2),
      ...(baseline.measured?.samples ? [formatInterval(run)] : []),
      speedUp?.toFixed(2) ?? '-',
      String(run.width ?? '-'),
      ...(predicts ? [count(mispredictions)] : []),
      ...caches.map((cache) => count(misses[cache])),
      ...stats.map((stat) => count(run.stats[stat])),
    ];
  });
  const exceptions = runs.flatMap((run) => {
    if (describeOutcome(run) !== describeOutcome(baseline))
      return [[`On ${run.machine.name}: ${describeOutcome(run)}.`, ...describeMeasured(run)].join(' ')];
    return run.stdout === baseline.stdout
      ? []
      : [`On ${run.machine.name} the program wrote something else than on ${baseline.machine.name}.`];
  });
  return [
    colors.bold(plain(`${baseline.program}: ${describeOutcome(baseline)}`)),
    ...describeMeasured(baseline),
    ...exceptions.map(plain),
    '',
    formatTable(
      [
        'machine',
        'cycles',
        'IPC',
        ...(baseline.measured?.samples ? ['95% confidence'] : []),
        'speed-up',
        'width',
        ...(predicts ? ['mispredictions'] : []),
        ...caches.map((cache) => `${cache} misses`),
        ...stats,
      ],
      totals,
      'lr',
    ),
    '',
    formatCauses(runs.map((run) => ({ name: run.machine.name, causes: run.cycleCauses, whole: run.cycles }))),
    ...runs.flatMap(({ machine, limits = [] }) =>
      limits.map((limit) => plain(`${machine.name}: ${describeLimit(limit)}`)),
    ),
  ].join('\n');
}

export function formatCauses(
  machines: readonly { name: string; causes: Record<CycleCause, number>; whole: number }[],
): string {
  const rows = machines.map(({ name, causes, whole }) => [
    name,
    ...CYCLE_CAUSES.map((cause) => formatShare(causes[cause], whole)),
  ]);
  return formatTable(['cycles spent on', ...CYCLE_CAUSES.map((cause) => CAUSE_HEADINGS[cause] ?? cause)], rows, 'lr');
}
