/**
 * Judges, for `--jit auto`, whether compiling a run will repay what it costs. The verdict is final: V8 runs objects that
 * have been through the compiler ten times more slowly, which is worse than any number of calls out of compiled code.
 */

import { coldCalls, markOf, type AnyFunction } from '../../jit/facts/marks.js';
import type { Plugin } from '../../kernel/plugin.js';
import type { Hart } from '../../plugins/contracts/isa.js';
import type { RunDescription } from './description.js';
import { Plan } from './sampling/plan.js';

/** @internal */
export interface Prospects {
  readonly description: RunDescription;
  readonly hart: Pick<Hart, 'retired'>;
  readonly outsidePlugins: readonly Plugin[];
  /** Those that no plugin added, such as a timeline's. */
  laterListeners(): readonly object[];
  /** Whether the program runs for this many instructions in all. Undefined if that cannot be found out in advance. */
  lasts(instructions: number): boolean | undefined;
}

/** How long a run goes on in JavaScript before the first look, and between looks. */
const LOOK_SECONDS = 0.15;
/** Compiling repays itself if this many instructions are left. Both sides scale with the host, so these hold on any. */
const ENOUGH_INSTRUCTIONS = { timed: 6e6, sampled: 5e7, skipped: 2e8, functional: 4e7 };
/** Looking further ahead than this would itself cost too much. */
const LONGEST_LOOK_AHEAD = 15e6;
/** A run whose length is unknown is taken to be long once it has gone on for this long. A hart alone compiles soonest. */
const LONG_ENOUGH_SECONDS = { timed: 3, sampled: 2, skipped: 0.3, functional: 0.3 };
/** Compiled code loses its gain if it calls JavaScript more often than once in this many instructions. */
const INSTRUCTIONS_PER_COLD_CALL = 100;

/**
 * Whether a timeline or the like listens to the run, with code that the compiler does not know.
 * @internal
 */
export function isFollowedInJavaScript(run: Prospects): boolean {
  return run.laterListeners().some((listener) => markOf(listener as AnyFunction) === undefined);
}

/** @internal */
export class Payoff {
  /** The time spent in JavaScript, and the counts as they were at the last look. */
  private seconds = 0;
  private look = { seconds: 0, retired: 0, coldCalls: coldCalls.count };

  constructor(private readonly run: Prospects) {}

  timing<Result>(work: () => Result): Result {
    const began = performance.now();
    const result = work();
    this.seconds += (performance.now() - began) / 1000;
    return result;
  }

  /** Whether to compile now. Undefined means that it is too soon to say. */
  verdict(): boolean | undefined {
    if (this.seconds - this.look.seconds < LOOK_SECONDS) return undefined;
    const { run } = this;
    // Compiled code stops at such things as a read past the end of an array, so an outside plugin has to ask for it.
    if (run.outsidePlugins.some(({ compiles }) => compiles !== true)) return false;
    if (isFollowedInJavaScript(run)) return false;
    if (this.callsTooOften()) return undefined;
    const { maxInstructions = Infinity, skip = 0 } = run.description.conditions;
    const pace = this.pace();
    const needed = run.hart.retired + ENOUGH_INSTRUCTIONS[pace];
    if (pace === 'skipped' && skip < needed) return undefined;
    if (maxInstructions < needed) return false;
    const isLong = needed <= LONGEST_LOOK_AHEAD ? run.lasts(needed) : undefined;
    return isLong ?? (this.seconds >= LONG_ENOUGH_SECONDS[pace] || undefined);
  }

  private pace(): keyof typeof ENOUGH_INSTRUCTIONS {
    const { machine, conditions } = this.run.description;
    if (machine.config.core.use === 'functional') return 'functional';
    if (this.run.hart.retired < (conditions.skip ?? 0)) return 'skipped';
    return Plan.of(conditions)?.sampling === undefined ? 'timed' : 'sampled';
  }

  /** Since the last look. */
  private callsTooOften(): boolean {
    const { look } = this;
    this.look = { seconds: this.seconds, retired: this.run.hart.retired, coldCalls: coldCalls.count };
    return (this.look.coldCalls - look.coldCalls) * INSTRUCTIONS_PER_COLD_CALL > this.look.retired - look.retired;
  }
}
