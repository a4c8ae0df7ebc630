/** Runs a sweep's points on this machine. The guest has no files, and its output is dropped. */

import type { JitMode } from '../../run/acceleration.js';
import { outcomeOf, type Outcome } from '../../studies/sweep/outcome.js';
import { LONG_INSTRUCTIONS, type JobRunner } from '../threads/job.js';
import type { Runner } from './coordinator.js';
import type { Task } from './identity.js';

const MAX_WARNINGS = 10;
const REMEMBERED_PROGRAMS = 1024;

export class LocalRunner implements Runner {
  readonly capacity: number;
  /** By program, the instructions of its latest run, which hardly depend on the machine. */
  private readonly lengths = new Map<string, number>();
  private latestLength = 0;

  constructor(
    private readonly jobs: JobRunner,
    private readonly jit?: JitMode,
  ) {
    // With a task in hand for each, no thread waits while its last result is stored.
    this.capacity = 2 * jobs.width;
  }

  async run({ description, program }: Task, timeoutSeconds: number): Promise<Outcome | undefined> {
    const warnings = new Set<string>();
    const listener = { warn: (message: string) => void (warnings.size < MAX_WARNINGS && warnings.add(message)) };
    const isLong = (this.lengths.get(program) ?? this.latestLength) >= LONG_INSTRUCTIONS;
    const ending = await this.jobs.run(
      { description, keepOutput: false, jit: this.jit },
      { listener, timeoutSeconds, isLong },
    );
    if (ending.kind === 'failed') return { failure: ending.forUser ? ending.error.message : String(ending.error) };
    if (ending.kind === 'timedOut')
      return { failure: `It did not end within ${timeoutSeconds} s. Raise --timeout, or set --max-instructions.` };
    if (ending.kind !== 'done') return undefined;
    if (this.lengths.size === REMEMBERED_PROGRAMS) this.lengths.clear();
    this.lengths.set(program, (this.latestLength = ending.result.instructions));
    return outcomeOf(ending.result, [...warnings]);
  }

  close(): Promise<void> {
    return this.jobs.close();
  }
}
