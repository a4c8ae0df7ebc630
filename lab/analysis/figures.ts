import type { RunResult } from '../run/simulation.js';

/** The figures of one run that a comparison shows. A figure is undefined where the machine lacks the part. */
export interface Figures {
  /** Over the baseline, in cycles for each instruction, so that it also holds when a limit cut the runs short. */
  readonly speedUp: number;
  readonly mispredictions: number | undefined;
  /** By cache name. */
  readonly misses: Readonly<Record<string, number>>;
}

export function figuresOf(run: Pick<RunResult, 'machine' | 'ipc' | 'stats'>, baseline: { ipc: number }): Figures {
  const { stats } = run;
  const misses = Object.keys(run.machine.config.caches ?? {}).map((name) => [
    name,
    (stats[`${name}.readMisses`] ?? 0) + (stats[`${name}.writeMisses`] ?? 0),
  ]);
  return {
    speedUp: baseline.ipc === 0 ? 1 : run.ipc / baseline.ipc,
    mispredictions: stats['predictor.mispredictions'],
    misses: Object.fromEntries(misses),
  };
}
