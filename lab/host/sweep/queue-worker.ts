/**
 * Takes points from a Redis queue and runs them on threads, which leaves this one free to keep their locks. It trusts
 * nothing in the queue: a job is data that is checked like a user's file, and it can reach no file and load no code.
 */
import { isDeepStrictEqual } from 'node:util';
import { WaitingError, Worker, type Job } from 'bullmq';
import { TagbusError, type Registry } from '../../../kernel/index.js';
import type { MachineDescription } from '../../../plugins/machines/description.js';
import { NO_FILES } from '../../input/files.js';
import type { Workload } from '../../input/workload.js';
import { resolveMachine } from '../../machine/resolve.js';
import type { MachineConfig } from '../../machine/sections.js';
import type { JitMode } from '../../run/acceleration.js';
import type { Outcome } from '../../studies/sweep/outcome.js';
import type { PluginModules } from '../load-plugins.js';
import { Threads } from '../threads/threads.js';
import { digestOf, keyOf, taskOf, thisCode } from './identity.js';
import { LocalRunner } from './local-runner.js';
import { Connection, JOB, KEEP_SECONDS, PREFIX, programName, queueName, resultName } from './redis.js';
import { decodeWorkload } from './workload-text.js';

export interface ServeOptions {
  readonly url: string;
  readonly registry: Registry;
  /** The modules behind the registry's outside plugins. */
  readonly modules: PluginModules;
  readonly threads: number;
  readonly jit?: JitMode;
  readonly signal: AbortSignal;
  readonly warn: (message: string) => void;
  readonly onReady?: (address: string) => void;
  readonly onOutcome?: (key: string, outcome: Outcome) => void;
}

/** A dead worker's points go back to the queue once their locks have run out and another worker has looked. */
const LOCK_MILLISECONDS = 10_000;
const LOOK_MILLISECONDS = 2000;
/** A point that has seen more workers die than this is probably what kills them. */
const MAX_DEATHS = 3;
const KEPT_PROGRAMS = 32;

/** Serves the queue until the signal, and then hands back the points that it has begun. */
export async function serveQueue(options: ServeOptions): Promise<void> {
  const { registry, modules, signal } = options;
  const code = thisCode(modules.digest);
  const connection = new Connection(options.url, options.warn);
  await connection.open();
  const { client } = connection;
  const threads = new LocalRunner(new Threads(options.threads, modules), options.jit);
  const programs = new Map<string, Workload>();

  const fetchProgram = async (digest: string): Promise<Workload> => {
    const kept = programs.get(digest);
    if (kept !== undefined) return kept;
    const text = (await client.get(programName(digest))) ?? '';
    const workload = digestOf(text) === digest ? decodeWorkload(text) : undefined;
    if (workload === undefined) throw new TagbusError('its program is missing from Redis, or damaged.');
    if (programs.size === KEPT_PROGRAMS) programs.clear();
    programs.set(digest, workload);
    return workload;
  };

  const attempt = async (key: string, data: unknown): Promise<Outcome | undefined> => {
    try {
      const job = JOB.safeParse(data).data;
      if (job === undefined) throw new TagbusError('it is not a point of a sweep.');
      const { program, conditions, timeoutSeconds } = job;
      if (keyOf(code, program, job.config, conditions) !== key) throw new TagbusError('it does not match its key.');
      const config = checkedConfig(job.config, registry);
      const workload = await fetchProgram(program);
      return await threads.run(taskOf(code, workload, config, conditions), timeoutSeconds);
    } catch (error) {
      if (error instanceof TagbusError) return { failure: `The worker refused the job: ${error.message}` };
      throw error;
    }
  };

  const handle = async (job: Job, token?: string): Promise<void> => {
    const key = String(job.id);
    // The result is kept apart from the job, which cannot be completed if Redis was down for longer than its lock.
    if (await client.exists(resultName(key))) return;
    const outcome = await attempt(key, job.data);
    if (outcome === undefined) {
      await job.moveToWait(token);
      throw new WaitingError();
    }
    if ('measurement' in outcome) await client.set(resultName(key), JSON.stringify(outcome), 'EX', KEEP_SECONDS);
    options.onOutcome?.(key, outcome);
    if ('failure' in outcome) throw new TagbusError(outcome.failure);
  };

  const worker = new Worker(queueName(code), handle, {
    connection: client,
    prefix: PREFIX,
    concurrency: options.threads,
    lockDuration: LOCK_MILLISECONDS,
    stalledInterval: LOOK_MILLISECONDS,
    maxStalledCount: MAX_DEATHS,
    runRetryDelay: 1000,
  });
  worker.on('error', connection.report);
  options.onReady?.(connection.address);
  if (!signal.aborted) await new Promise((resume) => signal.addEventListener('abort', resume));
  await connection.close(Promise.all([worker.close(), threads.close()]));
}

/** A machine that is resolved, and valid with these plugins, comes through being resolved again unchanged. */
export function checkedConfig(given: object, registry: Registry): MachineConfig {
  const { config } = resolveMachine({ machine: given as MachineDescription }, [], { registry, files: NO_FILES });
  if (!isDeepStrictEqual(JSON.parse(JSON.stringify(config)), given))
    throw new TagbusError('its machine is not a resolved one.');
  return given as MachineConfig;
}
