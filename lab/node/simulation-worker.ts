/**
 * A simulation in a thread of its own. The JavaScript engine compiles code for the objects that it has met, so a
 * machine that runs after others in one thread is much slower than alone. A new thread starts with no such history.
 */
import { type MessagePort, Worker } from 'node:worker_threads';
import { type Registry, TagbusError } from '../../kernel/index.js';
import type { Host } from '../../plugins/contracts/host.js';
import { drive, type Position } from '../drive.js';
import type { Machine } from '../machine/sections.js';
import { ReportCollector } from '../report/collector.js';
import type { RunReport } from '../report/run-report.js';
import type { Scenario } from '../scenario.js';
import { type RunOptions, type RunResult, Simulation } from '../simulation.js';
import type { TimelineRange } from '../timeline.js';
import { blamePlugin, loadPlugins } from './load-plugins.js';

/** One simulation, as plain data. */
export interface Job {
  readonly scenario: Scenario;
  readonly machine: Machine;
  readonly options: Omit<RunOptions, 'registry' | 'host'>;
  /** The modules that a worker must load. */
  readonly plugins: readonly string[];
  /** With this, a report is collected, whose pipeline diagram holds these instructions. */
  readonly reportWindow?: TimelineRange;
}

export interface Outcome {
  readonly result: RunResult;
  readonly report?: RunReport;
}

export interface Listener {
  warn(message: string): void;
  progress(position: Position): void;
}

type Ending =
  | { readonly kind: 'done'; readonly outcome: Outcome }
  | { readonly kind: 'needsInput' }
  | { readonly kind: 'failed'; readonly error: unknown; readonly forUser: boolean };

type Message =
  | { readonly kind: 'warning'; readonly text: string }
  | { readonly kind: 'progress'; readonly position: Position }
  | Ending;

/** Runs a job in this thread. */
export async function runJob(
  { scenario, machine, options, reportWindow }: Job,
  registry: Registry,
  host: Partial<Host>,
  signal: AbortSignal,
  progress: Listener['progress'],
): Promise<Outcome> {
  const simulation = new Simulation(scenario, machine, { ...options, registry, host });
  const collector = reportWindow && ReportCollector.attach(simulation, reportWindow);
  await drive(simulation, { signal, onProgress: progress });
  const result = simulation.finish();
  return { result, report: collector?.finish(result) };
}

/** The main thread's end. What the worker has to say is kept until someone listens. */
export class SimulationWorker {
  /** Never rejects. */
  readonly ended: Promise<Ending>;
  private readonly worker: Worker;
  private readonly warnings: string[] = [];
  private listener: Listener | undefined = undefined;

  /** In a worker, the module at `entry` must call `serveJob` with the job that is its `workerData`. */
  constructor(entry: URL, job: Job) {
    this.worker = new Worker(entry, { workerData: job });
    this.ended = new Promise<Ending>((end) => {
      this.worker.on('message', (message: Message) => {
        if (message.kind === 'progress') this.listener?.progress(message.position);
        else if (message.kind !== 'warning') end(message);
        else if (this.listener === undefined) this.warnings.push(message.text);
        else this.listener.warn(message.text);
      });
      this.worker.on('error', (error) => end({ kind: 'failed', error, forUser: false }));
      this.worker.on('exit', () => end({ kind: 'failed', error: new Error('a worker ended early'), forUser: false }));
    }).finally(() => this.terminate());
  }

  /** Gives undefined if the guest wants standard input, which only the main thread can share among machines. */
  async follow(listener: Listener): Promise<Outcome | undefined> {
    this.listener = listener;
    for (const warning of this.warnings) listener.warn(warning);
    const ending = await this.ended;
    if (ending.kind !== 'failed') return ending.kind === 'done' ? ending.outcome : undefined;
    // A cloned error has lost its class.
    throw ending.forUser ? new TagbusError((ending.error as Error).message, { cause: ending.error }) : ending.error;
  }

  /** Asks for the results so far. */
  interrupt(): void {
    this.worker.postMessage('interrupt');
  }

  async terminate(): Promise<void> {
    await this.worker.terminate();
  }
}

export class InputNeeded extends Error {}

/** The `read` of a host that has no standard input to give. */
export function refuseInput(): never {
  throw new InputNeeded();
}

/** The worker's end. */
export async function serveJob(job: Job, port: MessagePort): Promise<void> {
  const send = (message: Message): void => port.postMessage(message);
  const controller = new AbortController();
  port.once('message', () => controller.abort());
  const host = { read: refuseInput, warn: (text: string) => send({ kind: 'warning', text }) };
  try {
    const { registry } = await loadPlugins(job.plugins);
    const outcome = await runJob(job, registry, host, controller.signal, ({ cycle, retired }) =>
      send({ kind: 'progress', position: { cycle, retired } }),
    );
    send({ kind: 'done', outcome });
  } catch (caught) {
    const error = blamePlugin(caught);
    if (error instanceof InputNeeded) send({ kind: 'needsInput' });
    else send({ kind: 'failed', error, forUser: error instanceof TagbusError });
  }
}
