/** The runs of a comparison. Long ones run ahead in threads, but are heard from in order, as if one by one. */

import { availableParallelism } from 'node:os';
import { TagbusError } from '../../../kernel/errors.js';
import { Registry } from '../../../kernel/registry.js';
import type { Host } from '../../../plugins/contracts/host.js';
import type { Workload } from '../../input/workload.js';
import type { Position } from '../../run/drive.js';
import { runsFor } from '../../run/look-ahead.js';
import type { PluginModules } from '../load-plugins.js';
import { LONG_INSTRUCTIONS, runJob, type Completion, type Ending, type Job, type Listener } from './job.js';
import { Threads } from './threads.js';

export interface InOrderOptions {
  readonly registry: Registry;
  /** Without them, every job runs in this thread. */
  readonly modules: PluginModules | undefined;
  readonly signal: AbortSignal;
  /** Gives a reader of standard input from its beginning. */
  openInput(): Host['read'];
  /** Gives a view of the guest's files as they were at first. With files, every job runs in this thread. */
  readonly openFiles?: () => Host['files'];
}

/** A job that has been sent ahead. Its warnings are kept until someone listens. */
class Ahead implements Listener {
  readonly ending: Promise<Ending>;
  private readonly warnings: string[] = [];
  private listener: Listener | undefined = undefined;

  constructor(threads: Threads, job: Job, interrupt: AbortSignal) {
    this.ending = threads.run({ ...job, sharesInput: true }, { listener: this, interrupt, isLong: true });
  }

  warn(message: string): void {
    if (this.listener === undefined) this.warnings.push(message);
    else this.listener.warn(message);
  }

  progress(position: Position): void {
    this.listener?.progress?.(position);
  }

  /** Gives undefined if the job was not run, or must be run again where there is standard input. */
  async follow(listener: Listener): Promise<Completion | undefined> {
    this.listener = listener;
    for (const warning of this.warnings) listener.warn(warning);
    const ending = await this.ending;
    if (ending.kind !== 'failed') return ending.kind === 'done' ? ending : undefined;
    throw ending.forUser ? new TagbusError(ending.error.message, { cause: ending.error }) : ending.error;
  }
}

export class JobsInOrder {
  private readonly ahead = new Map<Job, Ahead>();
  private threads: Threads | undefined = undefined;
  private cutShort = false;

  constructor(
    jobs: readonly Job[],
    private readonly options: InOrderOptions,
  ) {
    const { registry, modules, openFiles, signal } = options;
    if (jobs.length < 2 || openFiles !== undefined || modules === undefined) return;
    const verdicts = new Map<Workload, boolean>();
    for (const job of jobs) {
      const { workload } = job.description;
      if (!verdicts.has(workload))
        verdicts.set(workload, runsFor(LONG_INSTRUCTIONS, job.description, registry) === true);
      if (!verdicts.get(workload)) continue;
      this.threads ??= new Threads(availableParallelism(), modules);
      this.ahead.set(job, new Ahead(this.threads, job, signal));
    }
  }

  /** Ask for the jobs in order. Those after the first that an interrupt cuts short give undefined. */
  async completionOf(job: Job, listener: Listener): Promise<Completion | undefined> {
    const { registry, signal, openFiles } = this.options;
    if (this.cutShort) return undefined;
    const early = await this.ahead.get(job)?.follow(listener);
    this.cutShort = signal.aborted && (early === undefined || early.result.exit.reason === 'interrupted');
    if (early !== undefined || signal.aborted) return early;
    const files = openFiles?.();
    const host = { read: this.options.openInput(), warn: (message: string) => listener.warn(message), files };
    const own = await runJob(job, registry, host, { signal, onProgress: (position) => listener.progress?.(position) });
    this.cutShort = signal.aborted;
    return own;
  }

  /** Abandons whatever is still running. */
  async close(): Promise<void> {
    await this.threads?.close();
  }
}
