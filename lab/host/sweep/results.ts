/** Makes a sweep's results from its folder alone. They hold nothing of the host, so however it was run they are the same bytes. */
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { caveatOf, failureOf } from '../../analysis/coverage.js';
import { figuresOf } from '../../analysis/figures.js';
import { costliestFunctions, cyclesIn } from '../../analysis/profile/names.js';
import type { MachineConfig } from '../../machine/sections.js';
import { ProgramTally } from '../../studies/sweep/program-tally.js';
import { designOf, ranked } from '../../studies/sweep/ranking.js';
import { FORMAT, type Header, type Measurement, type Row } from '../../studies/sweep/records.js';
import { storageBitsOf } from '../../studies/sweep/storage-cost.js';
import type { Sample, SweepSummary } from '../../studies/sweep/summary.js';
import { describeValue } from '../../studies/sweep/values.js';
import { linesOf, readManifest, writeInPieces, type Manifest, type SweepFolder } from './folder.js';

/** A point as `results.json` has it. One that failed or made no machine has `error` in place of its figures. */
export interface SweepPoint extends Partial<Omit<Measurement, 'warnings'>> {
  readonly program: string;
  readonly machine: { readonly name: string; readonly config?: MachineConfig };
  /** The value of each axis. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** The paths of the settings that this machine could not use. */
  readonly leftOut: readonly string[];
  readonly key?: string;
  readonly ipc?: number;
  readonly storageBits?: number;
  /** No other point of this program and machine is as cheap and faster, or as fast and cheaper. */
  readonly best?: boolean;
  /** Present if the figures cover only part of the run, or if it failed, in which case it is not ranked. */
  readonly caveat?: string;
  readonly error?: string;
}

/** What `results.json` holds. */
export interface SweepResults extends Omit<Header, 'stats'> {
  readonly points: number;
  readonly finished: number;
  readonly failed: number;
  readonly notes: readonly string[];
  /** The points that have been tried, in order. */
  readonly runs: readonly SweepPoint[];
}

interface Finished extends Measurement {
  readonly config: MachineConfig;
  /** Undefined if no cycle was measured. */
  readonly ipc: number | undefined;
  readonly storageBits: number | undefined;
  readonly mispredictions: number | undefined;
  readonly misses: Readonly<Record<string, number>>;
}

/** A point that has been tried. */
interface Entry {
  readonly row: Row;
  readonly run?: Finished;
  readonly error?: string;
}

const MAX_PROBLEMS = 10;

/**
 * Writes results.csv and results.json. It reads the runs twice, to rank them and to write them, and never holds them all.
 * @internal
 */
export async function writeResults(folder: SweepFolder): Promise<SweepSummary> {
  const manifest = readManifest(folder);
  const { axes, stats, points } = manifest;
  const tallies = new Map<string, ProgramTally>();
  const [causes, caches, notes] = [new Set<string>(), new Set<string>(), new Set(manifest.notes)];
  let functions: string[] = [];
  const unseenStats = new Set(stats);
  const problems = new Map<string, string>();
  let [finished, failed, unranked] = [0, 0, 0];
  let [sampled, hasCaveats] = [false, false];

  for (const { row, run, error } of entriesOf(folder, manifest)) {
    const problem = error ?? run?.exit.message;
    if (problem !== undefined && problems.size < MAX_PROBLEMS && !problems.has(problem))
      problems.set(problem, `${describePoint(row, manifest)}: ${problem}`);
    const tally = tallies.get(row.program) ?? new ProgramTally(row.program);
    tallies.set(row.program, tally);
    if (run === undefined) {
      failed++;
      tally.addFailure('could not be run');
      continue;
    }
    finished++;
    sampled ||= run.measured?.samples !== undefined;
    for (const cause of Object.keys(run.cycleCauses)) causes.add(cause);
    for (const cache of Object.keys(run.misses)) caches.add(cache);
    functions = costliestFunctions([run.profile], functions);
    for (const stat of unseenStats) if (stat in run.stats) unseenStats.delete(stat);
    for (const warning of run.warnings) if (notes.size < 100) notes.add(`${row.program}: ${warning}`);
    hasCaveats ||= caveatOf(run) !== undefined;
    if (failureOf(run) !== undefined) unranked++;
    const { ipc = 0, mispredictions, storageBits } = run;
    tally.add(run, { ...appliedDesign(row, manifest), ipc, mispredictions, storageBits, best: false });
  }
  if (sampled)
    notes.add('IPC is estimated from samples, so close points may be ranked wrongly. The CSV has the intervals.');
  if (finished > 0) for (const stat of unseenStats) notes.add(`No machine has a statistic called ${stat}.`);
  const series = ranked([...tallies.values()].map((tally) => tally.series()));
  const caveats = new Set(series.flatMap((each) => each.caveats ?? []));
  const isBest = (row: Row): boolean =>
    tallies.get(row.program)?.samples.get(designOf(appliedDesign(row, manifest)))?.best ?? false;

  const columns: (readonly [string, (entry: Entry) => unknown])[] = [
    ['program', ({ row }) => row.program],
    ['machine', ({ row }) => row.machine],
    ...axes.map(({ name, values }, axis) => [name, ({ row }: Entry) => cellOf(values[row.values[axis]])] as const),
    ['leftOut', ({ row }) => row.leftOut.join(' ')],
    ['exitReason', ({ run }) => run?.exit.reason ?? 'failed'],
    ['exitCode', ({ run }) => run?.exit.code],
    ...(['cycles', 'instructions', 'ipc', 'storageBits'] as const).map(
      (name) => [name, ({ run }: Entry) => run?.[name]] as const,
    ),
    ...(sampled ? ['ipcLow', 'ipcHigh'] : []).map(
      (name, end) => [name, ({ run }: Entry) => run?.measured?.samples?.ipcInterval?.[end]] as const,
    ),
    ['best', ({ row }) => String(isBest(row))],
    ['mispredictions', ({ run }) => run?.mispredictions],
    ...[...causes].map((cause) => [`cycles.${cause}`, ({ run }: Entry) => run?.cycleCauses[cause]] as const),
    ...[...caches].map((cache) => [`${cache}.misses`, ({ run }: Entry) => run?.misses[cache]] as const),
    ...stats.map((stat) => [stat, ({ run }: Entry) => run?.stats[stat]] as const),
    ...functions.map((name) => [`cyclesIn.${name}`, ({ run }: Entry) => cyclesIn(run?.profile, name)] as const),
    ['error', ({ run, error }) => error ?? run?.exit.message],
    ...(hasCaveats ? [['caveat', ({ run }: Entry) => run && caveatOf(run)] as const] : []),
  ];

  await writeInPieces(join(folder.path, 'results.csv'), (writeCsv) =>
    writeInPieces(join(folder.path, 'results.json'), (writeJson) => {
      writeCsv(csvLine(columns.map(([name]) => name)));
      const head = {
        ...FORMAT,
        tagbus: manifest.tagbus,
        axes,
        points,
        finished,
        failed,
        notes: [...notes, ...caveats],
      };
      writeJson(`${JSON.stringify(head).slice(0, -1)},"runs":[`);
      let separator = '\n';
      for (const entry of entriesOf(folder, manifest)) {
        writeCsv(csvLine(columns.map(([, cell]) => cell(entry))));
        writeJson(separator + JSON.stringify(jsonOf(entry, manifest, isBest(entry.row))));
        separator = ',\n';
      }
      writeJson('\n]}\n');
    }),
  );
  return { axes, series, points, finished, unranked, failed, problems: [...problems.values()], notes: [...notes] };
}

