/**
 * Adds up the use of a core's resources. A core changes only when it steps, so it is enough to look before each step,
 * and cycles that it sleeps through cost nothing.
 */
import { type Probes, UNLIMITED } from '../../kernel/index.js';
import {
  counts,
  type InFlight,
  type MachineEvents,
  type Measuring,
  NEVER,
  type Resource,
  type Utilisation,
} from '../contracts/index.js';
import type { CycleLoop, StepWatcher } from './cycle-loop.js';
import type { Unit, UnitPool } from './unit-pool.js';

export class UtilisationMeter implements Utilisation, StepWatcher {
  readonly used: Float64Array;
  cycles = 0;
  private readonly totals: Float64Array;
  private lastStep = NEVER;

  constructor(
    readonly resources: readonly Resource[],
    loop: Pick<CycleLoop, 'watch'>,
    probes: Probes<MachineEvents>,
    private readonly measuring: Measuring = { running: true },
  ) {
    this.used = new Float64Array(resources.length);
    this.totals = new Float64Array(resources.length);
    loop.watch(this);
    probes.on('retire', (record) => this.left(record));
    probes.on('squash', (record) => this.left(record));
  }

  steps(cycle: number): void {
    if (this.lastStep !== NEVER) this.addThrough(cycle - 1);
    this.lastStep = cycle;
  }

  /** The time for which the core was paused is no part of the run. */
  resumes(): void {
    if (this.lastStep !== NEVER) this.addThrough(this.lastStep);
    this.lastStep = NEVER;
  }

  /** A core may step on a little after its last retirement, to find that the program has ended. */
  finish(throughCycle: number): void {
    if (this.lastStep === NEVER) return;
    if (throughCycle >= this.lastStep) this.addThrough(throughCycle);
    else if (this.measuring.running) this.cycles -= this.lastStep - 1 - throughCycle;
    this.lastStep = NEVER;
  }

  private addThrough(cycle: number): void {
    const { resources, used, totals, lastStep } = this;
    const { running } = this.measuring;
    if (running) this.cycles += cycle + 1 - lastStep;
    for (let index = 0; index < resources.length; index++) {
      const resource = resources[index];
      const total = resource.total === undefined ? 0 : resource.total();
      const held = resource.heldBetween?.(lastStep, cycle + 1) ?? 0;
      if (running) used[index] += total - totals[index] + held;
      totals[index] = total;
    }
  }

  private left(record: InFlight): void {
    const { resources, used } = this;
    if (!this.measuring.running) return;
    for (let index = 0; index < resources.length; index++) used[index] += resources[index].usedBy?.(record) ?? 0;
  }
}

/** The clock that units are booked by, which a core may stop. */
export interface UnitClock {
  timeAfter(cycle: number): number;
}

/** A unit is busy in a cycle in which it takes an operation, or can take none. */
class UnitGroupUse implements Resource {
  readonly kind = 'units';
  readonly name: string;
  readonly count: number;
  /** By unit, as of the last look. */
  private readonly operations: number[];
  /** The time of the last step, on a core that has a clock for its units. */
  private time = 0;

  constructor(
    private readonly units: readonly Unit[],
    private readonly clock: UnitClock | undefined,
  ) {
    this.name = units[0].group;
    this.count = units[0].numberless ? UNLIMITED : units.length;
    this.operations = counts(units.length, 0);
  }

  heldBetween(lastStep: number, cycle: number): number {
    const { units, operations, clock } = this;
    const began = clock === undefined || this.time === 0 ? lastStep : this.time;
    this.time = clock === undefined ? cycle : clock.timeAfter(cycle - 1);
    let held = 0;
    for (let index = 0; index < units.length; index++) {
      const unit = units[index];
      const taken = unit.operations - operations[index];
      const blocked = Math.min(unit.freeCycle, this.time) - began;
      // One unit may stand for all those of an unlimited group.
      held += Math.max(unit.numberless ? taken : Math.min(taken, 1), blocked);
      operations[index] = unit.operations;
    }
    return held;
  }
}

/** The pool's `other` units stand in for the classes that a machine leaves out, and are no hardware. */
export function unitResources({ units }: UnitPool, clock?: UnitClock): Resource[] {
  const real = units.filter(({ group, numberless }) => group !== 'other' || !numberless);
  return [...new Set(real.map(({ group }) => group))].map(
    (name) =>
      new UnitGroupUse(
        real.filter(({ group }) => group === name),
        clock,
      ),
  );
}
