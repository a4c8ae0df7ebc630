/** What profiles call functions, files and causes. A page imports this, so it must not import the simulator. */
import type { BlockStatistics, Profile, ProfileCounts, ResourceUse } from '../../run/profile.js';
import { formatCounted } from '../numbers.js';

export const UNNAMED = '(unnamed)';

export function functionOf(place: { readonly function: string }): string {
  return place.function || UNNAMED;
}

/** Returns a function that gives a place as "name.c:12", with as few folders as tell the given files apart. */
export function lineNamer(
  places: readonly { readonly file: string }[],
): (place: { file: string; line: number }) => string {
  const tail = (path: string, parts: number): string => path.split(/[/\\]/).slice(-parts).join('/');
  const short = new Map<string, string>();
  let open = [...new Set(places.map(({ file }) => file))];
  for (let parts = 1; open.length > 0; parts++) {
    const uses = new Map<string, number>();
    for (const path of open) uses.set(tail(path, parts), (uses.get(tail(path, parts)) ?? 0) + 1);
    const isSettled = (path: string): boolean =>
      uses.get(tail(path, parts)) === 1 || parts > path.split(/[/\\]/).length;
    for (const path of open.filter(isSettled)) short.set(path, tail(path, parts));
    open = open.filter((path) => !short.has(path));
  }
  return ({ file, line }) => (line === 0 ? '' : `${short.get(file) ?? file}:${line}`);
}

/** The caches that any of the rows missed in. */
export function cachesIn(rows: readonly ProfileCounts[]): string[] {
  return [...new Set(rows.flatMap(({ cacheMisses }) => Object.keys(cacheMisses)))].sort();
}

/** The cause that went furthest in the direction of `sign`. */
export function mainCause(causes: Readonly<Record<string, number>>, sign = 1): string {
  return Object.entries(causes).sort(([, a], [, b]) => sign * (b - a))[0]?.[0] ?? '';
}

/** The cycles of each function or line on several machines. One that is costly on any of them comes early. */
export function sideBySide<Row extends ProfileCounts>(
  lists: readonly (readonly Row[])[],
  keyOf: (row: Row) => string,
): { row: Row; cycles: number[] }[] {
  const merged = new Map<string, { row: Row; cycles: number[]; share: number }>();
  lists.forEach((rows, column) => {
    const total = rows.reduce((sum, { cycles }) => sum + cycles, 0) || 1;
    for (const row of rows) {
      const entry = merged.get(keyOf(row)) ?? { row, cycles: lists.map(() => 0), share: 0 };
      merged.set(keyOf(row), entry);
      entry.cycles[column] = row.cycles;
      entry.share = Math.max(entry.share, row.cycles / total);
    }
  });
  return [...merged.values()].sort((a, b) => b.share - a.share);
}

export function describeBlocks(blocks: BlockStatistics): string {
  const { meanLength, coveringNineTenths, betweenBranches, betweenTakenBranches } = blocks;
  const taken = betweenTakenBranches === 0 ? '' : `, and a taken one every ${betweenTakenBranches.toFixed(1)}`;
  return [
    `A block has ${meanLength.toFixed(1)} instructions on average, and nine tenths of those run are in ${formatCounted(coveringNineTenths, 'block')}.`,
    ...(betweenBranches === 0 ? [] : [`A branch comes every ${betweenBranches.toFixed(1)} instructions${taken}.`]),
  ].join(' ');
}

const RESOURCE_KINDS = ['units', 'stations', 'buses'];

/** Every resource that any of several machines has, with each machine's use of it. */
export function resourcesIn(
  machines: readonly (readonly ResourceUse[])[],
): (Pick<ResourceUse, 'kind' | 'name'> & { each: (ResourceUse | undefined)[] })[] {
  const distinct = new Map(machines.flat().map((use) => [`${use.kind} ${use.name}`, use]));
  return [...distinct.values()]
    .sort((a, b) => RESOURCE_KINDS.indexOf(a.kind) - RESOURCE_KINDS.indexOf(b.kind))
    .map(({ kind, name }) => ({
      kind,
      name,
      each: machines.map((uses) => uses.find((use) => use.kind === kind && use.name === name)),
    }));
}

const FUNCTIONS_OF_A_RUN = 5;
const MAX_FUNCTION_COLUMNS = 100;

/** The functions that get a column in a table of runs: `earlier`, and the costliest few of each profile. */
export function costliestFunctions(
  profiles: readonly (Profile | undefined)[],
  earlier: readonly string[] = [],
): string[] {
  const costliest = profiles.flatMap((profile) => profile?.functions.slice(0, FUNCTIONS_OF_A_RUN) ?? []);
  return [...new Set([...earlier, ...costliest.map(({ name }) => name)])].slice(0, MAX_FUNCTION_COLUMNS);
}

export function cyclesIn(profile: Profile | undefined, name: string): number | undefined {
  return profile && (profile.functions.find((each) => each.name === name)?.cycles ?? 0);
}
