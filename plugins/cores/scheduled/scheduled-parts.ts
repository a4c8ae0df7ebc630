/**
 * The parts of a core that runs statically scheduled code. It has no front end and no wrong path, so it composes the cycle
 * loop, retirement and the rest in its own way: ops issue from the code space, and their carriers retire in program order.
 *
 * A fault needs no recovery code. Issue stops, whatever is older retires, the rest is dropped, and the program's next
 * instruction runs alone on the committed state, where it raises the true exception or reaches its device.
 */
import { type Probes, type ServicesOf, type Statistics, TagbusError } from '../../../kernel/index.js';
import {
  byCause,
  CLOCK,
  type Core,
  DATA_PORT,
  HART,
  type Hart,
  type InFlight,
  type Instruction,
  INSTRUCTION_PORT,
  type InstructionWindow,
  MEMORY_ORDER,
  type MachineEvents,
  type MemoryOrder,
  type Op,
  OperationClass,
  OpKind,
  PENDING,
  PROBES,
  Route,
  type Resource,
  type StageLabels,
  type StaticScheduler,
  type Table,
  type TargetModel,
  UNITS,
  Wait,
  WAITS,
  WINDOW,
  WRITTEN_CODE,
} from '../../contracts/index.js';
import {
  type AccessListener,
  composeCore,
  CoreHandover,
  CycleAccounting,
  CycleLoop,
  describeInstruction,
  Execution,
  MemoryLink,
  reportLostCycles,
  Retirement,
  SerialTimer,
  UnitPool,
  unitResources,
  UtilisationMeter,
  WaitLog,
} from '../../parts/index.js';
import { Admission } from './admission.js';
import { CAPACITY, CarrierOrder } from './carrier-order.js';
import { CodePort } from './code-port.js';
import { CodeSpace } from './code-space.js';
import { IssueGap } from './issue-gap.js';
import { OpCounts } from './op-counts.js';
import { OpDatapath, Truth } from './op-datapath.js';
import { OpWaits } from './op-waits.js';

export const SCHEDULED_NEEDS = {
  hart: HART,
  window: WINDOW,
  clock: CLOCK,
  probes: PROBES,
  memory: MEMORY_ORDER.token,
  dataPort: DATA_PORT,
  instructionPort: INSTRUCTION_PORT,
  units: UNITS,
  written: WRITTEN_CODE,
};

export type ScheduledServices = ServicesOf<typeof SCHEDULED_NEEDS>;

/** `accessEnds` must set the record's cycles. */
export interface ScheduledLogic extends AccessListener {
  readonly stages: StageLabels;
  /** The time of the cycle after this one, on the clock that units are booked by. */
  timeAfter(cycle: number): number;
  /** One cycle of issue and fetch. Returns why no more ops issued. */
  step(cycle: number): Wait;
  /** Empties the core, whose registers are about to be reloaded, and fetches from this op in the cycle after `cycle`. */
  restart(index: number, cycle: number): void;
  tables(cycle: number): Table[];
  /** Its buses, for whoever watches their use. */
  resources?(): Resource[];
}

const FIRST_CYCLE = 1;

/** @onePerMachine */
export class ScheduledParts {
  readonly hart: Hart;
  readonly window: InstructionWindow;
  readonly loop: CycleLoop;
  readonly units: UnitPool;
  readonly execution: Execution;
  readonly code: CodeSpace;
  readonly datapath: OpDatapath;
  readonly port: CodePort;
  readonly counts: OpCounts;
  readonly admission: Admission;
  readonly waits: OpWaits;
  /** The barrier or the faulting op that has stopped issue. */
  stopper: Op | undefined = undefined;

  private readonly memory: MemoryOrder;
  private readonly retirement: Retirement;
  private readonly carriers: CarrierOrder;
  private readonly timer: SerialTimer;
  private readonly handover: CoreHandover;
  private readonly probes: Probes<MachineEvents>;
  private readonly accounting: CycleAccounting;
  private readonly gap: IssueGap;
  private readonly standsAlone: boolean;
  private logic!: ScheduledLogic;
  /** Whether it has been told where to fetch, and has the hart's registers. */
  private entered = false;
  /** The cycle after the last instruction that ran alone. */
  private resumeCycle = 0;
  private stopCycle = 0;
  private aloneFromCycle = 0;
  /** The accounting's `missCycles` when issue stopped. */
  private stopMissCycles = 0;
  /** The first cycle since then in which all before the stopper had retired. */
  private settledCycle = 0;

