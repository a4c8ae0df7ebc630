import type { RunResult } from '../run/simulation.js';

/** The figures of one run that a comparison shows. A figure is undefined where the machine lacks the part. */
export interface Figures {
  readonly speedUp: number | undefined;
  readonly mispredictions: number | undefined;
  /** By cache name. */
  readonly misses: Readonly<Record<string, number>>;
}

/** In cycles for each instruction, so that it holds when a limit cut the runs short. None if either measured nothing. */
export function speedUpOf(run: { ipc: number }, baseline: { ipc: number }): number | undefined {
  return run.ipc === 0 || baseline.ipc === 0 ? undefined : run.ipc / baseline.ipc;
}

export function figuresOf(run: Pick<RunResult, 'machine' | 'ipc' | 'stats'>, baseline: { ipc: number }): Figures {
  const { stats } = run;
  const misses = Object.keys(run.machine.config.caches ?? {}).map((name) => [
    name,
    (stats[`${name}.readMisses`] ?? 0) + (stats[`${name}.writeMisses`] ?? 0),
  ]);
  return {
    speedUp: speedUpOf(run, baseline),
    mispredictions: stats['predictor.mispredictions'],
    misses: Object.fromEntries(misses),
  };
}
