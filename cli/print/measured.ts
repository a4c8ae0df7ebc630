/** What a result says when only part of the run was measured. */
import { describePart } from '../../lab/analysis/coverage.js';
import type { RunResult } from '../../lab/run/simulation.js';
import { plain } from '../terminal.js';

/** One sentence, or none if all that ran was measured. The line that gives a run's ending tells of a limit. */
export function describeMeasured(run: RunResult): string[] {
  return run.measured === undefined ? [] : [plain(describePart(run) ?? '')];
}

/** The confidence interval of a sampled run's IPC. */
export function formatInterval({ measured }: RunResult): string {
  return measured?.samples?.ipcInterval?.map((ipc) => ipc.toFixed(3)).join(' to ') ?? 'too few samples';
}
