/**
 * Runs a core's step once a cycle, and sleeps through the cycles in which it has nothing to do. A step must therefore say
 * when the next is due, with `runIn`; whatever changes the core from outside, such as a line that arrives, calls `resume`.
 * A step in any other cycle must change nothing. `--step-every-cycle` tests that.
 */
import { type Clock, type Process, type Scheduler, SLEEP } from '../../kernel/index.js';
import { isKnown, Phase, someday, type Wait } from '../contracts/index.js';

/** Hears of each step before it is taken, and of the end of each pause. */
export interface StepWatcher {
  steps(cycle: number): void;
  resumes(): void;
}

/** @onePerMachine */
export class CycleLoop {
  /** Whether the core has stopped for good. */
  finished = false;
  /** Whether it has stopped until `resumeAt`, so that its hart can run alone. */
  paused = false;
  readonly scheduler: Scheduler;

  private readonly process: Process;
  private readonly neverSleeps: boolean;
  /** @steady */
  private watchers: readonly StepWatcher[] | undefined = undefined;
  private stepping = false;
  private nextCycle = 0;

  constructor(
    clock: Clock,
    readonly firstCycle: number,
    private readonly step: (cycle: number) => void,
  ) {
    this.scheduler = clock.scheduler;
    this.neverSleeps = clock.stepsEveryCycle;
    this.process = clock.process(Phase.Core, (cycle) => this.run(cycle));
  }

  get now(): number {
    return this.scheduler.now;
  }

  /** The last cycle that has been simulated, which is after `now` if a run has stopped while the core sleeps. */
  get present(): number {
    const { now, horizon } = this.scheduler;
    return this.stepping || this.paused || this.finished || horizon === Infinity ? now : horizon;
  }

  /** Call it before the first cycle. */
  watch(watcher: StepWatcher): void {
    this.watchers = [...(this.watchers ?? []), watcher];
  }

  start(): void {
    this.process.wakeAt(this.firstCycle);
  }

  /** From within a step: asks for one in a later cycle. The earliest request wins, and one for `someday` asks for nothing. */
  runIn(cycle: number): void {
    if (cycle < this.nextCycle) this.nextCycle = cycle;
  }

  /** Whether `due` has come. If not, it asks for a step then. */
  reached(due: number, cycle: number): boolean {
    if (due > cycle) this.runIn(due);
    return due <= cycle;
  }

  /** Asks for a step when a hazard ends, and returns the hazard. An event must end one whose cycle is not known. */
  until(cycle: number, wait: Wait): Wait {
    this.runIn(cycle);
    return wait;
  }

  /** Something has changed: the core steps again at its next opportunity. */
  resume(): void {
    if (this.stepping) this.runIn(this.scheduler.now + 1);
    else this.process.wake();
  }

  pause(): void {
    this.paused = true;
    this.scheduler.stop();
  }

  /** From outside a step: ends any pause, and steps in a cycle that is still to come. */
  resumeAt(cycle: number): void {
    this.paused = false;
    if (this.watchers !== undefined) for (const watcher of this.watchers) watcher.resumes();
    this.process.wakeAt(cycle);
  }

  finish(): void {
    this.finished = true;
    this.scheduler.stop();
  }

  private run(cycle: number): number {
    if (this.finished || this.paused) return SLEEP;
    if (this.watchers !== undefined) for (const watcher of this.watchers) watcher.steps(cycle);
    this.nextCycle = someday(cycle);
    this.stepping = true;
    this.step(cycle);
    this.stepping = false;
    if (this.neverSleeps && !this.paused) return cycle + 1;
    return isKnown(this.nextCycle, cycle) ? this.nextCycle : SLEEP;
  }
}
