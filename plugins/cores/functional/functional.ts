/** The reference: it steps the hart, one instruction to a cycle, and models no hardware. */
import { type ServicesOf } from '../../../kernel/index.js';
import {
  BranchKind,
  byCause,
  CLOCK,
  defineCore,
  type Core,
  type CycleCause,
  describeAddress,
  type Handover,
  HART,
  type Hart,
  type InstructionWindow,
  PROBES,
  Route,
  type Table,
  WINDOW,
} from '../../contracts/index.js';
import { CoreHandover, CycleLoop, Retirement } from '../../parts/index.js';

const BURST = 1 << 24;
/** A trap takes no cycle. This keeps a handler that only traps from holding the host for ever. */
const MOST_TRAPS_IN_A_CYCLE = 8;

const needs = { hart: HART, window: WINDOW, clock: CLOCK, probes: PROBES };

export const functional = defineCore({
  name: 'functional',
  summary: 'The untimed reference: one instruction a cycle',
  width: 1,
  needs,
  create: (_, services) => new FunctionalCore(services),
});

class FunctionalCore implements Core {
  readonly firstCycle = 1;
  readonly stages = { commit: 'step' };
  readonly unitNames = [];
  readonly handover: Handover;

  private readonly hart: Hart;
  private readonly window: InstructionWindow;
  private readonly loop: CycleLoop;
  private readonly retirement: Retirement;
  private readonly burst: number;
  /** Instructions retired less cycles passed: those that the hart ran during pauses. */
  private skipped = 0;
  private pauseCycle = 0;

  constructor({ hart, window, clock, probes }: ServicesOf<typeof needs>) {
    this.hart = hart;
    this.window = window;
    this.burst = clock.stepsEveryCycle ? 0 : BURST;
    this.loop = new CycleLoop(clock, this.firstCycle, (cycle) => this.step(cycle));
    this.retirement = new Retirement(hart, probes.probe('retire'), this.loop);
    this.handover = new CoreHandover(this.loop, {
      hold: () => {
        this.pauseCycle = this.lastCycle;
        return true;
      },
      restart: (cycle) => (this.skipped = hart.retired - (cycle - 1)),
    });
    window.reserve(1);
  }

  get finished(): boolean {
    return this.loop.finished;
  }

  /** It is worked out when it is read, because a guest may read its clock in the middle of a burst. */
  get lastCycle(): number {
    return this.loop.paused ? this.pauseCycle : this.hart.retired - this.skipped;
  }

  start(instructionLimit: number): void {
    this.retirement.start(instructionLimit);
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
  private step(cycle: number): void {
    const { hart, loop, retirement } = this;
    const lastCycle = Math.min(retirement.isObserved ? cycle : loop.scheduler.horizon, cycle + this.burst);
    const last = Math.min(retirement.instructionLimit, lastCycle + this.skipped);
    for (let tries = 0; tries < MOST_TRAPS_IN_A_CYCLE; tries++) {
      if (hart.retired >= last || hart.exit !== undefined || loop.paused) break;
      if (retirement.isObserved) this.stepObserved();
      else hart.run(last - hart.retired);
    }
    retirement.finishIfEnded();
    loop.runIn(lastCycle + 1);
  }

  private stepObserved(): void {
    const { hart, window, retirement } = this;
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
    retirement.carryOut(record);
    record.predictedPc = record.nextPc;
    record.commitCycle = this.lastCycle;
    window.head = window.allocated = window.tail;
    retirement.report(record, record.commitCycle);
  }
}
