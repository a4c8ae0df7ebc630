/** One scenario on one machine. */
import { type Composer, type Registry, type Scheduler, TagbusError } from '../kernel/index.js';
import { CORE, type Core, OBSERVER, type Observer, PROBES, type Stage } from '../plugins/contracts/core.js';
import type { Host } from '../plugins/contracts/host.js';
import { type GuestExit, HART, type Hart } from '../plugins/contracts/isa.js';
import { ORACLE } from '../plugins/contracts/oracle.js';
import { type Cell, type Table, valueCell } from '../plugins/contracts/tables.js';
import { SCHEDULER } from '../plugins/contracts/time.js';
import { REGISTER_COUNT } from '../plugins/contracts/values.js';
import type { CycleCause } from '../plugins/contracts/waits.js';
import { InstructionWindow, WINDOW } from '../plugins/contracts/window.js';
import { RunAhead } from '../plugins/observers/run-ahead.js';
import { within } from './files.js';
import { composeMachine } from './machine/compose.js';
import type { Machine } from './machine/sections.js';
import { instructionSetOf, type Scenario } from './scenario.js';
import { recordTimeline, type TimelineRange, type TimelineRow } from './timeline.js';

export interface RunOptions {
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
  readonly cycles: number;
  readonly instructions: number;
  readonly ipc: number;
  readonly cycleCauses: Record<CycleCause, number>;
  readonly stats: Record<string, number>;
  /** An integer beyond 2^53, and a float that is not finite, is a string. */
  readonly registers: Record<string, Cell>;
  readonly timeline?: readonly TimelineRow[];
  readonly host: { readonly seconds: number };
}

/** A machine that is busy but retires nothing for this long is stuck. It is a hundred of the longest misses. */
const WATCHDOG_CYCLES = 10_000_000;

/** The exit code of a program that a shell stops with Ctrl-C. */
const INTERRUPTED = 130;

export class Simulation {
  readonly composer: Composer;
  readonly hart: Hart;
  readonly core: Core;
  /** The last cycle that has been simulated. */
  cycle: number;

  private readonly scheduler: Scheduler;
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
    const cycles = (): number => Math.max(this.scheduler.now - this.core.firstCycle, this.core.lastCycle);
    this.hart = within(scenario.name, () =>
      instructionSetOf(registry).start(scenario.program, { ...scenario, host, cycles }),
    );
    this.composer = composeMachine(machine.config, registry)
      .provide(HART, this.hart)
      .provide(WINDOW, new InstructionWindow(this.hart))
      .provideClass(ORACLE, RunAhead);
    this.scheduler = this.composer.get(SCHEDULER);
    this.core = within(machine.name, () => this.composer.get(CORE.token));
    this.cycle = this.core.firstCycle - 1;
    this.lastAllowedCycle = this.cycle + (options.maxCycles ?? Infinity);
    if (options.check) this.observe(this.composer.build(OBSERVER, { use: 'checker' }, 'checker'));
    for (const [key, selection] of Object.entries(machine.config.observers ?? {}))
      this.observe(within(machine.name, () => this.composer.build(OBSERVER, selection, `observers.${key}`)));
    const stages = Object.keys(this.core.stages) as Stage[];
    this.timeline = options.timeline
      ? recordTimeline(
          this.hart,
          this.composer.get(PROBES),
          stages,
          host.warn,
          options.timeline === true ? undefined : options.timeline,
        )
      : undefined;
    this.core.start(options.maxInstructions ?? Infinity);
  }

  get finished(): boolean {
    return this.core.finished || this.cycle >= this.lastAllowedCycle;
  }

  observe(observer: Observer): void {
    this.observers.push(observer);
  }

  /** Simulates through the end of a cycle, or by default to the end of the run. */
  runThrough(cycle = Infinity): void {
    const began = performance.now();
    const last = Math.min(cycle, this.lastAllowedCycle);
    while (!this.core.finished && this.cycle < last) {
      const until = Math.min(last, this.core.lastCycle + WATCHDOG_CYCLES);
      const outcome = this.scheduler.run(until);
      if (this.core.finished) {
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
    const { hart, core } = this;
    for (const observer of this.observers) observer.finish?.();
    const cycles = this.cycle - core.firstCycle + 1;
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
      cycles,
      instructions: hart.retired,
      ipc: cycles === 0 ? 0 : hart.retired / cycles,
      cycleCauses: core.cycleCauses(this.cycle),
      stats: this.composer.statistics.snapshot(),
      registers: Object.fromEntries(registers),
      ...(this.timeline && { timeline: this.timeline }),
      host: { seconds: this.seconds },
    };
  }

  private exit(): Exit {
    if (this.hart.exit !== undefined) return this.hart.exit;
    if (this.core.finished) return { reason: 'instructionLimit', code: 0 };
    return this.finished ? { reason: 'cycleLimit', code: 0 } : { reason: 'interrupted', code: INTERRUPTED };
  }
}

/** Runs a scenario to its end without yielding. */
export function simulate(scenario: Scenario, machine: Machine, options: RunOptions): RunResult {
  const simulation = new Simulation(scenario, machine, options);
  simulation.runThrough();
  return simulation.finish();
}

/** More of a guest's output than this is not kept in a result. */
const MAX_KEPT_CHARACTERS = 64 << 20;

class TextCollector {
  private readonly decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  private collected = '';

  add(bytes: Uint8Array): void {
    if (this.collected.length > MAX_KEPT_CHARACTERS) {
      throw new TagbusError(
        'The guest has written more than 64 MiB, which is too much to keep in a result. Use run without --json, or set a limit.',
      );
    }
    this.collected += this.decoder.decode(bytes, { stream: true });
  }

  text(): string {
    return this.collected + this.decoder.decode();
  }
}
