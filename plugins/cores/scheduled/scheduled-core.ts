/**
 * What the cores that run scheduled code have in common: the code itself, the accounting of cycles,
 * sleeping between busy cycles, and stopping for an instruction that runs alone.
 *
 * A fault needs no recovery code. Issue stops, whatever is older retires, the rest is dropped, and the program's next
 * instruction runs alone on the committed state, where it raises the true exception or reaches its device.
 */
import {
  type Process,
  type Scheduler,
  type ServicesOf,
  SLEEP,
  type Statistics,
  TagbusError,
} from '../../../kernel/index.js';
import { type Core, type Handover, PROBES, type StageLabels, type UnitName } from '../../contracts/core.js';
import type { InFlight } from '../../contracts/in-flight.js';
import { type Instruction, OperationClass, Route } from '../../contracts/instruction.js';
import { HART, type Hart } from '../../contracts/isa.js';
import { DATA_PORT, INSTRUCTION_PORT, PENDING } from '../../contracts/memory-level.js';
import { MEMORY_ORDER, type MemoryClient, type MemoryOrder } from '../../contracts/memory-order.js';
import { describeAddress } from '../../contracts/program.js';
import { UNITS } from '../../contracts/resources.js';
import { type Op, OpKind, WRITTEN_CODE } from '../../contracts/scheduled-code.js';
import type { StaticScheduler, TargetModel } from '../../contracts/static-scheduler.js';
import type { Table } from '../../contracts/tables.js';
import { CLOCK, isKnown, Phase, someday } from '../../contracts/time.js';
import { byCause, type CycleCause, Wait, WAITS } from '../../contracts/waits.js';
import { WINDOW } from '../../contracts/window.js';
import { SerialUnit } from '../shared/serial-unit.js';
import { UnitPool } from '../shared/unit-pool.js';
import { byWaitName, WaitLedger } from '../shared/wait-ledger.js';
import { Admission } from './admission.js';
import { CodePort } from './code-port.js';
import { CodeSpace } from './code-space.js';
import { IssueGap } from './issue-gap.js';
import { OpCounts } from './op-counts.js';
import { OpDatapath, Truth } from './op-datapath.js';
import { Retirement } from './retirement.js';

