/** Builds the machine that a description names, runs its workload, and gathers the result. */
import { TagbusError, type Registry, type Scheduler } from '../../kernel/index.js';
import { Probes } from '../../kernel/probes.js';
import { Statistics } from '../../kernel/statistics.js';
import type { MachineEvents } from '../../plugins/contracts/core.js';
import {
  BRANCH_PROFILER,
  CORE,
  HART,
  InstructionWindow,
  MEMORY_ORDER,
  OBSERVER,
  ORACLE,
  PROBES,
  REGISTER_COUNT,
  SCHEDULER,
  valueCell,
  WINDOW,
  WRITTEN_CODE,
  type Cell,
  type Core,
  type CycleCause,
  type GuestExit,
  type Hart,
  type Host,
  type Observer,
  type Table,
} from '../../plugins/contracts/index.js';
import { INSTRUCTION_SET } from '../../plugins/contracts/isa.js';
import { RunAhead } from '../../plugins/observers/run-ahead.js';
import type { Inflate } from '../input/dwarf/sections.js';
import { within } from '../input/files.js';
import { SourcePlaces } from '../input/source-places.js';
import { buildOptionalSections, composeMachine } from '../machine/compose.js';
import { outsidePluginsIn } from '../machine/outside-plugins.js';
import { building, isLeftOver } from '../machine/resolve.js';
import type { Machine } from '../machine/sections.js';
import { widthOf, type Width } from '../machine/width.js';
import { Acceleration, type Accelerated, type Compiler, type JitMode } from './acceleration.js';
import { FunctionalProfile } from './branch-profile.js';
import { checkConditions } from './conditions.js';
import type { RunDescription } from './description.js';
import { completeHost } from './guest-host.js';
import { InjectedTraps, type TrapReport } from './injected-traps.js';
import { type Limit, limitsOf } from './limits.js';
import { LoadLevels } from './load-levels.js';
import { runsFor } from './look-ahead.js';
import type { Profile } from './profile.js';
import type { Totals } from './sampling/meter.js';
import { Plan } from './sampling/plan.js';
import { Sampler, type MeasuredPart } from './sampling/sampler.js';
import { TextCollector } from './text-collector.js';
import { recordTimeline, type TimelineRange, type TimelineRow } from './timeline.js';
import { writtenCodeFor } from './written-code.js';

/**
 * What a run needs from the process that it is in.
 * @internal
 */
export interface Environment {
  readonly registry: Registry;
  /** Without one the guest has no files and no input but its workload's, and its warnings are dropped. */
  readonly host?: Partial<Host>;
  /** Whether the result holds what the guest wrote. It does by default. */
  readonly keepOutput?: boolean;
  /** `auto` by default. */
  readonly jit?: JitMode;
  /** Without one, nothing is compiled. */
  readonly compiler?: Compiler;
  /** Without it, a program whose line table is compressed with zlib has no lines. */
  readonly inflate?: Inflate;
}

export interface Exit {
  readonly reason: GuestExit['reason'] | 'instructionLimit' | 'cycleLimit' | 'interrupted';
  readonly code: number;
  readonly message?: string;
}

/** Only `host` differs between two runs of the same input. */
export interface RunResult {
  readonly machine: Machine;
  /** How many instructions the machine can issue in a cycle, if its core declares that. */
  readonly width?: Width;
  readonly program: string;
  readonly exit: Exit;
  readonly stdout: string;
  readonly stderr: string;
  /** Present when the figures that follow cover only part of the run. */
  readonly measured?: MeasuredPart;
  readonly cycles: number;
  readonly instructions: number;
  readonly ipc: number;
  readonly cycleCauses: Record<CycleCause, number>;
  /** Present if a part of the machine that is narrower than its issue width was nearly always full. */
  readonly limits?: readonly Limit[];
  readonly stats: Record<string, number>;
  /** An integer beyond 2^53, and a float that is not finite, is a string. */
  readonly registers: Record<string, Cell>;
  readonly timeline?: readonly TimelineRow[];
  /** Present if it was asked for. It covers what the figures above do. */
  readonly profile?: Profile;
  /** The injected interrupts and faults that were taken, if any were asked for. */
  readonly traps?: readonly TrapReport[];
  /** `jit` says whether any of the run was compiled to WebAssembly. */
  readonly host: { readonly seconds: number; readonly jit: boolean };
}

/** A machine that is busy but retires nothing for this long is stuck. It is a hundred of the longest misses. */
const WATCHDOG_CYCLES = 10_000_000;

/** The exit code of a program that a shell stops with Ctrl-C. */
const INTERRUPTED = 130;

