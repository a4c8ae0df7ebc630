/**
 * Runs a program partly on the core and partly on the hart alone, and measures the stretches that a plan names. With
 * periodic samples this is the method of Wunderlich, Wenisch, Falsafi and Hoe (SMARTS: Accelerating Microarchitecture
 * Simulation via Rigorous Statistical Sampling, 2003).
 *
 * A stretch begins and ends as an instruction retires, with the pipeline full. Only afterwards is the core emptied.
 */
import { TagbusError, type Composer, type Scheduler } from '../../../kernel/index.js';
import {
  DATA_PORT,
  describeAddress,
  HART,
  INSTRUCTION_PORT,
  PROBES,
  SCHEDULER,
  WINDOW,
  type Core,
  type Handover,
  type Hart,
  type InFlight,
} from '../../../plugins/contracts/index.js';
import type { Watcher } from '../../../plugins/contracts/isa.js';
import { NEVER, Phase } from '../../../plugins/contracts/time.js';
import type { Machine } from '../../machine/sections.js';
import { Estimate } from './estimate.js';
import { LongWarmUps } from './long-warm-ups.js';
import { Meter, type Totals } from './meter.js';
import type { Plan, Stretch } from './plan.js';
import { Region } from './region.js';
import { Warmer } from './warmer.js';

/** Says that a result's cycles, instructions, causes and statistics are those of part of the run, and which. */
export interface MeasuredPart {
  /** All that the program ran, measured or not. */
  readonly programInstructions: number;
  /** The number, from 1, of the first instruction measured, if any was. */
  readonly firstInstruction?: number;
  readonly region?: string;
  readonly samples?: {
    readonly count: number;
    readonly length: number;
    readonly period: number;
    /** How many followed a longer warm-up, because the memory system was congested, if any did. */
    readonly longWarmups?: number;
    /** With 95% confidence. Too few samples give none. */
    readonly ipcInterval?: readonly [low: number, high: number];
  };
}

/** The most steps that the hart takes at once, which bounds what is recorded for its shadows. */
const BURST = 1 << 20;
const NO_STRETCH: Stretch = { timedFrom: Infinity, from: Infinity, to: Infinity };

export class Sampler {
  readonly meter: Meter;

  private readonly hart: Hart;
  private readonly scheduler: Scheduler;
  private readonly handover: Handover;
  private readonly estimate = new Estimate();
  private readonly longWarmUps: LongWarmUps | undefined;
  private readonly warmer: Warmer | undefined;
  private readonly region: Region | undefined;
  /** The most instructions that may yet retire once the core is asked to pause. */
  private readonly drainLength: number;

  /** Undefined until the part of interest is reached. */
  private stretches: Iterator<Stretch, undefined> | undefined = undefined;
  private stretch = NO_STRETCH;
  private readonly bounds = new Bounds();
  private firstInstruction: number | undefined = undefined;
  private untimedBefore = 0;
  /** What the hart had retired when it was last left alone. */
  private aloneSince: number | undefined = 0;
  private stepsWithoutRetiring = 0;

  /** The core must have been started, and not have run. */
  constructor(
    private readonly plan: Plan,
    machine: Machine,
    composer: Composer,
    private readonly core: Core,
    private readonly instructionLimit: number,
    private readonly runner: { runHart(steps: number, watcher?: Watcher): void; announce(steps: number): void },
  ) {
    if (core.handover === undefined) {
      throw new TagbusError(
        `${machine.name} can only run a program whole, because its core or front end cannot pause. Drop --skip, --warmup, --region and --sample.`,
      );
    }
    if (plan.skip + plan.warmup >= instructionLimit) {
      throw new TagbusError(
        `--max-instructions counts from the start of the program, so nothing would be measured. Raise it above ${plan.skip + plan.warmup}.`,
      );
    }
    this.handover = core.handover;
    this.hart = composer.get(HART);
    this.scheduler = composer.get(SCHEDULER);
    this.drainLength = composer.get(WINDOW).capacity;
    this.meter = new Meter(this.hart, core, composer.statistics);
    this.longWarmUps = plan.sampling && new LongWarmUps(composer.statistics, machine.config);
    this.region = plan.region === undefined ? undefined : new Region(plan.region, this.hart.program);
    this.warmer =
      machine.config.memory &&
      new Warmer(this.handover, this.scheduler, composer.get(DATA_PORT), composer.get(INSTRUCTION_PORT));
    const probes = composer.get(PROBES);
    // After a skip alone there is nothing to watch for, and a core runs faster unheard.
    if (plan.warmsUntimed || plan.warmup > 0) probes.on('retire', (record) => this.retired(record));
    this.handover.pause();
  }

  /** What it runs the hart alone with. */
  get watchers(): (Watcher | undefined)[] {
    return this.plan.warmsUntimed && this.warmer ? [undefined, this.warmer] : [undefined];
  }

  get takesSamples(): boolean {
    return this.plan.sampling !== undefined;
  }

  /** Whether it is the hart's turn to run alone. */
  get untimed(): boolean {
    return this.handover.paused;
  }

  get finished(): boolean {
    return this.untimed && (this.hart.exit !== undefined || this.hart.retired >= this.instructionLimit);
  }

  get untimedInstructions(): number {
    return this.untimedBefore + this.hart.retired - (this.aloneSince ?? this.hart.retired);
  }

  /** The number, from 1, that the instruction now retiring has among those measured; 0 if it is not one. */
  get measuredNumber(): number {
    return this.meter.running ? this.meter.instructions + this.hart.retired - this.stretch.from : 0;
  }

