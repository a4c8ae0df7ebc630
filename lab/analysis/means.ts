import type { CycleCause } from '../../plugins/contracts/index.js';
import { CYCLE_CAUSES } from '../../plugins/contracts/waits.js';
import type { RunResult } from '../run/simulation.js';
import { caveatOf, failsOnlyByCode, failureOf } from './coverage.js';
import { formatCount, formatList } from './numbers.js';

/** One machine over several programs, each program weighing the same. */
export interface Means {
  readonly machine: string;
  /** How many programs count. One that failed on any machine, or of which nothing was measured, counts on none. */
  readonly programs: number;
  /** Geometric means. */
  readonly ipc: number;
  readonly speedUp: number;
  /** Arithmetic means of each cause's share of the cycles. */
  readonly causeShares: Record<CycleCause, number>;
}

type Run = Pick<RunResult, 'program' | 'machine' | 'exit' | 'measured' | 'instructions'>;

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(mean(values.map(Math.log)));
}

/** `groups` are the runs of each program, baseline first. There are no means unless several ran on the same machines. */
export function meansOf(groups: readonly (readonly RunResult[])[]): Means[] | undefined {
  const counted = countedIn(groups);
  if (counted.length === 0) return undefined;
  return counted[0].map(({ machine }, column) => {
    const runs = counted.map((group) => group[column]);
    const shares = CYCLE_CAUSES.map((cause) => [
      cause,
      mean(runs.map((run) => run.cycleCauses[cause] / (run.cycles || 1))),
    ]);
    return {
      machine: machine.name,
      programs: runs.length,
      ipc: geometricMean(runs.map((run) => run.ipc)),
      speedUp: geometricMean(counted.map((group) => group[column].ipc / group[0].ipc)),
      causeShares: Object.fromEntries(shares),
    };
  });
}

/** The groups that enter the means. If no program exits with 0, their codes are taken for answers. */
export function countedIn<Group extends readonly Run[]>(groups: readonly Group[]): Group[] {
  if (!canBeAveraged(groups)) return [];
  const sound = groups.filter((runs) => runs.every((run) => failureOf(run) === undefined));
  return sound.length > 0 ? sound : groups.filter((runs) => runs.every(failsOnlyByCode));
}

/** A sentence for each program that the means leave out, or hold only a part of. */
export function notesOnMeans(groups: readonly (readonly Run[])[]): string[] {
  if (!canBeAveraged(groups)) return [];
  const counted = countedIn(groups);
  const shared = counted.length === groups.length ? sharedStretch(groups) : undefined;
  if (shared !== undefined) return [`The figures and means cover only ${shared} of each program.`];
  const notes = groups.flatMap((runs) => {
    const caveat = caveatOfGroup(runs);
    if (caveat === undefined) return [];
    return `${runs[0].program} is ${counted.includes(runs) ? 'in' : 'left out of'} the means: ${caveat}.`;
  });
  return counted.length > 0 ? notes : ['There are no means, since no program has figures to give them.', ...notes];
}

/** Above this many programs, a stretch that they share is stated once. */
const FEW_PROGRAMS = 4;

/** The one stretch that every run has measured without failing, such as "instructions 101 onwards", if there is one. */
function sharedStretch(groups: readonly (readonly Run[])[]): string | undefined {
  const stretches = groups.flat().map((run) => {
    const isCut = run.exit.reason.endsWith('Limit');
    const { firstInstruction: first = isCut ? 1 : undefined, samples, region } = run.measured ?? {};
    if (first === undefined || (samples ?? region ?? failureOf(run)) !== undefined) return undefined;
    const end = isCut ? `to ${formatCount(first + run.instructions - 1)}` : 'onwards';
    return `instructions ${formatCount(first)} ${end}`;
  });
  return groups.length > FEW_PROGRAMS && new Set(stretches).size === 1 ? stretches[0] : undefined;
}

/** For the runs of one program. It names the machines if they differ. */
export function caveatOfGroup(runs: readonly Run[]): string | undefined {
  const caveats = runs.map(caveatOf);
  const distinct = [...new Set(caveats)];
  if (distinct.length === 1) return distinct[0];
  const machinesWith = (caveat: string): string[] =>
    runs.flatMap(({ machine }, index) => (caveats[index] === caveat ? machine.name : []));
  return distinct.flatMap((caveat) => (caveat ? `on ${formatList(machinesWith(caveat))}, ${caveat}` : [])).join('; ');
}

function canBeAveraged(groups: readonly (readonly Run[])[]): boolean {
  const names = groups.map((runs) => JSON.stringify(runs.map(({ machine }) => machine.name)));
  return groups.length > 1 && new Set(names).size === 1;
}
