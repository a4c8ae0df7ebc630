import type { CycleCause } from '../../plugins/contracts/index.js';
import { CYCLE_CAUSES } from '../../plugins/contracts/waits.js';
import type { RunResult } from '../run/simulation.js';
import { figuresOf } from './figures.js';

/** One machine over several programs, each program weighing the same. */
export interface Means {
  readonly machine: string;
  /** Geometric means. */
  readonly ipc: number;
  readonly speedUp: number;
  /** Arithmetic means of each cause's share of the cycles. */
  readonly causeShares: Record<CycleCause, number>;
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(mean(values.map(Math.log)));
}

/** `groups` are the runs of each program, baseline first. There are no means unless several ran on the same machines. */
export function meansOf(groups: readonly (readonly RunResult[])[]): Means[] | undefined {
  const names = groups.map((runs) => JSON.stringify(runs.map(({ machine }) => machine.name)));
  if (groups.length < 2 || new Set(names).size > 1) return undefined;
  return groups[0].map(({ machine }, column) => {
    const runs = groups.map((group) => group[column]);
    const shares = CYCLE_CAUSES.map((cause) => [
      cause,
      mean(runs.map((run) => run.cycleCauses[cause] / (run.cycles || 1))),
    ]);
    return {
      machine: machine.name,
      ipc: geometricMean(runs.map((run) => run.ipc)),
      speedUp: geometricMean(groups.map((group) => figuresOf(group[column], group[0]).speedUp)),
      causeShares: Object.fromEntries(shares),
    };
  });
}
