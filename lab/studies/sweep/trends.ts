/** What one axis does to a figure, with the other axes held at a value or left free. */
import { groupBy, type Sample } from './summary.js';

export interface Trend {
  readonly machine: string;
  /** For each of the axis's values, the sample with the highest IPC, if there is any. */
  readonly samples: readonly (Sample | undefined)[];
}

/** `held` has, for each axis, the index of a value or undefined. A machine that left an axis out matches all its values. */
export function matching(samples: readonly Sample[], held: readonly (number | undefined)[]): Sample[] {
  return samples.filter(({ values }) =>
    values.every((value, axis) => value === null || value === (held[axis] ?? value)),
  );
}

export function trendsOf(samples: readonly Sample[], axis: number, valueCount: number): Trend[] {
  return [...groupBy(samples, ({ machine }) => machine)].map(([machine, own]) => {
    const fastest = new Map<number | null, Sample>();
    for (const sample of own) {
      if (sample.ipc > (fastest.get(sample.values[axis])?.ipc ?? -1)) fastest.set(sample.values[axis], sample);
    }
    const unmoved = fastest.get(null);
    const at = (value: number): Sample | undefined => {
      const moved = fastest.get(value);
      return (unmoved?.ipc ?? -1) > (moved?.ipc ?? -1) ? unmoved : moved;
    };
    return { machine, samples: Array.from({ length: valueCount }, (_, value) => at(value)) };
  });
}
