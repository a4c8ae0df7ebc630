/**
 * Says why each machine of a comparison beat or lost to the first: the causes and the functions in which the cycles
 * moved. A page imports this, so it must not import the simulator.
 */
import { CYCLE_CAUSES, type CycleCause, WAITS } from '../../plugins/contracts/waits.js';
import type { FunctionCauses } from '../run/profile.js';
import type { RunResult } from '../run/simulation.js';
import { caveatOfGroup, countedIn, geometricMean } from './means.js';
import { formatCount, formatCounted, formatList } from './numbers.js';
import { UNNAMED } from './profile/names.js';

type Changes = Readonly<Record<string, number>>;

export interface Explanation {
  /** Absent if it is of the means of several programs. */
  readonly program?: string;
  readonly machine: string;
  readonly baseline: string;
  /** Absent if either measured nothing. */
  readonly speedUp?: number;
  /** A few sentences. */
  readonly text: string;
  /**
   * This machine's cycles less the baseline's, for as many instructions, by cause. For means they are shares of the
   * baseline's cycles.
   */
  readonly causes: Changes;
  /** The same for the functions that changed most, and none for means. */
  readonly functions: readonly { readonly name: string; readonly change: number; readonly causes: Changes }[];
}

export type ExplainedRun = Pick<
  RunResult,
  'program' | 'machine' | 'exit' | 'measured' | 'cycles' | 'instructions' | 'ipc' | 'cycleCauses' | 'stats' | 'width'
> & { readonly functions?: readonly FunctionCauses[] };

/** What the sentences are made from. */
interface Moves {
  readonly causes: Changes;
  /** Functions, or programs. */
  readonly places: readonly { readonly name: string; readonly causes: Changes }[];
  /** Such as "1,200 fewer cycles". */
  describe(change: number): string;
  detailOf(cause: CycleCause): string | undefined;
}

const SPENT: Record<CycleCause, string> = {
  useful: 'taking instructions in',
  fetch: 'waiting for fetch',
  branch: 'on branches',
  dataDependence: 'waiting for operands',
  nameDependence: 'waiting to reuse a register',
  unit: 'waiting for a unit',
  window: 'with no room for another instruction',
  bus: 'waiting for a bus or port',
  memory: 'waiting for memory',
  serialising: 'on instructions that run alone',
};

/** The waits that say no more than the words of their causes. */
const SELF_EVIDENT = ['fetch', 'operand', 'unit', 'bus'];

/** A cause is named if it moved by this share of all that moved the way of the result, and a place likewise. */
const NOTABLE_SHARE = 0.1;
/** Rates of misprediction are alike if they differ by no more than this share. */
const ALIKE_SHARE = 0.02;
const MOST_REASONS = 3;
const MOST_OBJECTIONS = 2;
const FUNCTIONS_KEPT = 10;

/** `groups` are the runs of each program, baseline first. Those of means, if there are any, come last. */
export function explainComparison(groups: readonly (readonly ExplainedRun[])[]): Explanation[] {
  const each = groups.map(([baseline, ...others]) => others.map((run) => explainRun(run, baseline)));
  const counted = countedIn(groups);
  const ofMeans = counted.length < 2 ? [] : counted[0].slice(1).map((_, column) => explainMean(counted, column + 1));
  return [...each.flat(), ...ofMeans];
}

function explainRun(run: ExplainedRun, baseline: ExplainedRun): Explanation {
  const names = { program: run.program, machine: run.machine.name, baseline: baseline.machine.name };
  if (run.ipc === 0 || baseline.ipc === 0) {
    const text = `${names.machine} cannot be compared with ${names.baseline}, since nothing was measured.`;
    return { ...names, text, causes: {}, functions: [] };
  }
  const scale = baseline.instructions / run.instructions;
  const changes = (own: Changes = {}, base: Changes = {}): Changes =>
    changesOf((cause) => Math.round(scale * (own[cause] ?? 0) - (base[cause] ?? 0)));
  const [own, base] = [run, baseline].map(
    ({ functions = [] }) => new Map(functions.map(({ name, causes }) => [name, causes])),
  );
  const known = run.functions && baseline.functions ? [...new Set([...base.keys(), ...own.keys()])].sort() : [];
  const places = known.map((name) => ({ name, causes: changes(own.get(name), base.get(name)) }));
  const causes = changes(run.cycleCauses, baseline.cycleCauses);
  const net = (moved: Changes): Changes => netOfBranchWaits(moved, run, baseline);
  const moves: Moves = {
    causes: net(causes),
    places: places.map((place) => ({ ...place, causes: net(place.causes) })),
    describe: (change) => formatCounted(Math.abs(change), `${change < 0 ? 'fewer' : 'more'} cycle`),
    detailOf: (cause) => detailOf(cause, run, baseline, scale),
  };
  const speedUp = run.ipc / baseline.ipc;
  const change = Math.round(scale * run.cycles - baseline.cycles);
  const gap = change === 0 ? '' : `, with ${moves.describe(change)}${scale === 1 ? '' : ' for as many instructions'}`;
  const caveat = caveatOfGroup([baseline, run]);
  const sentences = [
    `${names.machine} ${verdictOf(speedUp)} ${names.baseline}${gap}${caveat === undefined ? '' : ` (${caveat})`}.`,
    ...reasonsOf(moves, speedUp),
    ...remarkOnNetting(causes, moves),
  ];
  const functions = places
    .map(({ name, causes }) => ({ name, change: sum(Object.values(causes)), causes }))
    .filter((place) => place.change !== 0)
    .sort((a, b) => Math.abs(b.change) - Math.abs(a.change))
    .slice(0, FUNCTIONS_KEPT);
  return { ...names, speedUp, text: sentences.join(' '), causes, functions };
}