export const scheduledNeeds = {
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

export type ScheduledServices = ServicesOf<typeof scheduledNeeds>;

/** @onePerMachine */
export abstract class ScheduledCore implements Core, MemoryClient {
  abstract readonly stages: StageLabels;
  readonly firstCycle = 1;
  readonly canReplay = false;
  readonly writesEarly = false;
  readonly accessHoldsUnit = false;
  readonly code: CodeSpace;
  readonly handover: Handover | undefined;
  finished = false;

  protected readonly hart: Hart;
  protected readonly units: UnitPool;
  protected readonly datapath: OpDatapath;
  protected readonly port: CodePort;
  protected readonly counts: OpCounts;
  protected readonly retirement: Retirement;
  protected readonly scheduler: Scheduler;
  protected readonly admission: Admission;
  /** The barrier or the faulting op that has stopped issue. */
  protected stopper: Op | undefined = undefined;

  private readonly memory: MemoryOrder;
  private readonly process: Process;
  private readonly serial: SerialUnit;
  private readonly ledger: WaitLedger;
  private readonly gap = new IssueGap();
  private readonly standsAlone: boolean;
  private readonly loan = { asked: false, granted: false };
  private stepping = false;
  /** Whether it has been told where to fetch, and has the hart's registers. */
  private entered = false;
  private nextCycle = 0;
  private stopCycle = 0;
  private aloneFromCycle = 0;
  /** The last cycle in which a carrier issued. */
  private usefulCycle = 0;

  constructor(
    services: ScheduledServices,
    scheduler: StaticScheduler,
    model: Omit<TargetModel, 'units'>,
    statistics: Statistics,
  ) {
    const { hart, units, written, memory, clock } = services;
    this.hart = hart;
    this.memory = memory;
    this.scheduler = clock.scheduler;
    this.standsAlone = written?.standsAlone ?? false;
    this.units = new UnitPool(units, statistics);
    this.code = new CodeSpace(hart, scheduler, { ...model, units }, written, statistics.scope('code'));
    this.datapath = new OpDatapath(hart);
    this.port = new CodePort(services.instructionPort, () => this.resume());
    this.counts = new OpCounts(this.units, statistics, hart, services.probes.probe('pluginEvent'));
    this.retirement = new Retirement(hart, services.window, memory, services.probes.probe('retire'), this.standsAlone);
    this.admission = new Admission(hart, memory, this.datapath, this.retirement, this.counts, (op, cycle) =>
      this.trap(op, cycle),
    );
    this.ledger = new WaitLedger(this.firstCycle);
    statistics.group('lostCycles', () =>
      byWaitName(this.ledger.totals(this.lastCycle).fill(0, Wait.None, Wait.None + 1)),
    );
    this.process = clock.process(Phase.Core, (cycle) => this.runCycle(cycle));
    this.serial = new SerialUnit(hart, services.dataPort, clock.scheduler, 1, (record) => this.retireAlone(record));
    this.handover = this.standsAlone ? undefined : this.lendHart();
    memory.attach(this);
    // No op issues on a wrong path: a speculative load is one that the schedule asks for.
    memory.branchSafe(Infinity);
  }

  /** The time of the next cycle, on the clock that units are booked by. */
  protected abstract readonly issueTime: number;
  /** One cycle of issue and fetch. Returns why no more ops issued. */
  protected abstract step(cycle: number): Wait;
  /** Empties the core, whose registers are about to be reloaded, and fetches from this op in the cycle after `cycle`. */
  protected abstract restart(index: number, cycle: number): void;
  /** A load's value is in its result slot, or a store has finished. It must set the record's cycles. */
  protected abstract accessEnds(access: InFlight, lastCycle: number): void;
  protected abstract ownTables(): Table[];

  get unitNames(): UnitName[] {
    return this.units.units.map(({ name, group }) => ({ name, group }));
  }

  get lastCycle(): number {
    return this.retirement.lastCycle;
  }

  start(instructionLimit: number): void {
    this.retirement.instructionLimit = instructionLimit;
    this.finished = instructionLimit === 0;
    if (!this.finished) this.process.wakeAt(this.firstCycle);
  }

  cycleCauses(throughCycle: number): Record<CycleCause, number> {
    return byCause(this.ledger.totals(throughCycle));
  }

  tables(): Table[] {
    const rows = this.units.units.map(({ name, operations, freeCycle }) => [
      name,
      operations,
      freeCycle > this.issueTime,
    ]);
    const units = { name: 'units', title: 'Functional units', columns: ['unit', 'ops taken', 'busy'], rows };
    return [...this.ownTables(), units, ...this.memory.tables()];
  }

  describeOldest(): string {
    const carrier = this.retirement.next();
    const state =
      carrier === undefined
        ? `no op has carried it yet, and issue is held up by: ${WAITS[this.gap.wait || Wait.Fetch].text}`
        : 'its op has issued and not finished';
    return `The oldest instruction is ${this.describe(carrier?.instruction ?? this.hart.decode(this.hart.pc))}; ${state}`;
  }

  resume(): void {
    if (this.stepping) this.runIn(this.scheduler.now + 1);
    else this.process.wake();
  }

  wake(): void {
    this.resume();
  }

  replay(load: InFlight): void {
    throw new Error(`The memory unit asked to replay op ${load.sequence}, which this core cannot do.`);
  }

  done(access: InFlight, lastCycle: number): void {
    if (access.route === Route.Load) this.hart.finishLoad(access.instruction, access.result);
    this.accessEnds(access, lastCycle);
    this.resume();
  }

  /** Asks for a step in a later cycle. The earliest request of a step wins, and one for `someday` asks for nothing. */
  protected runIn(cycle: number): void {
    if (cycle < this.nextCycle) this.nextCycle = cycle;
  }

  /** Sleeps until a hazard ends. An event will end one whose cycle is not known. */
  protected until(cycle: number, wait: Wait): Wait {
    this.runIn(cycle);
    return wait;
  }

  protected describe(instruction: Instruction): string {
    return `"${this.hart.disassemble(instruction)}" at ${describeAddress(this.hart.program, instruction.pc)}`;
  }

  /** The record for an instruction whose carrier, not an access, issues in this cycle. */
  protected open(instruction: Instruction, cycle: number): InFlight {
    return this.noteIssue(this.retirement.open(instruction), cycle);
  }

  /** The record of the access that has just been admitted. */
  protected takeAccess(op: Op, cycle: number): InFlight {
    const record = this.admission.takeAccess();
    return op.carries ? this.noteIssue(record, cycle) : record;
  }

  protected startAccess(record: InFlight, hitCycles: number): void {
    record.missDelay = PENDING;
    this.memory.access(record, hitCycles);
  }

  /** Stops issue at a barrier or a fault. An instruction will run alone, starting no sooner than `fromCycle`. */
  protected stopAt(op: Op, cycle: number, fromCycle: number): void {
    this.stopper = op;
    this.stopCycle = cycle;
    this.aloneFromCycle = fromCycle;
    if (op.kind !== OpKind.Barrier || op.instruction.route === Route.End) return;
    this.usefulCycle = cycle;
    this.gap.end(cycle);
  }

  private noteIssue(record: InFlight, cycle: number): InFlight {
    record.allocateCycle = cycle;
    this.gap.explain(record, cycle);
    this.usefulCycle = cycle;
    return record;
  }

  private trap(op: Op, cycle: number): void {
    const { datapath } = this;
    if (this.standsAlone && (datapath.readsInvalid(op) || datapath.guardOf(op) === Truth.Invalid)) {
      throw new TagbusError(
        `In cycle ${cycle}, ${this.describe(op.instruction)} reads a register that a speculative fault left invalid.`,
      );
    }
    this.stopAt(op, cycle, cycle + 1);
  }

  private runCycle(cycle: number): number {
    const { retirement, loan } = this;
    if (this.finished || loan.granted || this.serial.current !== undefined) return SLEEP;
    if (!this.entered) this.enter(cycle - 1);
    this.nextCycle = someday(cycle);
    this.stepping = true;
    // An access that the memory unit already knows of has to start before the core can pause.
    const pausing = loan.asked && this.admission.presented === undefined;
    let wait = this.stopper === undefined && !pausing ? this.step(cycle) : Wait.Serialising;
    if (this.stopper?.instruction.route === Route.End) wait = Wait.Fetch;
    if (this.usefulCycle !== cycle) this.gap.note(wait, cycle);
    this.ledger.charge(this.usefulCycle === cycle ? Wait.None : wait, cycle);
    const held = retirement.held;
    retirement.advance(cycle);
    this.runIn(retirement.held < held ? cycle + 1 : retirement.nextCycle);
    if (retirement.limitReached) this.finish();
    else if (pausing) this.pauseIfSettled();
    else if (this.stopper !== undefined && retirement.settled) this.startAlone(this.stopper, cycle);
    this.stepping = false;
    return !this.finished && isKnown(this.nextCycle, cycle) ? this.nextCycle : SLEEP;
  }

  private startAlone(stopper: Op, cycle: number): void {
    const { hart, retirement } = this;
    const abandoned = retirement.abandon();
    if (this.standsAlone) hart.pc = stopper.instruction.pc;
    if (stopper.kind === OpKind.Barrier && (abandoned !== undefined || hart.pc !== stopper.instruction.pc)) {
      throw new TagbusError(
        `The schedule does not follow the program: in cycle ${this.stopCycle} it reached ` +
          `${this.describe(stopper.instruction)}` +
          (abandoned === undefined ? '' : ` after carrying ${this.describe(abandoned.instruction)}`) +
          `, but the next instruction is ${this.describe(hart.decode(hart.pc))}.`,
      );
    }
    if (!this.memory.drain()) return;
    const instruction = hart.decode(hart.pc);
    if (instruction.route === Route.End) {
      if (this.code.target.exposesLatencies) retirement.lastCycle = Math.max(retirement.lastCycle, this.stopCycle - 1);
      hart.step();
      return this.finish();
    }
    if (this.usefulCycle === cycle) return this.runIn(cycle + 1);
    const record = retirement.open(instruction);
    record.route = Route.Serial;
    record.allocateCycle = this.stopCycle;
    record.missCyclesBefore = this.gap.missCycles;
    const startCycle = Math.max(cycle, this.aloneFromCycle);
    record.startWait = Wait.Serialising;
    record.startDelay = startCycle - this.stopCycle - 1;
    this.serial.start(record, startCycle, this.units.latencyOf(OperationClass.System));
  }

  private retireAlone(record: InFlight): void {
    const { hart, retirement } = this;
    const cycle = this.scheduler.now;
    const before = hart.retired;
    hart.step();
    record.trapped = hart.retired === before;
    record.taken = record.instruction.route === Route.Control && hart.pc !== record.instruction.fallThrough;
    record.nextPc = hart.pc;
    hart.values.copy(record.instruction.destination, record.result);
    retirement.leave(record, cycle);
    if (hart.exit !== undefined || retirement.limitReached) return this.finish();
    this.enter(cycle);
    this.process.wakeAt(cycle + 1);
  }

  /** Goes on from the hart's pc and registers, in the cycle after `cycle`. */
  private enter(cycle: number): void {
    this.entered = true;
    this.stopper = undefined;
    this.code.discardIfStale();
    this.restart(this.code.entryOf(this.hart.pc), cycle);
    this.datapath.reload();
  }

  /** There is no predictor to warm, and the instruction cache is warmed at addresses that ops do not have. */
  private lendHart(): Handover {
    const { loan } = this;
    return {
      get paused() {
        return loan.granted;
      },
      pause: () => {
        loan.asked = true;
        if (this.entered) this.resume();
        else loan.granted = true;
      },
      warm: () => undefined,
      resume: (cycle) => {
        loan.asked = loan.granted = this.entered = false;
        this.usefulCycle = this.retirement.lastCycle = cycle - 1;
        this.gap.end(cycle);
        this.process.wakeAt(cycle);
      },
    };
  }

  private pauseIfSettled(): void {
    if (!this.retirement.settled) return;
    this.retirement.abandon();
    this.loan.granted = this.memory.drain();
    if (this.loan.granted) this.scheduler.stop();
  }

  private finish(): void {
    this.finished = true;
    this.scheduler.stop();
  }
}
