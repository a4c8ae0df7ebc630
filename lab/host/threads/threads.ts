/**
 * Runs jobs on worker threads, for comparisons, sweeps and queue workers alike. V8 compiles the first machine of a thread
 * with its settings as constants, later ones without, and code that several engines have passed through more loosely
 * still. So a long job gets a new thread, and short ones share a thread with others of their engine. Each thread is a pool
 * of one, to be chosen and replaced by itself.
 */

import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { TagbusError } from '../../../kernel/errors.js';
import type { Position } from '../../run/drive.js';
import { packageFolder } from '../disk.js';
import type { PluginModules } from '../load-plugins.js';
import { failureOf, type Ending, type Job, type JobOptions, type JobRunner } from './job.js';

/** A thread that has met several engines is kept until it has simulated for this long, which pays for its start. */
const LEAST_SERVICE_SECONDS = 1;

const engineOf = ({ description }: Job): string => description.machine.config.core.use;

class Thread {
  readonly engines = new Set<string>();
  private pool: Piscina | undefined;
  private seconds = 0;

  constructor(
    private readonly Pool: typeof Piscina,
    private readonly modules: PluginModules,
  ) {}

  async run(job: Job, { listener, interrupt, timeoutSeconds = 0, isLong }: JobOptions): Promise<Ending> {
    if (isLong || (this.engines.add(engineOf(job)).size > 1 && this.seconds >= LEAST_SERVICE_SECONDS)) void this.stop();
    this.engines.add(engineOf(job));
    const { port1: near, port2: port } = new MessageChannel();
    const hear = (message: string | Position): void =>
      typeof message === 'string' ? listener.warn(message) : listener.progress?.(message);
    const sendInterrupt = (): void => near.postMessage('interrupt');
    near.on('message', hear);
    interrupt?.addEventListener('abort', sendInterrupt);
    const timeout = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    try {
      const pool = this.pool ?? (await this.start());
      if (timeoutSeconds > 0) timer = setTimeout(() => timeout.abort(), 1000 * timeoutSeconds);
      const ending: Ending = await pool.run({ job, port }, { signal: timeout.signal, transferList: [port] });
      // The ending comes by another channel, and may have overtaken the last warnings.
      for (let next; (next = receiveMessageOnPort(near));) hear(next.message);
      if (ending.kind === 'done') this.seconds += ending.result.host.seconds;
      return ending;
    } catch (error) {
      void this.stop();
      if (timeout.signal.aborted) return { kind: 'timedOut' };
      return failureOf(
        new TagbusError(`Its thread crashed: ${error instanceof Error ? error.message : String(error)}`),
      );
    } finally {
      clearTimeout(timer);
      interrupt?.removeEventListener('abort', sendInterrupt);
      near.close();
    }
  }

  async stop(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    this.engines.clear();
    this.seconds = 0;
    await pool?.destroy();
  }

  /** Waits for the thread to load its code, so that a job's time limit is all its own. */
  private async start(): Promise<Piscina> {
    const pool = (this.pool = new this.Pool({
      filename: pathToFileURL(join(packageFolder(), 'dist', 'lab', 'host', 'threads', 'thread.js')).href,
      workerData: this.modules,
      // A caller's own flags, such as --input-type, need not suit a thread.
      execArgv: [],
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: Infinity,
      atomics: 'disabled',
      recordTiming: false,
    }));
    // A thread that dies between jobs has lost nothing, and the pool starts another.
    pool.on('error', () => {});
    await pool.run(undefined, { name: 'ready' });
    return pool;
  }
}

export class Threads implements JobRunner {
  private readonly idle: Thread[];
  private readonly all: Thread[];
  private readonly waiting: ((thread: Thread) => void)[] = [];
  private closed = false;

  /** A thread starts when it is first needed. */
  constructor(
    readonly width: number,
    modules: PluginModules,
  ) {
    // It is loaded here, so that a command that needs no thread starts sooner.
    const { Piscina: Pool } = createRequire(import.meta.url)('piscina') as { Piscina: typeof Piscina };
    this.all = Array.from({ length: width }, () => new Thread(Pool, modules));
    this.idle = [...this.all];
  }

  async run(job: Job, options: JobOptions): Promise<Ending> {
    const suited = this.idle.findIndex(({ engines }) => engines.has(engineOf(job)));
    const thread = this.idle.splice(suited, 1)[0] ?? (await new Promise<Thread>((take) => this.waiting.push(take)));
    const ending = this.closed || options.interrupt?.aborted ? undefined : await thread.run(job, options);
    const next = this.waiting.shift();
    if (next === undefined) this.idle.push(thread);
    else next(thread);
    return ending === undefined || (this.closed && ending.kind !== 'done') ? { kind: 'abandoned' } : ending;
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all(this.all.map((thread) => thread.stop()));
  }
}