  /** Runs the hart alone for at most `steps`, and gives it back to the core if a stretch is due. Returns the steps taken. */
  fastForward(steps: number): number {
    const { hart, plan, region } = this;
    const before = hart.retired;
    this.aloneSince ??= before;
    const most = Math.min(steps, BURST, this.instructionLimit - before);
    let taken = 0;
    if (before < plan.skip) taken = this.runCold(Math.min(most, plan.skip - before));
    else if (this.stretches === undefined && region !== undefined && hart.pc !== region.start)
      taken = this.runWarm(most);
    else if (this.stretches === undefined) this.arrive();
    else if (this.stretch === NO_STRETCH) taken = this.runCold(most);
    else if (before < this.stretch.timedFrom) taken = this.runWarm(Math.min(most, this.stretch.timedFrom - before));
    else this.resumeCore();
    if (taken > 0) this.runner.announce(taken);
    this.stepsWithoutRetiring = hart.retired > before ? 0 : this.stepsWithoutRetiring + taken;
    if (this.stepsWithoutRetiring > BURST)
      throw new TagbusError(`Every instruction traps; the next is at ${describeAddress(hart.program, hart.pc)}.`);
    return taken;
  }

  /** A sample that the end of the run cuts short is left out. */
  finish(throughCycle: number): Totals & { measured: MeasuredPart } {
    const { plan, meter, estimate } = this;
    if (plan.sampling === undefined) meter.stop(throughCycle);
    const ipcInterval = estimate.ipcInterval(
      this.untimedInstructions > 0 ? this.longWarmUps?.biasAmong(estimate.count) : 0,
    );
    const longWarmups = this.longWarmUps?.count ?? 0;
    return {
      ...meter.totals(),
      measured: {
        programInstructions: this.hart.retired,
        ...(meter.instructions > 0 && { firstInstruction: this.firstInstruction }),
        ...(plan.region !== undefined && { region: plan.region }),
        ...(plan.sampling && {
          samples: {
            count: estimate.count,
            ...plan.sampling,
            ...(longWarmups > 0 && { longWarmups }),
            ...(ipcInterval && { ipcInterval }),
          },
        }),
      },
    };
  }

  private arrive(): void {
    this.stretches = this.plan.stretches(this.hart.retired);
    this.aimAtNext();
  }

  private runCold(steps: number): number {
    this.runner.runHart(steps);
    return steps;
  }

  /** With a region it goes step by step, so as to stop at the start or the end. */
  private runWarm(steps: number): number {
    const { hart, region, warmer } = this;
    warmer?.startAt(hart.pc);
    let taken = 0;
    if (region === undefined) {
      this.runner.runHart((taken = steps), warmer);
    } else if (this.stretches === undefined) {
      for (; taken < steps && hart.pc !== region.start && hart.exit === undefined; taken++)
        this.runner.runHart(1, warmer);
    } else {
      for (; taken < steps && this.stretch !== NO_STRETCH && hart.exit === undefined; taken++) {
        const instruction = hart.decode(hart.pc);
        this.runner.runHart(1, warmer);
        if (region.endsWith(instruction, hart.pc)) this.aimAt(NO_STRETCH);
      }
    }
    warmer?.fetchUpTo(hart.pc);
    return taken;
  }

  private resumeCore(): void {
    const { core, scheduler, plan } = this;
    // Write-backs and prefetches that warming has left under way must not delay the first timed accesses.
    if (plan.warmsUntimed) scheduler.settle(Phase.Observe);
    this.untimedBefore = this.untimedInstructions;
    this.aloneSince = undefined;
    this.handover.resume(Math.max(core.lastCycle, plan.warmsUntimed ? scheduler.now : -Infinity) + 1);
    this.startIfDue();
  }

  private retired(record: InFlight): void {
    const { from, to, isActive } = this.bounds;
    if (!isActive) return;
    const regionEnds = this.region?.endsWith(record.instruction, record.nextPc) ?? false;
    const { retired } = this.hart;
    if (regionEnds || retired === from || retired === to) this.reachBound(regionEnds);
  }

  /** @cold */
  private reachBound(regionEnds: boolean): void {
    const { hart, meter, stretch } = this;
    if (hart.retired === stretch.to) {
      this.estimate.add(meter.stop() / (stretch.to - stretch.from));
      this.longWarmUps?.sampleEnds(stretch.to - stretch.from);
      this.aimAtNext();
      if (this.stretch.timedFrom - hart.retired > this.drainLength) this.handover.pause();
    }
    if (regionEnds) {
      if (this.plan.sampling === undefined) meter.stop();
      this.aimAt(NO_STRETCH);
      this.handover.pause();
    }
    this.startIfDue();
  }

  private aimAtNext(): void {
    const next = this.stretches?.next().value;
    this.aimAt(next && (this.longWarmUps?.lengthen(next) ?? next));
  }

  private aimAt(stretch = NO_STRETCH): void {
    const { bounds } = this;
    this.stretch = stretch;
    bounds.isActive = stretch !== NO_STRETCH;
    bounds.from = Number.isFinite(stretch.from) ? stretch.from : NEVER;
    bounds.to = Number.isFinite(stretch.to) ? stretch.to : NEVER;
  }

  private startIfDue(): void {
    const { hart, meter, stretch } = this;
    if (meter.running || hart.retired !== stretch.from) return;
    meter.start();
    this.longWarmUps?.sampleBegins();
    this.firstInstruction ??= hart.retired + 1;
    // Nothing but the end of the run can now end the stretch.
    if (!this.plan.warmsUntimed) this.bounds.isActive = false;
  }
}

/** The present stretch, as the whole numbers that each retirement is compared with. */
class Bounds {
  isActive = false;
  from = NEVER;
  to = NEVER;
}
