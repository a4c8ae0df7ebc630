/**
 * Runs a machine's events, and its hart alone, either as JavaScript or compiled to WebAssembly by jit/. Both give the same
 * result, so a run may be compiled between any two slices of cycles.
 */

import type { CompiledModel, EntryPoint } from '../../jit/compiled-model.js';
import { Divergence, Refusal } from '../../jit/refusal.js';
import { TagbusError } from '../../kernel/errors.js';
import type { Probe } from '../../kernel/probes.js';
import type { Scheduler } from '../../kernel/scheduler.js';
import type { Hart, Watcher } from '../../plugins/contracts/isa.js';
import { isFollowedInJavaScript, Payoff, type Prospects } from './payoff.js';

export const JIT_MODES = ['auto', 'on', 'off'] as const;
export type JitMode = (typeof JIT_MODES)[number];

/**
 * As `CompiledModel.compile`.
 * @internal
 */
export type Compiler = (
  roots: readonly object[],
  entryPoints: readonly EntryPoint[],
  hasOutsideCode: boolean,
) => CompiledModel;

/** @internal */
export interface Accelerated extends Prospects {
  readonly name: string;
  readonly scheduler: Scheduler;
  readonly hart: Hart;
  /** It is told of the steps that the hart takes alone. */
  readonly fastForward: Probe<number>;
  /** What the hart may be run alone with. Undefined stands for no watcher. */
  watchers(): readonly (Watcher | undefined)[];
  /** They lead to everything that holds a part of the machine. */
  roots(): readonly object[];
}

/** V8 cannot improve a WebAssembly function while it runs, so new code is left often, and then less and less so. */
const SHORTEST_SLICE = 1 << 11;
const LONGEST_SLICE = 1 << 18;
const SLICE_GROWTH = 1 << 8;

/** The first code counts its calls over this many instructions: too few for V8 to spend time on optimising it. */
const PROFILED_INSTRUCTIONS = 12_000;

enum Entry {
  Events,
  FastForward,
  FirstOfHart,
}

/** @internal */
export class Acceleration {
  /** The most cycles or steps to run at once. */
  slice = SHORTEST_SLICE;
  private model: CompiledModel | undefined = undefined;
  private undecided: boolean;
  private readonly payoff: Payoff | undefined;
  /** By entry point: the instructions that it has run in the first code. Undefined when nothing is being counted. */
  private profiled: number[] | undefined = undefined;

  /** There is no `compiler` in a browser. */
  constructor(
    private readonly machine: Accelerated,
    private readonly mode: JitMode,
    private readonly compiler: Compiler | undefined,
  ) {
    this.payoff = mode === 'auto' && compiler !== undefined ? new Payoff(machine) : undefined;
    this.undecided = mode === 'on' || this.payoff !== undefined;
  }

  /** Whether any of the run has been compiled. */
  get hasCompiled(): boolean {
    return this.model !== undefined;
  }

  /** As `Scheduler.run`. */
  runEvents(lastTick: number): ReturnType<Scheduler['run']> {
    return this.run(Entry.Events, lastTick, () => this.machine.scheduler.run(lastTick));
  }

  /** As `Hart.run`. */
  runHart(steps: number, watcher?: Watcher): void {
    const { hart } = this.machine;
    const entry = Entry.FirstOfHart + this.machine.watchers().indexOf(watcher);
    for (let left = steps; left > 0 && hart.exit === undefined;) {
      const slice = Math.min(left, this.slice);
      left -= slice;
      this.run(entry, slice, () => hart.run(slice, watcher));
    }
  }

  /** Has every shadow of the hart follow the steps that it took alone. */
  announce(steps: number): void {
    const { fastForward } = this.machine;
    if (fastForward.active) this.run(Entry.FastForward, steps, () => fastForward.emit(steps));
  }

  private run<Result>(entry: number, argument: number, inJavaScript: () => Result): Result {
    const { payoff } = this;
    this.slice = Math.min(this.slice + SLICE_GROWTH, LONGEST_SLICE);
    if (this.undecided) this.decide();
    if (this.model?.isValid()) return this.runCompiled(this.model, entry, argument) as Result;
    return this.undecided && payoff !== undefined ? payoff.timing(inJavaScript) : inJavaScript();
  }

  private decide(): void {
    const verdict = this.payoff === undefined || this.payoff.verdict();
    this.undecided = verdict === undefined;
    if (!verdict) return;
    try {
      this.compile();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (this.mode === 'on')
        throw new TagbusError(
          `${this.machine.name} cannot be compiled: ${error.describe()} Use --jit auto or --jit off.`,
        );
    }
  }

  private compile(): void {
    const { scheduler, hart, fastForward } = this.machine;
    if (this.compiler === undefined) throw new TagbusError('This copy of Tagbus has no compiler. Leave out --jit on.');
    if (isFollowedInJavaScript(this.machine))
      throw new TagbusError(
        'A run with a timeline, report, profile or listener stays in JavaScript. Leave out --jit on.',
      );
    // A horizon that is still infinite would have to be kept as a fraction.
    if (scheduler.horizon === Infinity) scheduler.run(-1);
    const watchers = this.machine.watchers();
    const entryPoints: EntryPoint[] = [{ receiver: scheduler, method: 'run' }];
    if (watchers.length > 0) entryPoints.push({ receiver: fastForward, method: 'emit' });
    for (const watcher of watchers) entryPoints.push({ receiver: hart, method: 'run', constants: [watcher] });
    this.model = this.compiler(this.machine.roots(), entryPoints, this.machine.outsidePlugins.length > 0);
    this.slice = SHORTEST_SLICE;
    this.profiled = entryPoints.map(() => 0);
  }

  private runCompiled(model: CompiledModel, entry: number, argument: number): unknown {
    const { name, hart, scheduler } = this.machine;
    try {
      if (this.profiled === undefined) return model.call(entry, argument);
      const before = hart.retired;
      const result = model.call(entry, argument);
      this.noteProfile(model, this.profiled, entry, hart.retired - before);
      return result;
    } catch (error) {
      if (!(error instanceof Divergence)) throw error;
      throw new TagbusError(
        `The compiled form of ${name} has stopped in cycle ${scheduler.now}, since it might differ from the source: ${error.message}. Run it with --jit off.`,
        { cause: error },
      );
    }
  }

  /** Each entry point is optimised once it has been counted for long enough. */
  private noteProfile(model: CompiledModel, profiled: number[], entry: number, instructions: number): void {
    const wasEnough = profiled[entry] >= PROFILED_INSTRUCTIONS;
    profiled[entry] += instructions;
    if (wasEnough || profiled[entry] < PROFILED_INSTRUCTIONS) return;
    model.optimise(entry);
    this.slice = SHORTEST_SLICE;
    if (profiled.every((count, index) => count >= PROFILED_INSTRUCTIONS || index === Entry.FastForward))
      this.profiled = undefined;
  }
}
