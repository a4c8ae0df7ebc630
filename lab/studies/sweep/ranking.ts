/** Finds the points that are best for their storage. */
import { geometricMean } from '../../analysis/means.js';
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

/** Ranks each program's samples, and puts their mean first. No program may hold a design twice. */
export function ranked(programs: readonly Series[]): Series[] {
  const all = programs.length < 2 ? [] : programs.flatMap(({ samples }) => samples);
  const means = [...groupBy(all, designOf).values()]
    .filter((runs) => runs.length === programs.length)
    .map((runs) => ({
      ...runs[0],
      ipc: geometricMean(runs.map(({ ipc }) => ipc)),
      mispredictions: undefined,
    }));
  const mean = { program: `geometric mean of ${programs.length} programs`, samples: means };
  const series = [...(means.length > 0 ? [mean] : []), ...programs];
  for (const { samples } of series) markBest(samples);
  return series;
}