/** Each program weighs the same, as in the means. */
function explainMean(groups: readonly (readonly ExplainedRun[])[], column: number): Explanation {
  const [baseline, run] = [groups[0][0], groups[0][column]];
  const places = groups.map(({ 0: base, [column]: own }) => {
    const scale = base.instructions / own.instructions;
    const shareOf = (cause: CycleCause): number =>
      (scale * own.cycleCauses[cause] - base.cycleCauses[cause]) / base.cycles;
    const gross = changesOf((cause) => shareOf(cause) / groups.length);
    return { name: base.program, gross, causes: netOfBranchWaits(gross, own, base) };
  });
  const causes = changesOf((cause) => sum(places.map(({ gross }) => gross[cause] ?? 0)));
  const moves: Moves = {
    causes: changesOf((cause) => sum(places.map((place) => place.causes[cause] ?? 0))),
    places,
    describe: (change) =>
      `${change < 0 ? 'less' : 'more'} time, by ${percent(Math.abs(change))} of ${baseline.machine.name}'s,`,
    detailOf: (cause) => (cause === 'useful' ? widthsOf(run, baseline) : undefined),
  };
  const speedUp = geometricMean(groups.map((runs) => runs[column].ipc / runs[0].ipc));
  const names = { machine: run.machine.name, baseline: baseline.machine.name };
  const verdict = `Over ${groups.length} programs, ${names.machine} ${verdictOf(speedUp)} ${names.baseline}.`;
  return {
    ...names,
    speedUp,
    text: [verdict, ...reasonsOf(moves, speedUp), ...remarkOnNetting(causes, moves)].join(' '),
    causes,
    functions: [],
  };
}

/**
 * A pipeline keeps a branch out until its operands are there, and charges those cycles to the operands. Other cores let it in
 * to wait, and charge them to the branch. Between machines of one width that mispredict alike, that move explains nothing.
 */
function netOfBranchWaits(changes: Changes, run: ExplainedRun, baseline: ExplainedRun): Changes {
  const { branch = 0, dataDependence = 0 } = changes;
  const [own, base] = [run, baseline].map(
    ({ stats, instructions }) => stats['predictor.mispredictions'] / instructions,
  );
  const alike = run.width === baseline.width && Math.abs(own - base) <= ALIKE_SHARE * base;
  if (!alike || branch * dataDependence >= 0) return changes;
  const moved = Math.sign(branch) * Math.min(Math.abs(branch), Math.abs(dataDependence));
  const net: Changes = { ...changes, branch: branch - moved, dataDependence: dataDependence + moved };
  return changesOf((cause) => net[cause] ?? 0);
}

/** Says so if the sentences' figures differ notably from those of the table of causes. */
function remarkOnNetting(gross: Changes, { causes }: Moves): string[] {
  const moved = Math.abs((gross.branch ?? 0) - (causes.branch ?? 0));
  const isNotable = moved > NOTABLE_SHARE * sum(Object.values(causes).map(Math.abs));
  return isNotable
    ? [
        'This leaves out the waits of branches for their operands, which one machine counts as branch and the other as data.',
      ]
    : [];
}

function verdictOf(speedUp: number): string {
  if (speedUp === 1) return 'is as fast as';
  const factor = Math.max(speedUp, 1 / speedUp).toFixed(2);
  if (factor === '1.00') return `is barely ${speedUp > 1 ? 'faster' : 'slower'} than`;
  return speedUp > 1 ? `is ${factor} times as fast as` : `takes ${factor} times as long as`;
}