/** @internal */
export class Simulation {
  readonly machine: Machine;
  readonly hart: Hart;
  readonly core: Core;
  readonly window: InstructionWindow;
  readonly scheduler: Scheduler;
  readonly probes: Probes<MachineEvents>;
  readonly statistics: Statistics;
  readonly places: SourcePlaces;
  readonly width: Width | undefined;
  /** Present if only a part of the run is measured. */
  readonly sampler: Sampler | undefined;
  /** The last cycle that has been simulated. */
  cycle: number;

  private readonly host: Host;
  private readonly registry: Registry;
  private readonly acceleration: Acceleration;
  private readonly traps: InjectedTraps | undefined;
  private readonly observers: Observer[] = [];
  private readonly timeline: TimelineRow[] | undefined;
  private readonly lastAllowedCycle: number;
  private readonly output = { 1: new TextCollector(), 2: new TextCollector() };
  private seconds = 0;

  constructor(
    readonly description: RunDescription,
    { registry, host, keepOutput = true, jit, compiler, inflate }: Environment,
  ) {
    const { name, workload, machine, conditions } = description;
    const { config } = machine;
    const { check = false, timeline, maxInstructions = Infinity, maxCycles = Infinity } = conditions;
    checkConditions(conditions);
    const plan = Plan.of(conditions);
    this.machine = machine;
    this.registry = registry;
    this.width = widthOf(config, registry);
    this.host = completeHost(host, workload.stdin, keepOutput ? this.output : undefined);
    this.places = new SourcePlaces(workload.program, this.host.warn, inflate);
    // An untimed instruction counts as a cycle, so that a guest that waits for its clock goes on.
    const cycles = (): number =>
      Math.max(this.scheduler.now - this.core.firstCycle, this.core.lastCycle) +
      (this.sampler?.untimedInstructions ?? 0);

    const { system, core: composer } = composeMachine(config, registry, conditions.stepEveryCycle);
    try {
      this.scheduler = system.get(SCHEDULER);
      this.probes = system.get(PROBES);
      this.statistics = system.statistics;
      const instructionSet = building(machine, () => system.get(INSTRUCTION_SET.token));
      this.hart = within(name, () => instructionSet.start(workload.program, { ...workload, host: this.host, cycles }));
      this.window = new InstructionWindow(this.hart);
      composer
        .provide(HART, this.hart)
        .provide(WINDOW, this.window)
        .provide(WRITTEN_CODE, writtenCodeFor(workload.schedule, config, this.hart, check))
        .provide(BRANCH_PROFILER, new FunctionalProfile(description, instructionSet, this.host.warn))
        .provideClass(ORACLE, RunAhead);
      this.core = building(machine, () => composer.get(CORE.token));
      const idleSetting = config.memoryOrder && composer.get(MEMORY_ORDER.token).idleSetting?.();
      if (idleSetting !== undefined && !isLeftOver(machine, 'memoryOrder'))
        this.host.warn(`${machine.name}: ${idleSetting}`);
      this.cycle = this.core.firstCycle - 1;
      this.lastAllowedCycle = this.cycle + maxCycles;
      if (check) this.observe(composer.build(OBSERVER, { use: 'checker' }, 'checker'));
      building(machine, () => {
        buildOptionalSections(config, registry, composer);
        for (const [key, selection] of Object.entries(config.observers ?? {}))
          this.observe(composer.build(OBSERVER, selection, `observers.${key}`));
      });
      const pluginListeners = this.probes.listeners();
      this.timeline = timeline ? this.recordTimeline(timeline, plan !== undefined) : undefined;
      this.traps = within(machine.name, () => InjectedTraps.of(conditions, this.core, config.core.use, this.hart));
      this.core.start(maxInstructions);
      this.acceleration = new Acceleration(this.accelerated(pluginListeners), jit ?? 'auto', compiler);
      this.sampler = plan && new Sampler(plan, machine, composer, this.core, maxInstructions, this.acceleration);
    } finally {
      system.release();
    }
  }

  /** The instructions that the program has run so far, measured or not. */
  get retired(): number {
    return this.hart.retired;
  }

  get finished(): boolean {
    return this.programEnded || this.cycle >= this.lastAllowedCycle;
  }

  private get programEnded(): boolean {
    return this.core.finished || this.sampler?.finished === true;
  }

  observe(observer: Observer): void {
    this.observers.push(observer);
  }

  /** Call it before the first cycle. */
  watchLoadLevels(): LoadLevels {
    return new LoadLevels(this.window, this.machine.config, this.registry);
  }

