/** One scenario on one machine. */
import { type Composer, type Registry, type Scheduler, TagbusError } from '../kernel/index.js';
import { CORE, type Core, OBSERVER, type Observer, PROBES, type Stage } from '../plugins/contracts/core.js';
import type { Host } from '../plugins/contracts/host.js';
import { type GuestExit, HART, type Hart } from '../plugins/contracts/isa.js';
import { ORACLE } from '../plugins/contracts/oracle.js';
import { WRITTEN_CODE } from '../plugins/contracts/scheduled-code.js';
import { type Cell, type Table, valueCell } from '../plugins/contracts/tables.js';
import { SCHEDULER } from '../plugins/contracts/time.js';
import { REGISTER_COUNT } from '../plugins/contracts/values.js';
import type { CycleCause } from '../plugins/contracts/waits.js';
import { InstructionWindow, WINDOW } from '../plugins/contracts/window.js';
import { RunAhead } from '../plugins/observers/run-ahead.js';
import { within } from './files.js';
import { InjectedTraps, type TrapOptions, type TrapReport } from './injected-traps.js';
import { composeMachine } from './machine/compose.js';
import { building } from './machine/resolve.js';
import type { Machine } from './machine/sections.js';
import { type PartOptions, Plan } from './sampling/plan.js';
import type { Totals } from './sampling/meter.js';
import { type MeasuredPart, Sampler } from './sampling/sampler.js';
import { instructionSetOf, type Scenario } from './scenario.js';
import { writtenCodeFor } from './schedule/written-code.js';
import { TextCollector } from './text-collector.js';
import { recordTimeline, type TimelineRange, type TimelineRow } from './timeline.js';

/** @internal */
export interface RunOptions extends PartOptions, TrapOptions {
  readonly registry: Registry;
  /** Without one the guest has no input and no files, and its warnings are dropped. */
  readonly host?: Partial<Host>;
  /** Whether the result holds what the guest wrote. It does by default. */
  readonly keepOutput?: boolean;
  /** Whether to step the reference beside the machine. */
  readonly check?: boolean;
  readonly timeline?: boolean | TimelineRange;
  readonly maxInstructions?: number;
  readonly maxCycles?: number;
}

export interface Exit {
  readonly reason: GuestExit['reason'] | 'instructionLimit' | 'cycleLimit' | 'interrupted';
  readonly code: number;
  readonly message?: string;
}

/** Only `host` differs between two runs of the same input. */
export interface RunResult {
  readonly machine: Machine;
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
  readonly stats: Record<string, number>;
  /** An integer beyond 2^53, and a float that is not finite, is a string. */
  readonly registers: Record<string, Cell>;
  readonly timeline?: readonly TimelineRow[];
  /** The injected interrupts and faults that were taken, if any were asked for. */
  readonly traps?: readonly TrapReport[];
  readonly host: { readonly seconds: number };
}

/** A machine that is busy but retires nothing for this long is stuck. It is a hundred of the longest misses. */
const WATCHDOG_CYCLES = 10_000_000;

/** The exit code of a program that a shell stops with Ctrl-C. */
const INTERRUPTED = 130;

/** @internal */
export class Simulation {
  readonly composer: Composer;
  readonly hart: Hart;
  readonly core: Core;
  /** The last cycle that has been simulated. */
  cycle: number;

  private readonly scheduler: Scheduler;
  private readonly sampler: Sampler | undefined;
  private readonly traps: InjectedTraps | undefined;
  private readonly observers: Observer[] = [];
  private readonly timeline: TimelineRow[] | undefined;
  private readonly lastAllowedCycle: number;
  private readonly output = { 1: new TextCollector(), 2: new TextCollector() };
  private seconds = 0;

