/** Finds the runs that a sweep still lacks, hands them to a runner, and stores each as it comes back. */
import { setImmediate as pause } from 'node:timers/promises';
import { TagbusError } from '../../../kernel/index.js';
import type { Conditions } from '../../run/conditions.js';
import type { Outcome } from '../../studies/sweep/outcome.js';
import type { Point, SweepPlan } from '../../studies/sweep/plan.js';
import { FORMAT, type Footer, type Header, type Row } from '../../studies/sweep/records.js';
import { isInShard, type Shard } from '../../studies/sweep/shards.js';
import { writeInPieces, type SweepFolder } from './folder.js';
import { taskOf, type Code, type Task } from './identity.js';

/** Threads, or a queue with workers behind it. */
export interface Runner {
  /** How many tasks it should hold at once. */
  readonly capacity: number;
  /** A task that goes wrong has a failure as its outcome. One that `close` cut short has none. */
  run(task: Task, timeoutSeconds: number): Promise<Outcome | undefined>;
  /** The outcome is on disk, and need be kept no longer. */
  release?(key: string): void;
  close(): Promise<void>;
}

export interface CoordinatorOptions {
  readonly code: Code;
  readonly conditions: Conditions;
  /** For each run. Zero is no limit. */
  readonly timeoutSeconds: number;
  readonly shard?: Shard;
  readonly stats?: readonly string[];
  readonly signal?: AbortSignal;
}

/** What a shard, or the whole sweep, has to do. Identical points are one run. */
export interface Survey {
  readonly runs: number;
  /** For each run that is not stored, the number of a point. Those of one engine are together. */
  readonly pending: readonly number[];
  readonly notes: readonly string[];
  /** How many points make no machine, and why the first does not. */
  readonly refused?: { readonly points: number; readonly reason: string };
}

const POINTS_BETWEEN_PAUSES = 256;

export class Coordinator {
  constructor(
    private readonly plan: SweepPlan,
    private readonly folder: SweepFolder,
    private readonly options: CoordinatorOptions,
  ) {}

  /** Goes through the points and writes the manifest, so that a mistake in the last is found before the first runs. */
  async survey(onProgress?: (points: number) => void): Promise<Survey> {
    const { plan, folder } = this;
    const { code, shard, stats = [], signal } = this.options;
    const seen = new Set<string>();
    const byEngine = new Map<string, number[]>();
    let runs = 0;
    let notes: string[] = [];
    let refused: Survey['refused'];
    folder.prepare();
    await writeInPieces(folder.manifestPath, async (write) => {
      const writeLine = (record: Header | Row | Footer): void => write(`${JSON.stringify(record)}\n`);
      const axes = plan.axes.map(({ name, values }) => ({ name, values: [...values] }));
      writeLine({ ...FORMAT, tagbus: code.tagbus, axes, stats: [...stats] });
      for (let index = 0; index < plan.size; index++) {
        if (index % POINTS_BETWEEN_PAUSES === 0) {
          onProgress?.(index);
          await pause();
          signal?.throwIfAborted();
        }
        const point = plan.pointAt(index);
        const { outline, machine, values, leftOut } = point;
        const task = this.taskOf(point);
        const identity = task instanceof TagbusError ? { refusal: task.message } : { key: task.key };
        writeLine({ program: outline.name, machine, values: [...values], leftOut: [...leftOut], ...identity });
        if (task instanceof TagbusError)
          refused = { points: (refused?.points ?? 0) + 1, reason: refused?.reason ?? task.message };
        if (task instanceof TagbusError || seen.has(task.key)) continue;
        seen.add(task.key);
        if (shard !== undefined && !isInShard(seen.size - 1, shard)) continue;
        runs++;
        if (folder.point(task.key) !== undefined) continue;
        const engine = task.description.machine.config.core.use;
        if (byEngine.get(engine)?.push(index) === undefined) byEngine.set(engine, [index]);
      }
      notes = plan.conclude();
      if (seen.size === 0) throw plan.pointAt(0).config;
      writeLine({ points: plan.size, notes });
    });
    return { runs, pending: [...byEngine.values()].flat(), notes, refused };
  }

  /** Returns when the points are done or the signal has stopped them. It closes the runner. */
  async run(pending: readonly number[], runner: Runner, onOutcome?: (outcome: Outcome) => void): Promise<void> {
    const { signal, timeoutSeconds } = this.options;
    let next = 0;
    let closing: Promise<void> | undefined;
    const close = (): Promise<void> => (closing ??= runner.close());
    const feed = async (): Promise<void> => {
      while (next < pending.length && closing === undefined && !signal?.aborted) {
        const task = this.taskOf(this.plan.pointAt(pending[next++]));
        if (task instanceof TagbusError) throw task;
        const outcome = await runner.run(task, timeoutSeconds);
        if (outcome === undefined) return;
        this.store(task, outcome);
        runner.release?.(task.key);
        onOutcome?.(outcome);
      }
    };
    signal?.addEventListener('abort', close);
    try {
      await Promise.all(Array.from({ length: Math.min(runner.capacity, pending.length) }, feed));
    } finally {
      signal?.removeEventListener('abort', close);
      await close();
    }
  }

  private taskOf({ outline, config }: Point): Task | TagbusError {
    if (config instanceof TagbusError) return config;
    const { code, conditions } = this.options;
    return taskOf(code, outline.workloadFor(config.isa), config, conditions);
  }

  private store({ key, program, description: { machine, conditions } }: Task, outcome: Outcome): void {
    const { tagbus, build, plugins } = this.options.code;
    const inputs = { build, plugins, program, conditions, config: { ...machine.config } };
    const stamp = { ...FORMAT, tagbus, key };
    this.folder.store('failure' in outcome ? { ...stamp, ...outcome } : { ...stamp, ...inputs, ...outcome });
  }
}