/**
 * Reads what `writeResults` wrote. It goes a point at a time, since the file may be longer than a string can be.
 * @internal
 */
export function readResults(folder: SweepFolder): SweepResults {
  const [head, ...lines] = linesOf(join(folder.path, 'results.json'));
  const runs = lines
    .slice(0, -1)
    .filter((line) => line !== '')
    .map((line) => JSON.parse(line.replace(/,$/, '')));
  return { ...JSON.parse(`${head}]}`), runs };
}

function* entriesOf(folder: SweepFolder, manifest: Manifest): Generator<Entry> {
  for (const row of manifest.rows()) {
    const record = row.key === undefined ? undefined : folder.point(row.key);
    if (record === undefined) {
      const error = row.key === undefined ? row.refusal : folder.failure(row.key)?.failure;
      if (error !== undefined) yield { row, error };
      continue;
    }
    const { cycles, instructions, stats } = record.measurement;
    const config = record.config as unknown as MachineConfig;
    const ipc = cycles === 0 ? undefined : instructions / cycles;
    const totals = { machine: { name: row.machine, config }, ipc: ipc ?? 0, stats };
    const { mispredictions, misses } = figuresOf(totals, totals);
    const storageBits = storageBitsOf(config, stats);
    yield { row, run: { ...record.measurement, config, ipc, storageBits, mispredictions, misses } };
  }
}

/** Points that differ only in what their machine left out are one design. */
function appliedDesign({ machine, values, leftOut }: Row, { axes }: Manifest): Pick<Sample, 'machine' | 'values'> {
  const unused = (axis: number): boolean => axes[axis].name.split(',').every((path) => leftOut.includes(path));
  return { machine, values: values.map((value, axis) => (unused(axis) ? null : value)) };
}

function describePoint({ program, machine, values }: Row, { axes }: Manifest): string {
  const settings = axes.map((axis, index) => `${axis.name}=${describeValue(axis.values[values[index]])}`);
  return `${program} on ${machine}${settings.length > 0 ? ` with ${settings.join(' ')}` : ''}`;
}

function jsonOf({ row, run, error }: Entry, { axes }: Manifest, best: boolean): SweepPoint {
  const { program, machine, leftOut, key } = row;
  const settings = Object.fromEntries(axes.map(({ name, values }, axis) => [name, values[row.values[axis]]]));
  const point = { program, machine: { name: machine, config: run?.config }, settings, leftOut, key };
  if (run === undefined) return { ...point, error };
  const { exit, measured, cycles, instructions, ipc, storageBits, cycleCauses, stats, profile } = run;
  return {
    ...point,
    exit,
    measured,
    cycles,
    instructions,
    ipc,
    storageBits,
    best,
    caveat: caveatOf(run),
    cycleCauses,
    stats,
    profile,
  };
}

function cellOf(value: unknown): string | number {
  return typeof value === 'number' ? value : describeValue(value);
}

/** A point is one line, and no name can become a spreadsheet formula. */
function csvLine(cells: readonly unknown[]): string {
  const tidy = cells.map((cell) => (typeof cell === 'string' ? cell.replace(/\p{Cc}/gu, ' ') : cell));
  return stringify([tidy], { escape_formulas: true });
}
