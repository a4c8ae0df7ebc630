/** The results of a replay, as text. */
import { TRACE_FORMATS } from '../../lab/studies/replay/formats.js';
import type { ReplayResult } from '../../lab/studies/replay/replay.js';
import { colors, plain } from '../terminal.js';
import { formatCount, formatShare } from './numbers.js';
import { formatTable } from './table.js';

/** How many of the most mispredicted branches are shown. */
const WORST_BRANCHES = 10;

export function formatReplay(result: ReplayResult): string {
  const { machine, trace, interrupted } = result;
  const isBranchTrace = TRACE_FORMATS[trace.format].drives === 'predictor';
  const records = `${formatCount(trace.records)} ${trace.format} ${trace.records === 1 ? 'record' : 'records'}`;
  const title = `${trace.name} on ${machine.name}: ${records}${interrupted ? ' before it was interrupted' : ''}`;
  return [colors.bold(plain(title)), ...(isBranchTrace ? predictorLines(result) : cacheLines(result))].join('\n');
}

function predictorLines({ machine, stats }: ReplayResult): string[] {
  const branches = stats['predictor.branches'];
  const row = (label: string, count: number): string[] => [label, formatCount(count), formatShare(count, branches)];
  const bits = stats['predictor.storageBits'] as number | undefined;
  const prefix = 'predictor.mispredictionsAt.';
  const worst = Object.keys(stats).filter((name) => name.startsWith(prefix));
  const rows = [
    ['predictor', machine.config.predictor?.use ?? '', ''],
    ...(bits === undefined ? [] : [['storage bits', formatCount(bits), '']]),
    row('taken', stats['predictor.conditional.taken']),
    row('mispredictions', stats['predictor.mispredictions']),
    ...worst.slice(0, WORST_BRANCHES).map((name) => row(`  at ${name.slice(prefix.length)}`, stats[name])),
  ];
  return [formatTable([], rows, 'lr')];
}

const COLUMNS = {
  reads: 'reads',
  readMisses: 'read misses',
  writes: 'writes',
  writeMisses: 'write misses',
  writebacks: 'write-backs',
};

/** Figures that only some caches have. */
const EXTRAS = {
  swaps: 'swaps with the victim cache',
  invalidations: 'lines invalidated from below',
  coldMisses: 'cold misses',
  capacityMisses: 'capacity misses',
  conflictMisses: 'conflict misses',
  'prefetcher.issued': 'prefetches issued',
  'prefetcher.useful': 'useful prefetches',
  'prefetcher.dropped': 'prefetches dropped',
  prefetchReads: 'reads for prefetches above',
};

function cacheLines({ machine, stats }: ReplayResult): string[] {
  const levels = [...Object.keys(machine.config.caches ?? {}), 'memory'].filter((level) => `${level}.reads` in stats);
  if (levels.length === 0) return [];
  const rows = levels.map((level) => {
    const figure = (name: string): number | undefined => stats[`${level}.${name}`];
    const sum = (...names: string[]): number => names.reduce((total, name) => total + (figure(name) ?? 0), 0);
    return [
      level,
      ...Object.keys(COLUMNS).map((name) => (figure(name) === undefined ? '' : formatCount(sum(name)))),
      level === 'memory' ? '' : formatShare(sum('readMisses', 'writeMisses'), sum('reads', 'writes')),
    ];
  });
  const notes = levels.flatMap((level) => {
    const figures = Object.entries(EXTRAS)
      .filter(([name]) => stats[`${level}.${name}`] > 0)
      .map(([name, label]) => `${formatCount(stats[`${level}.${name}`])} ${label}`);
    return figures.length === 0 ? [] : [`${level}: ${figures.join(', ')}`];
  });
  return [formatTable(['level', ...Object.values(COLUMNS), 'miss rate'], rows, 'lr'), ...notes];
}
