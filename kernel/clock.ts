import type { Channel, Scheduler } from './scheduler.js';

/** What a process returns to sleep until it is woken. */
export const SLEEP = -1;

/** Does one cycle's work, and returns the later cycle in which to run again, or SLEEP. */
export type Step = (cycle: number) => number;

/** A clock domain: cycle n begins at tick n × `periodTicks`. */
export class Clock {
  constructor(
    readonly scheduler: Scheduler,
    readonly periodTicks = 1,
    /** A test mode. Components that sleep only to save time should then run in every cycle, with the same result. */
    readonly stepsEveryCycle = false,
  ) {
    if (!Number.isInteger(periodTicks) || periodTicks < 1) {
      throw new RangeError(`A clock period is a whole number of ticks, not ${periodTicks}.`);
    }
  }

  /** The cycle that the current tick lies in. */
  get cycle(): number {
    return Math.floor(this.scheduler.now / this.periodTicks);
  }

  /** The first cycle that begins at or after the current tick: when this domain can take a signal from another. */
  get nextEdge(): number {
    return Math.ceil(this.scheduler.now / this.periodTicks);
  }

  tickOf(cycle: number): number {
    return cycle * this.periodTicks;
  }

  /** A component that runs at most once a cycle, in `phase`. It begins asleep. */
  process(phase: number, step: Step): Process {
    return new Process(this, phase, step);
  }
}

/**
 * A clocked component that costs nothing while it sleeps.
 * @onePerMachine
 */
export class Process {
  private readonly channel: Channel;
  private dueCycle = SLEEP;
  private lastCycle = -1;

  constructor(
    private readonly clock: Clock,
    private readonly phase: number,
    private readonly step: Step,
  ) {
    this.channel = clock.scheduler.channel(phase, () => this.run());
  }

  get asleep(): boolean {
    return this.dueCycle === SLEEP;
  }

  /** Runs the process at its next opportunity: in this cycle if its phase is still to come, else in the next. */
  wake(): void {
    const { scheduler } = this.clock;
    const edge = this.clock.nextEdge;
    const missed =
      edge === this.lastCycle || (this.clock.tickOf(edge) === scheduler.now && scheduler.phase > this.phase);
    this.wakeAt(missed ? edge + 1 : edge);
  }

  /** Runs the process in `cycle`, unless it is due earlier. Each run replaces all requests made before it. */
  wakeAt(cycle: number): void {
    if (this.dueCycle !== SLEEP && this.dueCycle <= cycle) return;
    if (!(cycle > this.lastCycle)) this.refuse(cycle);
    this.channel.at(this.clock.tickOf(cycle));
    this.dueCycle = cycle;
  }

  private refuse(cycle: number): never {
    throw new RangeError(
      `A process runs at most once a cycle: give a cycle after ${this.lastCycle}, not ${cycle}. A step may also return SLEEP.`,
    );
  }

  private run(): void {
    const { scheduler, periodTicks } = this.clock;
    let cycle = this.dueCycle;
    // An earlier wake-up leaves the event that it replaced on the queue.
    if (this.clock.tickOf(cycle) !== scheduler.now) return;
    let next: number;
    do {
      this.dueCycle = SLEEP;
      this.lastCycle = cycle;
      next = this.step(cycle++);
    } while (next === cycle && periodTicks === 1 && scheduler.carryOn());
    if (next !== SLEEP) this.wakeAt(next);
  }
}
