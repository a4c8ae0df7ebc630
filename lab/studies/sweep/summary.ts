/** The few figures of each point that tables and plots need. A page imports this, so it must not import the simulator. */
import type { Header } from './records.js';

export const WHAT_COUNTS =
  'Storage is the tables and histories of the branch predictors, BTB and return stack, and the data of the caches and ' +
  'victim caches. It leaves out cache tags, prefetchers, memory ordering and the core, so each machine is ranked alone.';

export interface Sample {
  readonly machine: string;
  /** For each axis, the index of its value, or null where the machine could not use it. */
  readonly values: readonly (number | null)[];
  readonly ipc: number;
  readonly mispredictions: number | undefined;
  readonly storageBits: number | undefined;
  /** No other point of this program and machine is as cheap and faster, or as fast and cheaper. */
  best: boolean;
  /** Its program exited with a code other than 0. It may be plotted, but is neither ranked nor averaged. */
  readonly failed?: boolean;
}

export interface Series {
  readonly program: string;
  readonly samples: readonly Sample[];
  /** Sentences to show beside its figures: that they cover a part of each run, or that some runs are missing. */
  readonly caveats?: readonly string[];
}

export interface SweepSummary {
  readonly axes: Header['axes'];
  /** With several programs, the first is the geometric mean of those that did not fail, if any design ran them all. */
  readonly series: readonly Series[];
  readonly points: number;
  readonly finished: number;
  /** Of the finished points, those whose program failed or had nothing measured. */
  readonly unranked: number;
  /** Points that failed or made no machine. The rest have not been run. */
  readonly failed: number;
  /** The first few failures and faults. */
  readonly problems: readonly string[];
  readonly notes: readonly string[];
}

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(item);
  }
  return groups;
}

/** The best points, machine by machine, cheapest first. */
export function bestOf(samples: readonly Sample[]): Sample[] {
  const fronts = groupBy(
    samples.filter(({ best }) => best),
    ({ machine }) => machine,
  );
  return [...fronts.values()].flatMap((front) => front.sort((a, b) => Number(a.storageBits) - Number(b.storageBits)));
}

export function describeStorage(bits: number | undefined): string {
  if (bits === undefined) return 'unknown';
  return bits < 8192 ? `${bits} bits` : `${(bits / 8192).toFixed(2)} KiB`;
}