  constructor(
    services: ScheduledServices,
    staticScheduler: StaticScheduler,
    model: Omit<TargetModel, 'units'>,
    statistics: Statistics,
  ) {
    const { hart, window, units, written, memory, probes } = services;
    this.hart = hart;
    this.window = window;
    this.memory = memory;
    this.probes = probes;
    this.standsAlone = written?.standsAlone ?? false;
    this.loop = new CycleLoop(services.clock, FIRST_CYCLE, (cycle) => this.step(cycle));
    this.units = new UnitPool(units, statistics);
    this.execution = new Execution(hart, memory);
    this.code = new CodeSpace(hart, staticScheduler, { ...model, units }, written, statistics.scope('code'));
    this.datapath = new OpDatapath(hart);
    this.port = new CodePort(services.instructionPort, () => this.loop.resume());
    this.counts = new OpCounts(this.units, statistics, hart, probes.probe('pluginEvent'));
    this.retirement = new Retirement(hart, probes.probe('retire'), this.loop);
    this.accounting = new CycleAccounting(this.retirement);
    this.gap = new IssueGap(this.accounting, CAPACITY);
    this.carriers = new CarrierOrder(hart, window, memory, this.retirement, this.gap, this.loop, this.standsAlone);
    this.admission = new Admission(hart, memory, this.datapath, this.carriers, this.counts, (op, cycle) =>
      this.trap(op, cycle),
    );
    this.waits = new OpWaits(new WaitLog(window, memory, this.units), memory, this.admission);
    this.timer = new SerialTimer(hart, services.dataPort, this.loop.scheduler, 1, (record) => this.retireAlone(record));
    // There is no predictor to warm, and the instruction cache is warmed at addresses that ops do not have.
    this.handover = new CoreHandover(this.loop, { hold: () => !this.entered, restart: (cycle) => this.restart(cycle) });
    reportLostCycles(statistics, () => this.cyclesByWait(this.retirement.lastCycle));
  }

  get lastCycle(): number {
    return this.retirement.lastCycle;
  }

  /** Joins the core's logic to the parts. Call it once, and return the result from `create`. */
  assemble(logic: ScheduledLogic): Core {
    this.logic = logic;
    // No op issues on a wrong path: a speculative load is one that the schedule asks for.
    new MemoryLink(this.hart, this.loop, logic, {}, false, this.waits.log).connect(this.memory);
    return composeCore(this.loop, this.retirement, {
      stages: logic.stages,
      unitNames: this.units.names,
      scheduledCode: this.code,
      handover: this.standsAlone ? undefined : this.handover,
      cycleCauses: (throughCycle) => byCause(this.cyclesByWait(throughCycle)),
      watchCharges: (listener) => this.accounting.watch(listener),
      watchUtilisation: (measuring) => {
        const resources = [...unitResources(this.units, logic), ...(logic.resources?.() ?? [])];
        return new UtilisationMeter(resources, this.loop, this.probes, measuring);
      },
      watchWaits: () => this.waits.log.watch(),
      tables: (cycle) => [...logic.tables(cycle), this.unitTable(logic.timeAfter(cycle)), ...this.memory.tables()],
      describeOldest: () => this.describeOldest(),
    });
  }

  /** The record for an instruction whose carrier, not an access, issues in this cycle. */
  open(instruction: Instruction, cycle: number): InFlight {
    return this.noteIssue(this.carriers.open(instruction), cycle);
  }

  /** The record of the access that has just been admitted. */
  takeAccess(op: Op, cycle: number): InFlight {
    const record = this.admission.takeAccess();
    return op.carries ? this.noteIssue(record, cycle) : record;
  }

  /** Stops issue at a barrier or a fault. An instruction will run alone, starting no sooner than `fromCycle`. */
  stopAt(op: Op, cycle: number, fromCycle: number): void {
    this.stopper = op;
    this.stopCycle = cycle;
    this.aloneFromCycle = fromCycle;
    this.stopMissCycles = this.accounting.missCycles;
  }

  private noteIssue(record: InFlight, cycle: number): InFlight {
    this.gap.issued(record, cycle);
    if (this.waits.log.active) this.waits.issued(record, cycle);
    return record;
  }

  private trap(op: Op, cycle: number): void {
    const { datapath } = this;
    if (this.standsAlone && (datapath.readsInvalid(op) || datapath.guardOf(op) === Truth.Invalid)) {
      throw new TagbusError(
        `In cycle ${cycle}, ${describeInstruction(this.hart, op.instruction)} reads a register that a speculative fault left invalid.`,
      );
    }
    this.stopAt(op, cycle, cycle + 1);
  }

  private step(cycle: number): void {
    const { carriers, loop, gap, accounting, window } = this;
    if (this.timer.busy || !loop.reached(this.resumeCycle, cycle)) return;
    if (!this.entered) this.enter(cycle - 1);
    // An access that the memory unit already knows of has to start before the core can pause.
    const pausing = this.handover.requested && this.admission.presented === undefined;
    accounting.beginCycle(cycle);
    const wait = this.stopper === undefined && !pausing ? this.logic.step(cycle) : Wait.Serialising;
    const issued = gap.lastIssue === cycle;
    // Cycles that are slept through are charged as the last step was, so a useful one must be followed by another.
    if (issued || this.stopCycle === cycle) loop.runIn(cycle + 1);
    if (!issued && this.stopper === undefined) gap.note(wait, cycle);
    carriers.advance(cycle);
    const oldestMisses = window.head < window.tail && window.at(window.head).missDelay === PENDING;
    accounting.endCycle(cycle, !issued && this.stopCycle !== cycle && (oldestMisses || wait === Wait.DataMiss));
    if (loop.finished) return;
    if (pausing) this.pauseIfSettled();
    else if (this.stopper !== undefined && carriers.settled) this.startAlone(this.stopper, cycle);
  }