  /** Simulates through the end of a cycle, or by default to the end of the run. `mostUntimed` instructions stop it too. */
  runThrough(cycle = Infinity, mostUntimed = Infinity): void {
    const began = performance.now();
    const last = Math.min(cycle, this.lastAllowedCycle);
    let untimedLeft = mostUntimed;
    while (!this.programEnded && this.cycle < last && untimedLeft > 0) {
      if (this.sampler?.untimed) {
        untimedLeft -= this.sampler.fastForward(untimedLeft);
        this.cycle = this.core.lastCycle;
        continue;
      }
      const until = Math.min(
        last,
        this.core.lastCycle + WATCHDOG_CYCLES,
        Math.max(this.cycle, this.scheduler.now) + this.acceleration.slice,
      );
      const outcome = this.acceleration.runEvents(until);
      if (this.core.finished || this.sampler?.untimed) {
        this.cycle = this.core.lastCycle;
      } else if (outcome === 'idle' || until >= this.core.lastCycle + WATCHDOG_CYCLES) {
        throw new TagbusError(
          `${this.machine.name} is stuck: nothing has retired since cycle ${this.core.lastCycle}. ${this.core.describeOldest()}.`,
        );
      } else {
        this.cycle = until;
      }
    }
    this.seconds += (performance.now() - began) / 1000;
  }

  /** The machine's structures at the end of the last cycle simulated. */
  tables(): Table[] {
    return this.core.tables(this.cycle);
  }

  /** Ends the run where it stands. Call it once. */
  finish(): RunResult {
    const { hart } = this;
    for (const observer of this.observers) observer.finish?.(this.cycle);
    const part = this.sampler?.finish(this.cycle);
    const { cycles, instructions, cycleCauses, stats } = part ?? this.wholeTotals();
    if (part !== undefined && instructions === 0 && this.finished) {
      this.host.warn(
        `Nothing of ${this.description.name} was measured: it ended first. Check --skip, --region, --warmup and --sample-period.`,
      );
    }
    const limits = limitsOf({ machine: this.machine, cycles, instructions, stats });
    const registers = Array.from({ length: REGISTER_COUNT }, (_, register) => [
      hart.registerName(register),
      valueCell(hart.values, register, register),
    ]);
    return {
      machine: this.machine,
      ...(this.width !== undefined && { width: this.width }),
      program: this.description.name,
      exit: this.exit(),
      stdout: this.output[1].text(),
      stderr: this.output[2].text(),
      ...(part && { measured: part.measured }),
      cycles,
      instructions,
      ipc: cycles === 0 ? 0 : instructions / cycles,
      cycleCauses,
      ...(limits.length > 0 && { limits }),
      stats,
      registers: Object.fromEntries(registers),
      ...(this.timeline && { timeline: this.timeline }),
      ...(this.traps && { traps: this.traps.finish(this.host.warn) }),
      host: { seconds: this.seconds, jit: this.acceleration.hasCompiled },
    };
  }

  private accelerated(pluginListeners: readonly object[]): Accelerated {
    const { description, machine, scheduler, hart, probes, registry } = this;
    return {
      name: machine.name,
      scheduler,
      hart,
      fastForward: this.probes.probe('fastForward'),
      description,
      outsidePlugins: outsidePluginsIn(machine.config, registry),
      laterListeners: () => probes.listeners().filter((listener) => !pluginListeners.includes(listener)),
      watchers: () => this.sampler?.watchers ?? [],
      roots: () => [this.core, this.statistics, this.probes, this.observers, [this.sampler, this.traps]],
      lasts: (instructions) => runsFor(instructions, description, registry, this.host.files !== undefined),
    };
  }

  private recordTimeline(rows: true | TimelineRange, ofPart: boolean): TimelineRow[] {
    const numberNow = (): number => (ofPart ? (this.sampler?.measuredNumber ?? 0) : this.hart.retired);
    return recordTimeline(this, numberNow, this.watchLoadLevels(), this.host.warn, rows === true ? undefined : rows);
  }

  private wholeTotals(): Totals {
    return {
      cycles: this.cycle - this.core.firstCycle + 1,
      instructions: this.hart.retired,
      cycleCauses: this.core.cycleCauses(this.cycle),
      stats: this.statistics.snapshot(),
    };
  }

  private exit(): Exit {
    if (this.hart.exit !== undefined) return this.hart.exit;
    if (this.programEnded) return { reason: 'instructionLimit', code: 0 };
    return this.finished ? { reason: 'cycleLimit', code: 0 } : { reason: 'interrupted', code: INTERRUPTED };
  }
}

/**
 * Runs to the end without yielding.
 * @internal
 */
export function simulate(description: RunDescription, environment: Environment): RunResult {
  const simulation = new Simulation(description, environment);
  simulation.runThrough();
  return simulation.finish();
}
