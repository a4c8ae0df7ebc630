/**
 * Runs points on whatever workers serve a Redis queue. A job's id is its run's key, so adding it twice adds it once, and
 * its result stays in Redis until it is on the coordinator's disk. The coordinator asks what has finished instead of
 * listening, since an event is lost on whoever is down when it is sent.
 */
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import type * as z from 'zod';
import type { Outcome } from '../../studies/sweep/outcome.js';
import { parseRecord } from '../../studies/sweep/records.js';
import type { Runner } from './coordinator.js';
import type { Code, Task } from './identity.js';
import { Connection, KEEP_SECONDS, PREFIX, programName, queueName, RESULT, resultName, type JOB } from './redis.js';
import { encodeWorkload } from './workload-text.js';

interface Awaited {
  readonly task: Task;
  readonly timeoutSeconds: number;
  readonly settle: (outcome: Outcome | undefined) => void;
  sent: boolean;
  /** Whether a failure that another coordinator left behind has been cleared away. */
  retried: boolean;
}

const POLL_MILLISECONDS = 100;
const AUDIT_MILLISECONDS = 3000;

export class QueueRunner implements Runner {
  /** Enough to keep a large cluster busy, and a few megabytes of Redis. */
  readonly capacity = 2048;
  private readonly id = randomUUID();
  private readonly queue: Queue<z.input<typeof JOB>>;
  private readonly awaited = new Map<string, Awaited>();
  private readonly released: string[] = [];
  private readonly polling: Promise<void>;
  private closed = false;
  private hadWorkers = true;

  static async open(url: string, code: Code, warn: (message: string) => void): Promise<QueueRunner> {
    const connection = new Connection(url, warn);
    await connection.open();
    return new QueueRunner(connection, code, warn);
  }

  private constructor(
    private readonly connection: Connection,
    private readonly code: Code,
    private readonly warn: (message: string) => void,
  ) {
    this.queue = new Queue(queueName(code), {
      connection: connection.client,
      prefix: PREFIX,
      defaultJobOptions: { removeOnComplete: { age: KEEP_SECONDS }, removeOnFail: { age: KEEP_SECONDS } },
      streams: { events: { maxLen: 100 } },
    });
    this.queue.on('error', connection.report);
    this.polling = this.poll();
  }

  run(task: Task, timeoutSeconds: number): Promise<Outcome | undefined> {
    return new Promise((settle) => {
      this.awaited.set(task.key, { task, timeoutSeconds, settle, sent: false, retried: false });
    });
  }

  release(key: string): void {
    this.released.push(key);
  }

  /** Takes back the jobs that no worker has begun. The others finish, and wait for the next coordinator. */
  async close(): Promise<void> {
    this.closed = true;
    const tidy = async (): Promise<void> => {
      await this.polling;
      await this.forget(this.released.splice(0));
      const waiting = await this.queue.getRanges(['waiting'], 0, -1);
      await Promise.all(waiting.filter((key) => this.awaited.has(key)).map((key) => this.queue.remove(key)));
      await this.queue.close();
    };
    await this.connection.close(tidy());
    for (const { settle } of this.awaited.values()) settle(undefined);
  }

  private async poll(): Promise<void> {
    for (let audited = performance.now(); !this.closed; await sleep(POLL_MILLISECONDS)) {
      try {
        await this.forget(this.released.splice(0));
        if (performance.now() - audited > AUDIT_MILLISECONDS) {
          await this.audit();
          audited = performance.now();
        }
        await this.send();
        await this.collect();
      } catch (error) {
        this.connection.report(error);
      }
    }
  }

  private async send(): Promise<void> {
    const unsent = [...this.awaited.values()].filter(({ sent }) => !sent);
    if (unsent.length === 0) return;
    await this.sendPrograms(unsent);
    await this.queue.addBulk(
      unsent.map(
        ({
          task: {
            key,
            program,
            description: { machine, conditions },
          },
          timeoutSeconds,
        }) => ({
          name: 'point',
          data: { program, config: { ...machine.config }, conditions, timeoutSeconds, coordinator: this.id },
          opts: { jobId: key },
        }),
      ),
    );
    for (const entry of unsent) entry.sent = true;
  }

  /** A program is sent once, for all of its points. */
  private async sendPrograms(entries: readonly Awaited[]): Promise<void> {
    const { client } = this.connection;
    for (const [digest, workload] of new Map(entries.map(({ task }) => [task.program, task.description.workload]))) {
      if ((await client.expire(programName(digest), KEEP_SECONDS)) === 0)
        await client.set(programName(digest), encodeWorkload(workload), 'EX', KEEP_SECONDS);
    }
  }

  private async collect(): Promise<void> {
    const ended = await this.queue.getRanges(['completed', 'failed'], 0, -1);
    const entries = ended.flatMap((key) => this.awaited.get(key) ?? []);
    await Promise.all(
      entries.map(async (entry) => {
        const { key } = entry.task;
        const outcome = await this.outcomeOf(entry);
        if (outcome === undefined) {
          await this.forget([key]);
          Object.assign(entry, { sent: false, retried: true });
        } else {
          this.awaited.delete(key);
          entry.settle(outcome);
        }
      }),
    );
  }

  /** Undefined if the job should be run again. */
  private async outcomeOf({ task: { key }, retried }: Awaited): Promise<Outcome | undefined> {
    const result = parseRecord(RESULT, (await this.connection.client.get(resultName(key))) ?? '', 'A result');
    if (result !== undefined) return result;
    const job = await this.queue.getJob(key);
    if (job === undefined) return undefined;
    if (job.failedReason && (retried || job.data.coordinator === this.id)) return { failure: job.failedReason };
    return retried ? { failure: 'Its worker left no result that can be read.' } : undefined;
  }

  /** Finds the jobs that Redis lost in a restart, or that another coordinator of the same points has taken away. */
  private async audit(): Promise<void> {
    const { client, address } = this.connection;
    const entries = [...this.awaited.values()];
    if (entries.length === 0) return;
    await this.sendPrograms(entries);
    const present = await Promise.all(entries.map(({ task }) => client.exists(this.queue.toKey(task.key))));
    entries.forEach((entry, index) => (entry.sent &&= present[index] === 1));
    // A server may keep its list of clients to itself.
    const hasWorkers = (await this.queue.getWorkersCount().catch(() => 1)) > 0;
    if (this.hadWorkers && !hasWorkers) {
      const plugins = this.code.plugins !== '' ? 'the same --plugin modules' : 'no --plugin';
      this.warn(
        `Waiting for "tagbus worker --queue ${address}", from this build of Tagbus ${this.code.tagbus} and with ${plugins}.`,
      );
    }
    this.hadWorkers = hasWorkers;
  }

  private async forget(keys: readonly string[]): Promise<void> {
    if (keys.length === 0) return;
    await Promise.all(keys.map((key) => this.queue.remove(key)));
    await this.connection.client.del(keys.map(resultName));
  }
}