  private startAlone(stopper: Op, cycle: number): void {
    const { hart, carriers, retirement, loop } = this;
    const abandoned = carriers.abandon();
    if (this.standsAlone) hart.pc = stopper.instruction.pc;
    if (stopper.kind === OpKind.Barrier && (abandoned !== undefined || hart.pc !== stopper.instruction.pc))
      this.rejectSchedule(stopper, abandoned);
    if (this.settledCycle < this.stopCycle) this.settledCycle = cycle;
    if (!this.memory.drain()) return;
    const instruction = hart.decode(hart.pc);
    if (instruction.route === Route.End) {
      if (this.code.target.exposesLatencies) retirement.lastCycle = Math.max(retirement.lastCycle, this.stopCycle - 1);
      hart.step();
      return loop.finish();
    }
    if (this.gap.lastIssue === cycle || (stopper.kind === OpKind.Barrier && this.stopCycle === cycle)) return;
    const record = carriers.open(instruction);
    record.route = Route.Serial;
    record.allocateCycle = this.stopCycle;
    record.missCyclesBefore = this.stopMissCycles;
    this.gap.explain(record, this.stopCycle);
    const startCycle = Math.max(cycle, this.aloneFromCycle);
    record.startWait = Wait.Serialising;
    record.startDelay = startCycle - this.stopCycle - 1;
    if (this.waits.log.active) this.waits.ranAlone(record, this.aloneFromCycle, this.settledCycle, startCycle);
    this.timer.start(record, startCycle, this.units.latencyOf(OperationClass.System));
  }

  private retireAlone(record: InFlight): void {
    const { retirement, loop } = this;
    const { route, fallThrough } = record.instruction;
    retirement.carryOut(record);
    record.taken = route === Route.Control && record.nextPc !== fallThrough;
    // All else has retired or been dropped, so it answers for every cycle before its own that is yet to be charged.
    this.accounting.retired(record);
    this.gap.restartAfter(this.stopCycle, this.stopMissCycles, Wait.Serialising);
    this.carriers.leave(record, loop.now);
    retirement.finishIfEnded();
    if (loop.finished) return;
    this.enter(loop.now);
    loop.resumeAt((this.resumeCycle = loop.now + 1));
  }

  /** Goes on from the hart's pc and registers, in the cycle after `cycle`. */
  private enter(cycle: number): void {
    this.entered = true;
    this.stopper = undefined;
    this.code.discardIfStale();
    this.logic.restart(this.code.entryOf(this.hart.pc), cycle);
    this.datapath.reload();
  }

  private pauseIfSettled(): void {
    if (!this.carriers.settled) return;
    this.carriers.abandon();
    if (this.memory.drain()) this.loop.pause();
  }

  private restart(cycle: number): void {
    this.entered = false;
    this.accounting.restartAfter(cycle - 1);
    this.retirement.lastCycle = cycle - 1;
    this.gap.restartAfter(cycle - 1, this.accounting.missCycles, Wait.None);
  }

  private cyclesByWait(throughCycle: number): Float64Array {
    const pending = this.stopper === undefined ? this.gap.wait || Wait.Fetch : Wait.Serialising;
    return this.accounting.totals(throughCycle, pending);
  }

  private rejectSchedule(barrier: Op, abandoned: InFlight | undefined): never {
    const { hart } = this;
    throw new TagbusError(
      `The schedule does not follow the program: in cycle ${this.stopCycle} it reached ` +
        describeInstruction(hart, barrier.instruction) +
        (abandoned === undefined ? '' : ` after carrying ${describeInstruction(hart, abandoned.instruction)}`) +
        `, but the next instruction is ${describeInstruction(hart, hart.decode(hart.pc))}.`,
    );
  }

  private unitTable(issueTime: number): Table {
    const rows = this.units.units.map(({ name, operations, freeCycle }) => [name, operations, freeCycle > issueTime]);
    return { name: 'units', title: 'Functional units', columns: ['unit', 'ops taken', 'busy'], rows };
  }

  private describeOldest(): string {
    const { hart } = this;
    const carrier = this.carriers.next();
    const state =
      carrier === undefined
        ? `no op has carried it yet, and issue is held up by: ${WAITS[this.gap.wait || Wait.Fetch].text}`
        : 'its op has issued and not finished';
    return `The oldest instruction is ${describeInstruction(hart, carrier?.instruction ?? hart.decode(hart.pc))}; ${state}`;
  }
}