  constructor(
    readonly scenario: Scenario,
    readonly machine: Machine,
    private readonly options: RunOptions,
  ) {
    const { registry, keepOutput = true } = options;
    const host: Host = {
      read: (length) => options.host?.read?.(length) ?? new Uint8Array(0),
      warn: (message) => options.host?.warn?.(message),
      write: (stream, bytes) => {
        if (keepOutput) this.output[stream].add(bytes);
        options.host?.write?.(stream, bytes);
      },
      files: options.host?.files,
    };
    const plan = Plan.of(options);
    refuseWithGaps(plan, options);
    // An untimed instruction counts as a cycle, so that a guest that waits for its clock goes on.
    const cycles = (): number =>
      Math.max(this.scheduler.now - this.core.firstCycle, this.core.lastCycle) +
      (this.sampler?.untimedInstructions ?? 0);
    this.hart = within(scenario.name, () =>
      instructionSetOf(registry).start(scenario.program, { ...scenario, host, cycles }),
    );
    this.composer = composeMachine(machine.config, registry)
      .provide(HART, this.hart)
      .provide(WINDOW, new InstructionWindow(this.hart))
      .provide(WRITTEN_CODE, writtenCodeFor(scenario.schedule, machine.config, this.hart, options.check === true))
      .provideClass(ORACLE, RunAhead);
    this.scheduler = this.composer.get(SCHEDULER);
    this.core = building(machine, () => this.composer.get(CORE.token));
    this.cycle = this.core.firstCycle - 1;
    this.lastAllowedCycle = this.cycle + (options.maxCycles ?? Infinity);
    if (options.check) this.observe(this.composer.build(OBSERVER, { use: 'checker' }, 'checker'));
    for (const [key, selection] of Object.entries(machine.config.observers ?? {}))
      this.observe(building(machine, () => this.composer.build(OBSERVER, selection, `observers.${key}`)));
    const stages = Object.keys(this.core.stages) as Stage[];
    this.timeline = options.timeline
      ? recordTimeline(
          plan === undefined ? this.hart : measuredView(this.hart, () => this.sampler?.measuredNumber ?? 0),
          this.composer.get(PROBES),
          stages,
          host.warn,
          options.timeline === true ? undefined : options.timeline,
        )
      : undefined;
    this.traps = within(machine.name, () => InjectedTraps.of(options, this.core, machine.config.core.use, this.hart));
    const limit = options.maxInstructions ?? Infinity;
    this.core.start(limit);
    this.sampler = plan && new Sampler(plan, machine, this.composer, this.core, limit);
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
      const until = Math.min(last, this.core.lastCycle + WATCHDOG_CYCLES);
      const outcome = this.scheduler.run(until);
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
    return this.core.tables();
  }

  /** Ends the run where it stands. Call it once. */
  finish(): RunResult {
    const { hart } = this;
    for (const observer of this.observers) observer.finish?.();
    const part = this.sampler?.finish(this.cycle);
    const { cycles, instructions, cycleCauses, stats } = part ?? this.wholeTotals();
    if (part !== undefined && instructions === 0 && this.finished) {
      this.options.host?.warn?.(
        `Nothing of ${this.scenario.name} was measured: it ended first. Check --skip, --region, --warmup and --sample-period.`,
      );
    }
    const registers = Array.from({ length: REGISTER_COUNT }, (_, register) => [
      hart.registerName(register),
      valueCell(hart.values, register, register),
    ]);
    return {
      machine: this.machine,
      program: this.scenario.name,
      exit: this.exit(),
      stdout: this.output[1].text(),
      stderr: this.output[2].text(),
      ...(part && { measured: part.measured }),
      cycles,
      instructions,
      ipc: cycles === 0 ? 0 : instructions / cycles,
      cycleCauses,
      stats,
      registers: Object.fromEntries(registers),
      ...(this.timeline && { timeline: this.timeline }),
      ...(this.traps && { traps: this.traps.finish(this.options.host?.warn) }),
      host: { seconds: this.seconds },
    };
  }

  private wholeTotals(): Totals {
    return {
      cycles: this.cycle - this.core.firstCycle + 1,
      instructions: this.hart.retired,
      cycleCauses: this.core.cycleCauses(this.cycle),
      stats: this.composer.statistics.snapshot(),
    };
  }

  private exit(): Exit {
    if (this.hart.exit !== undefined) return this.hart.exit;
    if (this.programEnded) return { reason: 'instructionLimit', code: 0 };
    return this.finished ? { reason: 'cycleLimit', code: 0 } : { reason: 'interrupted', code: INTERRUPTED };
  }
}

function refuseWithGaps(plan: Plan | undefined, { maxCycles, timeline, interruptAt, faultAt }: RunOptions): void {
  if (plan !== undefined && (interruptAt ?? faultAt) !== undefined)
    throw new TagbusError(
      '--interrupt-at and --fault-at need a whole run. Drop --skip, --region, --warmup and --sample.',
    );
  if (plan?.warmsUntimed && maxCycles !== undefined) {
    throw new TagbusError(
      '--max-cycles needs an unbroken count of cycles, which --region and --sample lack. Use --max-instructions.',
    );
  }
  if (plan?.sampling && timeline)
    throw new TagbusError('A timeline is of consecutive instructions, which samples are not. Use --skip or --region.');
}

/** A hart that seems to have retired only the instructions that are measured. */
function measuredView(hart: Hart, count: () => number): Pick<Hart, 'retired' | 'disassemble'> {
  return {
    disassemble: (instruction) => hart.disassemble(instruction),
    get retired() {
      return count();
    },
  };
}

/**
 * Runs a scenario to its end without yielding.
 * @internal
 */
export function simulate(scenario: Scenario, machine: Machine, options: RunOptions): RunResult {
  const simulation = new Simulation(scenario, machine, options);
  simulation.runThrough();
  return simulation.finish();
}
