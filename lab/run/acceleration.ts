/**
 * Runs a machine's events, and its hart alone, either as JavaScript or compiled to WebAssembly by jit/. Both give the same
 * result, so a run may change from one to the other between any two slices of cycles.
 */

import { CompiledModel, WHOLE_NUMBER, type EntryPoint } from '../../jit/compiled-model.js';
import { coldCalls } from '../../jit/marks.js';
import { Divergence, Refusal } from '../../jit/refusal.js';
import type { Facts } from '../../jit/syntax.js';
import { TagbusError } from '../../kernel/errors.js';
import { Scheduler } from '../../kernel/scheduler.js';
import type { Hart, Watcher } from '../../plugins/contracts/isa.js';

export const JIT_MODES = ['auto', 'on', 'off'] as const;
export type JitMode = (typeof JIT_MODES)[number];

/** @internal */
export interface Accelerated {
  readonly name: string;
  readonly scheduler: Scheduler;
  readonly hart: Hart;
  /** What the hart may be run alone with. Undefined stands for no watcher. */
  watchers(): readonly (Watcher | undefined)[];
  /** They lead to everything that holds a part of the machine. */
  roots(): readonly object[];
  /** Why it must stay in JavaScript, if that is known without trying. */
  readonly obstacle: string | undefined;
  /** Whether the program runs for this many instructions in all. Undefined if that cannot be found out in advance. */
  lasts(instructions: number): boolean | undefined;
}

/** V8 cannot improve a WebAssembly function while it runs, so compiled code is left after this many cycles or steps. */
export const SLICE = 1 << 15;

/** The first code counts its calls over this many instructions. */
const PROFILED_INSTRUCTIONS = 60_000;
/** `auto` first thinks of compiling after this long. */
const FIRST_LOOK_SECONDS = 0.5;
/** Compiling repays itself if the rest of the run would take this long without it. */
const WORTHWHILE_SECONDS = 2;
/** Finding a program's length is given up for more instructions than this, which take a hart a fifth of a second. */
const LONGEST_LOOK_AHEAD = 20_000_000;
/** A run whose length is unknown is taken to be long once it has gone on for this long. */
const LONG_ENOUGH_SECONDS = 3;
/** Compiled code loses its gain if it calls JavaScript more often than once in this many instructions. */
const INSTRUCTIONS_PER_COLD_CALL = 100;

/** @internal */
export class Acceleration {
  /** Whether any of the run has been compiled. */
  hasCompiled = false;
  private model: CompiledModel | undefined = undefined;
  private undecided: boolean;
  private optimiseAt = Infinity;
  /** The time spent in JavaScript, and the counts as they were when `auto` last looked. */
  private seconds = 0;
  private look = { seconds: 0, retired: 0, coldCalls: coldCalls.count };

  /** `facts` gives undefined where there is no compiler, as in a browser. */
  constructor(
    private readonly machine: Accelerated,
    private readonly mode: JitMode,
    private readonly facts: (() => Facts | undefined) | undefined,
  ) {
    this.undecided = mode === 'on' || (mode === 'auto' && facts !== undefined && machine.obstacle === undefined);
  }

  /** As `Scheduler.run`. */
  runEvents(lastTick: number): ReturnType<Scheduler['run']> {
    return this.run(0, lastTick, () => this.machine.scheduler.run(lastTick));
  }

  /** As `Hart.run`. */
  runHart(steps: number, watcher?: Watcher): void {
    for (let left = steps; left > 0 && this.machine.hart.exit === undefined; left -= SLICE) {
      const slice = Math.min(left, SLICE);
      this.run(1 + this.machine.watchers().indexOf(watcher), slice, () => this.machine.hart.run(slice, watcher));
    }
  }

  private run<Result>(entry: number, argument: number, inJavaScript: () => Result): Result {
    if (this.undecided && (this.mode === 'on' || this.willPay())) this.compile();
    const { model } = this;
    if (model?.isValid) {
      if (this.machine.hart.retired >= this.optimiseAt) this.optimise(model);
      return this.runCompiled(model, entry, argument) as Result;
    }
    if (!this.undecided) return inJavaScript();
    const began = performance.now();
    const result = inJavaScript();
    this.seconds += (performance.now() - began) / 1000;
    return result;
  }

  private willPay(): boolean {
    const { seconds, look, machine } = this;
    if (seconds - look.seconds < FIRST_LOOK_SECONDS / 2) return false;
    const { retired } = machine.hart;
    this.look = { seconds, retired, coldCalls: coldCalls.count };
    const instructions = retired - look.retired;
    if (seconds < FIRST_LOOK_SECONDS || (coldCalls.count - look.coldCalls) * INSTRUCTIONS_PER_COLD_CALL > instructions)
      return false;
    const needed = retired + (WORTHWHILE_SECONDS * instructions) / (seconds - look.seconds);
    const isLong = needed < LONGEST_LOOK_AHEAD ? machine.lasts(needed) : undefined;
    if (isLong === false) this.undecided = false;
    return isLong ?? seconds >= LONG_ENOUGH_SECONDS;
  }

  private compile(): void {
    const { name, scheduler, hart, obstacle } = this.machine;
    this.undecided = false;
    const giveUp = (reason: string): void => {
      if (this.mode === 'on')
        throw new TagbusError(`${name} cannot be compiled: ${reason} Use --jit auto or --jit off.`);
    };
    if (obstacle !== undefined) return giveUp(obstacle);
    const facts = this.facts?.();
    if (facts === undefined) return giveUp('this copy of Tagbus has no compiler.');
    // A horizon that is still infinite would have to be kept as a fraction.
    if (scheduler.horizon === Infinity) scheduler.run(-1);
    const entryPoints: EntryPoint[] = [
      { receiver: scheduler, method: 'run', arguments: [WHOLE_NUMBER] },
      ...this.machine
        .watchers()
        .map((watcher) => ({ receiver: hart, method: 'run', arguments: [WHOLE_NUMBER, watcher] })),
    ];
    try {
      this.model = CompiledModel.compile(facts, this.machine.roots(), entryPoints);
    } catch (error) {
      if (error instanceof Refusal) return giveUp(error.describe());
      throw error;
    }
    this.hasCompiled = true;
    // Samples come seldom, and the core's calls must be counted too.
    this.optimiseAt = hart.retired + (entryPoints.length > 2 ? 10 : 1) * PROFILED_INSTRUCTIONS;
  }

  private optimise(model: CompiledModel): void {
    this.optimiseAt = Infinity;
    model.optimise();
  }

  private runCompiled(model: CompiledModel, entry: number, argument: number): unknown {
    try {
      return model.call(entry, argument);
    } catch (error) {
      if (!(error instanceof Divergence)) throw error;
      throw new TagbusError(
        `The compiled form of ${this.machine.name} has stopped in cycle ${this.machine.scheduler.now}, since it might differ from the source: ${error.message}. Run it with --jit off.`,
        { cause: error },
      );
    }
  }
}
