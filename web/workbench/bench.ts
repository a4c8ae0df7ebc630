/** One of the machines side by side: its worker, and the latest that the worker has said. */
import { batch, signal } from '@preact/signals';
import type { RunReport } from '../../lab/analysis/report/run-report.js';
import type { MachineState, Problem, Progress, Update } from '../worker/protocol.js';
import { Remote } from './remote.js';

export class Bench {
  readonly remote = new Remote();
  readonly state = signal<MachineState | undefined>(undefined);
  /** The state that was shown before, so that what changed can be marked. */
  earlier: MachineState | undefined;
  readonly report = signal<RunReport | undefined>(undefined);
  readonly problem = signal<Problem | undefined>(undefined);
  /** Only while it runs. */
  readonly progress = signal<Progress | undefined>(undefined);

  constructor() {
    this.remote.onProgress = (progress) => (this.progress.value = progress);
  }

  /** Whether the report is of the text as it was before a mistake. It stays, so that typing does not make it blink. */
  get outdated(): boolean {
    return this.problem.value !== undefined && this.problem.value.where !== 'run';
  }

  /** With `afresh`, this is another run. Resolves to false if the worker failed. */
  async take(coming: Promise<Update>, afresh = false): Promise<boolean> {
    let answered = true;
    const { state, report, problem } = await coming.catch(({ message }: Error): Update => {
      answered = false;
      return { problem: { where: 'run', message } };
    });
    batch(() => {
      this.earlier = afresh ? undefined : this.state.value;
      this.state.value = state;
      this.problem.value = problem;
      if (report !== undefined || (afresh && !this.outdated)) this.report.value = report;
      this.progress.value = undefined;
    });
    return answered;
  }
}
