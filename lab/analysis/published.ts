/** A study's figures beside those that its source published. */
import type { Suite } from '../input/suite.js';
import type { RunResult } from '../run/simulation.js';
import { figuresOf } from './figures.js';
import { countedIn, geometricMean } from './means.js';

export const SPEED_UP = 'speedUp';

export interface PublishedFigure {
  /** `speedUp`, or the name of a statistic. */
  readonly figure: string;
  readonly machine: string;
  /** Over several programs, the geometric mean of speed-ups, or the arithmetic mean of a statistic. Absent if a run has none. */
  readonly ours?: number;
  readonly published: number;
}

/**
 * `groups` are the runs of each of the study's programs, baseline first.
 * @internal
 */
export function besidePublished(
  { publishedSpeedUps = {}, publishedStats }: Pick<Suite, 'publishedSpeedUps' | 'publishedStats'>,
  groups: readonly (readonly RunResult[])[],
): PublishedFigure[] {
  const counted = groups.length > 1 ? countedIn(groups) : groups;
  const measure = (figure: string, machine: string): number => {
    const values = counted.map((runs) => {
      const run = runs.find((each) => each.machine.name === machine);
      return (run && (figure === SPEED_UP ? figuresOf(run, runs[0]).speedUp : run.stats[figure])) ?? NaN;
    });
    return figure === SPEED_UP ? geometricMean(values) : values.reduce((sum, value) => sum + value, 0) / values.length;
  };
  return Object.entries({ [SPEED_UP]: publishedSpeedUps, ...publishedStats }).flatMap(([figure, byMachine]) =>
    Object.entries(byMachine).map(([machine, published]) => {
      const ours = measure(figure, machine);
      return { figure, machine, ...(Number.isFinite(ours) && { ours }), published };
    }),
  );
}
