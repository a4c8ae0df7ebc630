/**
 * Runs points on worker threads. V8 compiles the first machine of a thread with its settings as constants, later ones
 * without, and code that several engines have passed through more loosely still. So a long point gets a new thread, and
 * short ones share a thread with others of their engine. Each thread is a pool of one, to be chosen and replaced by itself.
 */
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import type { Outcome, Task } from '../../sweep/measure.js';
import { packageFolder } from '../disk.js';
import { LONG_INSTRUCTIONS } from '../job-queue.js';
import type { Runner } from './coordinator.js';
import type { KeyedTask } from './identity.js';

/** The modules that each thread loads, and the digest that they must have. */
export interface ThreadPlugins {
  readonly modules: readonly string[];
  readonly digest: string;
}

/** A thread that has met several engines is kept until it has simulated for this long, which pays for its start. */
const LEAST_SERVICE_SECONDS = 1;
const REMEMBERED_PROGRAMS = 1024;

class Thread {
  readonly engines = new Set<string>();
  private pool: Piscina | undefined;
  private seconds = 0;

  constructor(private readonly plugins: ThreadPlugins) {}

  async run(task: Task, timeoutSeconds: number, isLong: boolean): Promise<Outcome> {
    const engine = task.config.core.use;
    if (isLong || (this.engines.add(engine).size > 1 && this.seconds >= LEAST_SERVICE_SECONDS)) void this.stop();
    this.engines.add(engine);
    const timeout = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    try {
      const pool = this.pool ?? (await this.start());
      if (timeoutSeconds > 0) timer = setTimeout(() => timeout.abort(), 1000 * timeoutSeconds);
      const outcome: Outcome = await pool.run(task, { signal: timeout.signal });
      if ('seconds' in outcome) this.seconds += outcome.seconds;
      return outcome;
    } catch (error) {
      void this.stop();
      return {
        failure: timeout.signal.aborted
          ? `It did not end within ${timeoutSeconds} s. Raise --timeout, or set --max-instructions.`
          : `Its thread crashed: ${error instanceof Error ? error.message : String(error)}`,
      };
    } finally {
      clearTimeout(timer);
    }
  }

  async stop(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    this.engines.clear();
    this.seconds = 0;
    await pool?.destroy();
  }

  /** Waits for the thread to load its code, so that a point's time limit is all its own. */
  private async start(): Promise<Piscina> {
    const pool = (this.pool = new Piscina({
      filename: pathToFileURL(join(packageFolder(), 'dist', 'lab', 'node', 'sweep', 'thread.js')).href,
      workerData: this.plugins,
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: Infinity,
      atomics: 'disabled',
      recordTiming: false,
    }));
    // A thread that dies between points has lost nothing, and the pool starts another.
    pool.on('error', () => {});
    await pool.run(undefined, { name: 'ready' });
    return pool;
  }
}

export class Threads implements Runner {
  readonly capacity: number;
  private readonly all: Thread[];
  private readonly idle: Thread[];
  private readonly waiting: ((thread: Thread) => void)[] = [];
  /** By program, the instructions of its latest run, which hardly depend on the machine. */
  private readonly lengths = new Map<string, number>();
  private latestLength = 0;
  private closed = false;

  /** A thread starts when it is first needed. */
  constructor(count: number, plugins: ThreadPlugins) {
    // With a task in hand for each, no thread waits while its last result is stored.
    this.capacity = 2 * count;
    this.all = Array.from({ length: count }, () => new Thread(plugins));
    this.idle = [...this.all];
  }

  async run(task: KeyedTask, timeoutSeconds: number): Promise<Outcome | undefined> {
    const suited = this.idle.findIndex(({ engines }) => engines.has(task.config.core.use));
    const thread = this.idle.splice(suited, 1)[0] ?? (await new Promise<Thread>((take) => this.waiting.push(take)));
    const isLong = (this.lengths.get(task.program) ?? this.latestLength) >= LONG_INSTRUCTIONS;
    const outcome = this.closed ? undefined : await thread.run(task, timeoutSeconds, isLong);
    if (outcome !== undefined && 'measurement' in outcome) {
      if (this.lengths.size === REMEMBERED_PROGRAMS) this.lengths.clear();
      this.lengths.set(task.program, (this.latestLength = outcome.measurement.instructions));
    }
    const next = this.waiting.shift();
    if (next === undefined) this.idle.push(thread);
    else next(thread);
    return this.closed && outcome !== undefined && 'failure' in outcome ? undefined : outcome;
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all(this.all.map((thread) => thread.stop()));
  }
}
