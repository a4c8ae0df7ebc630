/** What a result says when only part of the run was measured. */
import type { RunResult } from '../../lab/run/simulation.js';
import { plain } from '../terminal.js';
import { formatCount } from './numbers.js';

/** One sentence, or none for a whole run. */
export function describeMeasured({ measured, instructions }: RunResult): string[] {
  if (measured === undefined) return [];
  const { programInstructions, firstInstruction, region, samples } = measured;
  const all = formatCount(programInstructions);
  if (firstInstruction === undefined) return [`None of the ${all} instructions was measured.`];
  const part =
    samples === undefined
      ? `instructions ${formatCount(firstInstruction)} to ${formatCount(firstInstruction + instructions - 1)} of ${all}`
      : `${formatCount(samples.count)} ${samples.count === 1 ? 'sample' : 'samples'} of ${formatCount(samples.length)} instructions, out of ${all}`;
  return [plain(`The figures cover only ${part}${region === undefined ? '' : `, in ${region}`}.`)];
}

/** The confidence interval of a sampled run's IPC. */
export function formatInterval({ measured }: RunResult): string {
  return measured?.samples?.ipcInterval?.map((ipc) => ipc.toFixed(3)).join(' to ') ?? 'too few samples';
}