/** A sentence for each cause that went furthest the way of the result, and for each that went far the other way. */
function reasonsOf(moves: Moves, speedUp: number): string[] {
  const sign = speedUp < 1 ? 1 : -1;
  const towards = (way: number): [CycleCause, number][] =>
    (Object.entries(moves.causes) as [CycleCause, number][])
      .filter(([, change]) => way * change > 0)
      .sort(([, a], [, b]) => way * (b - a));
  const notable = NOTABLE_SHARE * Math.abs(sum(towards(sign).map(([, change]) => change)));
  const sentences = (way: number, most: number, opening: string): string[] =>
    towards(way)
      .filter(([, change]) => Math.abs(change) >= notable)
      .slice(0, most)
      .map(([cause, change], index) => {
        const detail = moves.detailOf(cause);
        const spends = `spends ${moves.describe(change)} ${SPENT[cause]}${detail === undefined ? '' : ` (${detail})`}`;
        return `${index === 0 ? opening : 'It also'} ${spends}${whereOf(moves, cause, way)}.`;
      });
  return [...sentences(sign, MOST_REASONS, 'It'), ...sentences(-sign, MOST_OBJECTIONS, 'Against that, it')];
}

/** The shares are of all that moved the same way. */
function whereOf({ places }: Moves, cause: CycleCause, way: number): string {
  const moved = places
    .map(({ name, causes }) => ({ name, size: way * (causes[cause] ?? 0) }))
    .filter(({ size }) => size > 0)
    .sort((a, b) => b.size - a.size);
  if (moved.length === 0) return '';
  const total = sum(moved.map(({ size }) => size));
  if (places.length === 1) return places[0].name === UNNAMED ? '' : `, in ${places[0].name}`;
  if (moved[0].size >= 0.95 * total) return `, ${moved.length > 1 ? 'nearly ' : ''}all in ${moved[0].name}`;
  const chief = moved.slice(0, 2).filter(({ size }, index) => index === 0 || size >= NOTABLE_SHARE * total);
  const most = sum(chief.map(({ size }) => size)) > total / 2 ? 'most in' : 'spread widely but led by';
  return `, ${most} ${formatList(chief.map(({ name, size }) => `${name} (${percent(size / total)})`))}`;
}

function detailOf(cause: CycleCause, run: ExplainedRun, baseline: ExplainedRun, scale: number): string | undefined {
  const both = [run, baseline];
  const details: (string | undefined)[] = [];
  if (cause === 'useful') {
    const [own, base] = both.map(({ instructions, cycleCauses }) =>
      (instructions / (cycleCauses.useful || 1)).toFixed(2),
    );
    details.push(`${own} at a time against ${base}`, widthsOf(run, baseline));
  }
  // A cause stands for several waits, and which of them moved is often the whole answer.
  const way = Math.sign(scale * run.cycleCauses[cause] - baseline.cycleCauses[cause]);
  const waits = Object.values(WAITS).filter((wait) => wait.cause === cause);
  const sizeOf = ({ name }: { name: string }): number =>
    way * (scale * (run.stats[`core.lostCycles.${name}`] ?? 0) - (baseline.stats[`core.lostCycles.${name}`] ?? 0));
  const [chief] = waits.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  const tellsWaits = both.every(({ stats }) => Object.keys(stats).some((name) => name.startsWith('core.lostCycles.')));
  if (waits.length > 1 && tellsWaits && sizeOf(chief) > 0 && !SELF_EVIDENT.includes(chief.name))
    details.push(`chiefly "${chief.text}"`);
  const [own, base] = both.map(({ stats }) => stats['predictor.mispredictions']);
  if (chief.name === 'misprediction' && scale === 1 && own !== undefined && base !== undefined)
    details.push(
      own === base
        ? `as many of them, but each ${way > 0 ? 'longer' : 'shorter'}`
        : `${formatCount(own)} of them against ${formatCount(base)}`,
    );
  return details.filter(Boolean).join(', ') || undefined;
}

function widthsOf({ width: own }: ExplainedRun, { width: base }: ExplainedRun): string | undefined {
  return own === undefined || base === undefined || own === base
    ? undefined
    : `its issue width is ${own} against ${base}`;
}

/** Those that are not 0. */
function changesOf(changeOf: (cause: CycleCause) => number): Changes {
  return Object.fromEntries(CYCLE_CAUSES.map((cause) => [cause, changeOf(cause)]).filter(([, change]) => change !== 0));
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function percent(share: number): string {
  return share < 0.005 ? 'under 1%' : `${Math.round(100 * share)}%`;
}
