/** The simulations of a comparison. Long ones run ahead in workers, but are heard from in order, as if one by one. */
import { availableParallelism } from 'node:os';
import { type Registry, TagbusError } from '../../kernel/index.js';
import type { Host } from '../../plugins/contracts/host.js';
import { instructionSetOf } from '../scenario.js';
import {
  InputNeeded,
  type Job,
  type Listener,
  type Outcome,
  refuseInput,
  runJob,
  SimulationWorker,
} from './simulation-worker.js';

/** A new thread must load and compile the simulator again, which takes about as long as this many instructions. */
export const LONG_INSTRUCTIONS = 2_000_000;

export interface QueueOptions {
  readonly registry: Registry;
  /** The module that workers run. */
  readonly entry: URL;
  readonly signal: AbortSignal;
  /** Gives a reader of standard input from its beginning. */
  openInput(): Host['read'];
  /** With files, every job runs in this thread and in turn, since each may change them. */
  readonly files?: Host['files'];
}

export class JobQueue {
  private readonly waiting: Job[];
  private cutShort = false;
  private readonly workers = new Map<Job, SimulationWorker>();

  constructor(
    jobs: readonly Job[],
    private readonly options: QueueOptions,
  ) {
    const { registry, files, signal } = options;
    const verdicts = new Map<Job['scenario'], boolean>();
    const wantsWorker = (job: Job): boolean => {
      const verdict = verdicts.get(job.scenario) ?? isLong(job, registry);
      verdicts.set(job.scenario, verdict);
      return verdict;
    };
    this.waiting = jobs.length > 1 && files === undefined ? jobs.filter(wantsWorker) : [];
    signal.addEventListener('abort', () => this.workers.forEach((worker) => worker.interrupt()));
    for (let lane = 0; lane < availableParallelism(); lane++) void this.runLane();
  }

  /** Ask for the jobs in order. Those after the first that an interrupt cuts short give undefined. */
  async outcomeOf(job: Job, listener: Listener): Promise<Outcome | undefined> {
    const { registry, signal, files } = this.options;
    if (this.cutShort) return undefined;
    const outcome = await this.workers.get(job)?.follow(listener);
    this.cutShort = signal.aborted && (outcome === undefined || outcome.result.exit.reason === 'interrupted');
    if (outcome !== undefined || signal.aborted) return outcome;
    const host = { read: this.options.openInput(), warn: (message: string) => listener.warn(message), files };
    const own = await runJob(job, registry, host, signal, (position) => listener.progress(position));
    this.cutShort = signal.aborted;
    return own;
  }

  /** Abandons whatever is still running. */
  async close(): Promise<void> {
    this.waiting.length = 0;
    await Promise.all([...this.workers.values()].map((worker) => worker.terminate()));
  }

  /** A lane hears of a worker's end before `outcomeOf` does, so a job has its worker by the time that it is asked for. */
  private async runLane(): Promise<void> {
    const { entry, signal } = this.options;
    for (let job = this.waiting.shift(); job !== undefined && !signal.aborted; job = this.waiting.shift()) {
      const worker = new SimulationWorker(entry, job);
      this.workers.set(job, worker);
      await worker.ended;
    }
  }
}

/** Tries the program on a hart alone, which is some twenty times as fast as a machine. */
function isLong({ scenario, options }: Job, registry: Registry): boolean {
  if (Math.min(options.maxInstructions ?? Infinity, options.maxCycles ?? Infinity) < LONG_INSTRUCTIONS) return false;
  try {
    const host = { read: refuseInput, write() {}, warn() {} };
    const hart = instructionSetOf(registry).start(scenario.program, { ...scenario, host });
    hart.run(LONG_INSTRUCTIONS);
    return hart.exit === undefined;
  } catch (error) {
    // The real run will meet the same error, and report it in its turn.
    if (error instanceof InputNeeded || error instanceof TagbusError) return false;
    throw error;
  }
}
