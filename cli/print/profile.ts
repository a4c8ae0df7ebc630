/** Profiles, as text. */
import {
  cachesIn,
  describeBlocks,
  lineNamer,
  mainCause,
  resourcesIn,
  sideBySide,
} from '../../lab/analysis/profile/names.js';
import type { BlockStatistics, Profile, ProfileCounts, ResourceUse } from '../../lab/run/profile.js';
import type { RunResult } from '../../lab/run/simulation.js';
import { formatAddress } from '../../plugins/contracts/index.js';
import { type Column, formatList } from './list.js';
import { formatNotes } from './notes.js';
import { formatCount, formatShare } from './numbers.js';

const PRINTED_ROWS = 10;
const PRINTED_BLOCKS = 5;

/** `cycles` are those that the profile covers. */
export function formatProfile(profile: Profile, cycles: number, top = PRINTED_ROWS): string[] {
  const { functions, lines, blocks, utilisation = [] } = profile;
  const caches = cachesIn(functions);
  const counts: Column<ProfileCounts>[] = [
    ['cycles', (row) => row.cycles],
    ['share', (row) => formatShare(row.cycles, cycles)],
    ['instructions', (row) => row.instructions],
    ['mispredicted', (row) => row.mispredictions],
    ...caches.map((cache): Column<ProfileCounts> => [`${cache} misses`, (row) => row.cacheMisses[cache] ?? 0]),
    ...(caches.length === 0 && functions.some(({ misses }) => misses > 0)
      ? [['missed', (row) => row.misses] satisfies Column<ProfileCounts>]
      : []),
    ['mostly', (row) => mainCause(row.causes)],
  ];
  const nameOf = lineNamer(lines);
  const withoutLine = cycles - lines.reduce((sum, line) => sum + line.cycles, 0);
  const lineNote =
    lines.length === 0
      ? 'No source lines are known. A compiler gives them with -g.'
      : `${formatShare(withoutLine, cycles)} of the cycles are in code with no source line, such as a library built without -g.`;
  return [
    ...formatList(
      titleOf('functions', functions, top),
      functions.slice(0, top),
      [['function', ({ name }) => name], ...counts],
      'lr',
    ),
    ...formatList(
      titleOf('lines', lines, top),
      lines.slice(0, top),
      [['line', nameOf], ['function', (row) => row.function], ...counts],
      'llr',
    ),
    ...(withoutLine > 0 ? [formatNotes([lineNote])] : []),
    ...formatBlocks(blocks, cycles, Math.min(top, PRINTED_BLOCKS)),
    ...formatList(
      'Utilisation',
      utilisation,
      [
        ...RESOURCE,
        ['count', (use) => use.count],
        ['mean in use', (use) => use.inUse.toFixed(2)],
        ['busy', formatBusy],
      ],
      'llr',
    ),
  ];
}

/** The profiles of one program on several machines. */
export function formatProfiles(runs: readonly RunResult[]): string[] {
  const profiles = runs.flatMap(({ profile }) => profile ?? []);
  if (profiles.length === 0) return [];
  const cycles = runs.map(({ machine }, index): Column<{ cycles: number[] }> => [
    machine.name,
    (row) => row.cycles[index],
  ]);
  const functions = sideBySide(
    profiles.map((profile) => profile.functions),
    ({ name }) => name,
  );
  const lines = sideBySide(
    profiles.map((profile) => profile.lines),
    ({ file, line }) => `${file}:${line}`,
  );
  const nameOf = lineNamer(lines.map(({ row }) => row));
  const resources = resourcesIn(profiles.map(({ utilisation = [] }) => utilisation));
  const describeUse = (use: ResourceUse): string =>
    use.share === undefined ? `${use.inUse.toFixed(2)} in use` : `${formatBusy(use)} of ${use.count}`;
  const busy = runs.map(({ machine }, index): Column<(typeof resources)[number]> => [
    machine.name,
    ({ each: { [index]: use } }) => (use === undefined ? '' : describeUse(use)),
  ]);
  const { program } = runs[0];
  return [
    ...formatList(
      `Cycles of ${program} by function`,
      functions.slice(0, PRINTED_ROWS),
      [['function', ({ row }) => row.name], ...cycles],
      'lr',
    ),
    ...formatList(
      `Cycles of ${program} by line`,
      lines.slice(0, PRINTED_ROWS),
      [['line', ({ row }) => nameOf(row)], ['function', ({ row }) => row.function], ...cycles],
      'llr',
    ),
    ...formatList(`Utilisation on ${program}`, resources, [...RESOURCE, ...busy], 'llr'),
  ];
}

const RESOURCE: Column<Pick<ResourceUse, 'kind' | 'name'>>[] = [
  ['kind', ({ kind }) => kind],
  ['name', ({ name }) => name],
];

function formatBusy({ share }: ResourceUse): string {
  return share === undefined ? '' : `${(100 * share).toFixed(1)}%`;
}

function titleOf(noun: string, all: readonly unknown[], top: number): string {
  return `Costliest ${noun}${all.length > top ? `, of ${formatCount(all.length)}` : ''}`;
}

function formatBlocks(blocks: BlockStatistics, cycles: number, top: number): string[] {
  const { count, costliest } = blocks;
  if (count === 0) return [];
  const nameOf = lineNamer(costliest);
  const [table] = formatList(
    `Costliest basic blocks${count > top ? `, of ${formatCount(count)}` : ''}`,
    costliest.slice(0, top),
    [
      ['address', ({ pc }) => formatAddress(pc)],
      ['function', (block) => block.function],
      ['line', nameOf],
      ['length', ({ length }) => length],
      ['executed', ({ executions }) => executions],
      ['cycles', (block) => block.cycles],
      ['share', (block) => formatShare(block.cycles, cycles)],
    ],
    'lllr',
  );
  return [`${table}\n${formatNotes([describeBlocks(blocks)])}`];
}
