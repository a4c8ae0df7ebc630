/** The reference: it steps the hart, one instruction to a cycle, and models no hardware. */
import { definePlugin, type Probe, type Process, type Scheduler, type ServicesOf, SLEEP } from '../../kernel/index.js';
import { CORE, type Core, type Handover, PROBES } from '../contracts/core.js';
import type { InFlight } from '../contracts/in-flight.js';
import { BranchKind, Route } from '../contracts/instruction.js';
import { HART, type Hart } from '../contracts/isa.js';
import { describeAddress } from '../contracts/program.js';
import type { Table } from '../contracts/tables.js';
import { CLOCK, Phase } from '../contracts/time.js';
import { byCause, type CycleCause } from '../contracts/waits.js';
import { type InstructionWindow, WINDOW } from '../contracts/window.js';

const BURST = 1 << 24;

const needs = { hart: HART, window: WINDOW, clock: CLOCK, probes: PROBES };

export const functional = definePlugin({
  kind: CORE,
  name: 'functional',
  summary: 'The untimed reference: one instruction a cycle',
  needs,
  create: (_, services) => new FunctionalCore(services),
});

class FunctionalCore implements Core, Handover {
  readonly firstCycle = 1;
  readonly stages = { commit: 'step' };
  readonly unitNames = [];
  readonly handover: Handover = this;
  finished = false;
  paused = false;

  private readonly hart: Hart;
  private readonly window: InstructionWindow;
  private readonly scheduler: Scheduler;
  private readonly process: Process;
  private readonly retireProbe: Probe<InFlight>;
  private instructionLimit = Infinity;
  /** Instructions retired less cycles passed: those that the hart ran during pauses. */
  private skipped = 0;
  private pauseCycle = 0;

  constructor({ hart, window, clock, probes }: ServicesOf<typeof needs>) {
    this.hart = hart;
    this.window = window;
    this.scheduler = clock.scheduler;
    this.retireProbe = probes.probe('retire');
    this.process = clock.process(Phase.Core, (cycle) => this.run(cycle));
    window.reserve(1);
  }

  get lastCycle(): number {
    return this.paused ? this.pauseCycle : this.hart.retired - this.skipped;
  }

  start(instructionLimit: number): void {
    this.instructionLimit = instructionLimit;
    this.process.wakeAt(this.firstCycle);
  }

  pause(): void {
    this.pauseCycle = this.lastCycle;
    this.paused = true;
    this.scheduler.stop();
  }

  warm(): void {}

  resume(cycle: number): void {
    this.paused = false;
    this.skipped = this.hart.retired - (cycle - 1);
    this.process.wakeAt(cycle);
  }

  cycleCauses(throughCycle: number): Record<CycleCause, number> {
    return { ...byCause([]), useful: this.lastCycle, serialising: throughCycle - this.lastCycle };
  }

  tables(): Table[] {
    return [];
  }

  describeOldest(): string {
    return `Every instruction traps; the next is at ${describeAddress(this.hart.program, this.hart.pc)}`;
  }

  /** With nobody listening, it runs in one burst as far as the scheduler was asked to go. */
  private run(cycle: number): number {
    const { hart } = this;
    if (this.paused) return SLEEP;
    const lastCycle = Math.min(this.retireProbe.active ? cycle : this.scheduler.horizon, cycle + BURST);
    const last = Math.min(this.instructionLimit, lastCycle + this.skipped);
    // A trap takes no cycle. The bound keeps a handler that only traps from holding the host for ever.
    for (let tries = 0; tries < 8 && hart.retired < last && hart.exit === undefined && !this.paused; tries++) {
      if (this.retireProbe.active) this.stepObserved();
      else hart.run(last - hart.retired);
    }
    this.finished = hart.exit !== undefined || hart.retired >= this.instructionLimit;
    if (this.finished) this.scheduler.stop();
    return this.finished ? SLEEP : lastCycle + 1;
  }

  private stepObserved(): void {
    const { hart, window } = this;
    const instruction = hart.decode(hart.pc);
    if (instruction.route === Route.End) return hart.step();
    const { source1, source2, branchKind } = instruction;
    const record = window.push(instruction);
    if (instruction.accessBytes > 0) record.address = hart.address(instruction, source1);
    record.taken =
      branchKind === BranchKind.Conditional
        ? hart.isTaken(instruction, source1, source2)
        : branchKind !== BranchKind.NotBranch;
    hart.values.copy(source2, record.operands + 1);
    const before = hart.retired;
    hart.step();
    hart.values.copy(instruction.destination, record.result);
    record.trapped = hart.retired === before;
    record.predictedPc = record.nextPc = hart.pc;
    record.commitCycle = this.lastCycle;
    window.head = window.allocated = window.tail;
    this.retireProbe.emit(record);
  }
}
