/** What is kept of one point's run. */

import type { RunResult } from '../../run/simulation.js';
import type { Measurement } from './records.js';

export type Outcome = { readonly measurement: Measurement; readonly seconds: number } | { readonly failure: string };

export function outcomeOf(result: RunResult, warnings: string[]): Outcome {
  const { exit, measured, cycles, instructions, cycleCauses, profile, host } = result;
  // JSON has no way to write the others.
  const stats = Object.fromEntries(Object.entries(result.stats).filter(([, value]) => Number.isFinite(value)));
  return {
    measurement: { exit, measured, cycles, instructions, cycleCauses, stats, warnings, profile },
    seconds: host.seconds,
  };
}
