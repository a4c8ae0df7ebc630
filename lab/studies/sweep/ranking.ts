/** Finds the points that are best for their storage. */
import { geometricMean } from '../../analysis/means.js';
import { formatCounted } from '../../analysis/numbers.js';
import { groupBy, type Sample, type Series } from './summary.js';

export function designOf({ machine, values }: Pick<Sample, 'machine' | 'values'>): string {
  return JSON.stringify([machine, values]);
}

/** Marks each machine's Pareto front: in order of cost, the points that beat all before them, and their equals. */
export function markBest(samples: readonly Sample[]): void {
  const known = samples.filter(({ storageBits }) => storageBits !== undefined);
  for (const rivals of groupBy(known, ({ machine }) => machine).values()) {
    let leader: Sample | undefined;
    for (const sample of rivals.sort((a, b) => Number(a.storageBits) - Number(b.storageBits) || b.ipc - a.ipc)) {
      if (leader === undefined || sample.ipc > leader.ipc) leader = sample;
      sample.best = sample.ipc === leader.ipc && sample.storageBits === leader.storageBits;
    }
  }
}

/**
 * Ranks each program's samples, and puts their mean first and the programs that have nothing to rank last. No program
 * may hold a design twice.
 */
export function ranked(programs: readonly Series[]): Series[] {
  const soundOf = ({ samples }: Series): Sample[] => samples.filter(({ failed }) => !failed);
  const counted = programs.filter((program) => soundOf(program).length > 0);
  const designs = [...groupBy(counted.length < 2 ? [] : counted.flatMap(soundOf), designOf).values()];
  const means = designs
    .filter((runs) => runs.length === counted.length)
    .map((runs) => ({
      ...runs[0],
      ipc: geometricMean(runs.map(({ ipc }) => ipc)),
      mispredictions: undefined,
    }));
  const lacking = designs.length - means.length;
  const caveats = [
    ...programs.flatMap(({ caveats = [] }) => caveats),
    ...(lacking > 0
      ? [`The mean leaves out ${formatCounted(lacking, 'design')} for which some program has no figure.`]
      : []),
  ];
  const share = counted.length < programs.length ? ` of the ${programs.length}` : '';
  const mean = { program: `geometric mean of ${counted.length}${share} programs`, samples: means, caveats };
  const series = [
    ...(means.length > 0 ? [mean] : []),
    ...counted.map((program) => ({ ...program, samples: soundOf(program) })),
    ...programs.filter((program) => !counted.includes(program)),
  ];
  for (const each of series) markBest(soundOf(each));
  return series;
}
