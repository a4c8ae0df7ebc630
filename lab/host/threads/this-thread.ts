import { Registry } from '../../../kernel/registry.js';
import { attemptJob, type Ending, type Job, type JobOptions, type JobRunner } from './job.js';

/** Runs jobs one after another in the calling thread. It serves plugins that came from no module, which no other can load. */
export class ThisThread implements JobRunner {
  readonly width = 1;
  private readonly closing = new AbortController();
  private latest: Promise<unknown> = Promise.resolve();

  constructor(private readonly registry: Registry) {}

  run(job: Job, options: JobOptions): Promise<Ending> {
    const ending = this.latest.then(() => this.attempt(job, options));
    this.latest = ending;
    return ending;
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.latest;
  }

  private async attempt(job: Job, { listener, interrupt, timeoutSeconds = 0 }: JobOptions): Promise<Ending> {
    const { signal: closed } = this.closing;
    if (closed.aborted) return { kind: 'abandoned' };
    const timeout = timeoutSeconds > 0 ? AbortSignal.timeout(1000 * timeoutSeconds) : undefined;
    const stops = [closed, timeout, interrupt].filter((signal) => signal !== undefined);
    const ending = await attemptJob(job, this.registry, listener, AbortSignal.any(stops));
    if (ending.kind !== 'done' || ending.result.exit.reason !== 'interrupted' || interrupt?.aborted) return ending;
    return { kind: closed.aborted ? 'abandoned' : 'timedOut' };
  }
}
