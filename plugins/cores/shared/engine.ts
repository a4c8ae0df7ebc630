/**
 * What every timed core has in common: the window and front end, sleeping between busy cycles, retirement in program
 * order, recovery, and instructions that run alone.
 *
 * Even a machine that completes out of order retires in order here. That costs it no cycle: it is how the simulator
 * keeps a precise state for traps, the checker and the trace.
 */
import {
  type Probe,
  type Process,
  type Scheduler,
  type ServicesOf,
  SLEEP,
  type Statistics,
} from '../../../kernel/index.js';
import { type Core, type Handover, PROBES, type StageLabels, type UnitName } from '../../contracts/core.js';
import { FRONT_END, type FrontEnd, type FrontEndShape } from '../../contracts/front-end.js';
import type { InFlight } from '../../contracts/in-flight.js';
import { type Address, BranchKind, OperationClass, Route } from '../../contracts/instruction.js';
import { HART, type Hart } from '../../contracts/isa.js';
import { DATA_PORT, PENDING } from '../../contracts/memory-level.js';
import { MEMORY_ORDER, type MemoryClient, type MemoryOrder } from '../../contracts/memory-order.js';
import { describeAddress } from '../../contracts/program.js';
import { UNITS } from '../../contracts/resources.js';
import type { Table } from '../../contracts/tables.js';
import { CLOCK, isKnown, NEVER, Phase, someday } from '../../contracts/time.js';
import type { TrapRegisters, Traps } from '../../contracts/traps.js';
import type { Slot, ValueFile } from '../../contracts/values.js';
import { byCause, type CycleCause, Wait, WAITS } from '../../contracts/waits.js';
import { type InstructionWindow, WINDOW } from '../../contracts/window.js';
import { CycleAccounting } from './cycle-accounting.js';
import { EngineHandover } from './handover.js';
import { SerialUnit } from './serial-unit.js';
import { TrapUnit } from './trap-unit.js';
import { anyBlocksOnAccess, UnitPool } from './unit-pool.js';
import { byWaitName, WaitLedger } from './wait-ledger.js';

export const engineNeeds = {
  hart: HART,
  window: WINDOW,
  clock: CLOCK,
  probes: PROBES,
  frontEnd: FRONT_END.token,
  memory: MEMORY_ORDER.token,
  dataPort: DATA_PORT,
  units: UNITS,
};

export type EngineServices = ServicesOf<typeof engineNeeds>;

/** How far a machine with no reorder buffer may run ahead of its oldest unfinished instruction. */
export const LOOKAHEAD = 384;

export interface EngineShape extends FrontEndShape {
  readonly firstCycle: number;
  /** The most instructions that the core itself holds. */
  readonly entries: number;
  /** Cycles from the last execute cycle of an instruction that runs alone to its retirement. */
  readonly serialTailCycles: number;
  /** For an engine in which every instruction holds a unit: the number that stands for `unlimited`. */
  readonly unlimitedUnits?: number;
}

/** @onePerMachine */
export abstract class Engine implements Core, MemoryClient {
  abstract readonly stages: StageLabels;
  abstract readonly canReplay: boolean;
  abstract readonly writesEarly: boolean;
  readonly accessHoldsUnit: boolean;
  readonly firstCycle: number;
  finished = false;

  readonly hart: Hart;
  readonly values: ValueFile;
  readonly window: InstructionWindow;
  readonly frontEnd: FrontEnd;
  readonly memory: MemoryOrder;
  readonly scheduler: Scheduler;
  readonly units: UnitPool;
  /** Why each cycle's group of instructions entering the core ended: `None` if it was full, `Fetch` if there were no more. */
  readonly stalls: WaitLedger;

  private readonly process: Process;
  private readonly accounting: CycleAccounting;
  private readonly serial: SerialUnit;
  private readonly pauses: EngineHandover;
  private readonly trapUnit: TrapUnit;
  private readonly retireProbe: Probe<InFlight>;
  private instructionLimit = Infinity;
  private stepping = false;
  private nextCycle = 0;
  /** Since when the instruction at the door of the core has been refused for its present reason. */
  private blockedSince = 0;

  constructor(services: EngineServices, shape: EngineShape, statistics: Statistics) {
    this.firstCycle = shape.firstCycle;
    this.accessHoldsUnit = anyBlocksOnAccess(services.units);
    this.hart = services.hart;
    this.values = services.hart.values;
    this.window = services.window;
    this.frontEnd = services.frontEnd;
    this.memory = services.memory;
    this.scheduler = services.clock.scheduler;
    this.retireProbe = services.probes.probe('retire');
    this.units = new UnitPool(services.units, statistics, shape.unlimitedUnits);
    this.accounting = new CycleAccounting(shape.firstCycle);
    this.stalls = new WaitLedger(shape.firstCycle);
    statistics.group('lostCycles', () =>
      byWaitName(this.cyclesByWait(this.lastCycle).fill(0, Wait.None, Wait.None + 1)),
    );
    statistics.group('dispatchStalls', () => byWaitName(this.stalls.totals(this.lastCycle)));
    this.process = services.clock.process(Phase.Core, (cycle) => this.runCycle(cycle));
    this.serial = new SerialUnit(this.hart, services.dataPort, this.scheduler, shape.serialTailCycles, (record) =>
      this.retireSerial(record),
    );
    this.window.reserve(shape.entries + this.frontEnd.capacity(shape));
    this.frontEnd.attach(shape, () => this.resume());
    this.pauses = new EngineHandover(this, this.process, this.accounting);
    this.trapUnit = new TrapUnit(this);
  }

  /** One cycle of the machine. It sleeps afterwards, unless it calls `runIn` or an event calls `resume`. */
  protected abstract step(cycle: number): void;
  /** What an unfinished instruction in the core is waiting for. */
  protected abstract waitOf(record: InFlight): Wait;
  protected abstract ownTables(): Table[];
  abstract done(access: InFlight, lastCycle: number): void;
  abstract wake(access: InFlight): void;

  /** Takes a squashed instruction out of the core's structures, youngest first. */
  protected discard?(record: InFlight): void;
  /** Called once after the `discard`s of a squash: all from `sequence` on are gone. */
  protected discarded?(sequence: number): void;
  /** An instruction that ran alone has retired, and may have changed any register. */
  protected afterSerial?(record: InFlight, cycle: number): void;

  /** Takes every register from the hart again, with nothing in flight. Only an engine that has this can be sampled. */
  reloadRegisters?(): void;

  get handover(): Handover | undefined {
    return this.reloadRegisters && this.frontEnd.hold && this.frontEnd.warm && this.pauses;
  }

  /** The registers that a handler would read. An engine that has this must ask `faults` before each write. */
  trapRegisters?(): TrapRegisters;

  get traps(): Traps | undefined {
    return this.trapRegisters && this.trapUnit;
  }

  get unitNames(): UnitName[] {
    return this.units.units.map(({ name, group }) => ({ name, group }));
  }

  get lastCycle(): number {
    return this.accounting.lastCycle;
  }

  start(instructionLimit: number): void {
    this.instructionLimit = instructionLimit;
    this.finished = instructionLimit === 0;
    if (!this.finished) this.process.wakeAt(this.firstCycle);
  }

  cycleCauses(throughCycle: number): Record<CycleCause, number> {
    return byCause(this.cyclesByWait(throughCycle));
  }

  protected cyclesByWait(throughCycle: number): Float64Array {
    return this.accounting.totals(throughCycle, this.oldestWait());
  }

  tables(): Table[] {
    return [...this.frontEnd.tables(), ...this.ownTables(), ...this.memory.tables()];
  }

  describeOldest(): string {
    const { window, hart } = this;
    if (window.head === window.tail) return 'The machine is empty, and fetch delivers no instruction';
    const { instruction } = window.at(window.head);
    const where = describeAddress(hart.program, instruction.pc);
    return `The oldest instruction is "${hart.disassemble(instruction)}" at ${where}, held up by: ${WAITS[this.oldestWait()].text}`;
  }

  /** Something has changed: the core steps again at its next opportunity. */
  resume(): void {
    if (this.stepping) this.runIn(this.scheduler.now + 1);
    else this.process.wake();
  }

  replay(load: InFlight): void {
    throw new Error(`The memory unit asked to replay instruction ${load.sequence}, which this core cannot do.`);
  }

  /** Asks for a step in a later cycle. The earliest request of a step wins, and one for `someday` asks for nothing. */
  runIn(cycle: number): void {
    if (cycle < this.nextCycle) this.nextCycle = cycle;
  }

  /** The next instruction cannot enter the core in this cycle. Returns the reason that it was given. */
  refuse(record: InFlight, wait: Wait, cycle: number): Wait {
    if (wait !== record.allocateWait) {
      if (record.earlierDelay === 0) record.earlierWait = record.allocateWait;
      if (record.allocateWait !== Wait.None) record.earlierDelay += cycle - this.blockedSince;
      record.allocateWait = wait;
      this.blockedSince = cycle;
    }
    record.allocateCause = this.rootCause(wait);
    return wait;
  }

  /** Takes the next instruction from the front end. */
  admit(record: InFlight, cycle: number, allocateCycle = cycle): void {
    this.window.allocated++;
    record.allocateCycle = allocateCycle;
    record.missCyclesBefore = this.accounting.missCycles;
    if (record.allocateWait !== Wait.None) record.allocateDelay = cycle - this.blockedSince;
  }

  /** A full buffer is a symptom when its oldest occupant was itself held up. */
  private rootCause(wait: Wait): Wait {
    const full = (wait >= Wait.Station && wait <= Wait.RenameRegister) || wait === Wait.MemoryQueue;
    if (!full || this.window.head === this.window.allocated) return wait;
    const oldest = this.window.at(this.window.head);
    if (oldest.writeDelay > 0) return oldest.writeWait;
    if (oldest.startDelay > oldest.operandDelay) return oldest.startWait;
    return oldest.operandDelay > 0 ? Wait.Operand : wait;
  }

  /** Starts a load or store that the memory unit has agreed to. */
  startAccess(record: InFlight, hitCycles: number): void {
    record.missDelay = PENDING;
    this.memory.access(record, hitCycles);
  }

  /** Evaluates a branch or jump on the operands in the given slots. */
  executeBranch(record: InFlight, source1: Slot, source2: Slot): void {
    const { hart } = this;
    const { instruction } = record;
    if (instruction.branchKind === BranchKind.Conditional) {
      record.taken = hart.isTaken(instruction, source1, source2);
      if (record.taken) record.nextPc = instruction.target;
    } else {
      record.taken = true;
      record.nextPc =
        instruction.branchKind === BranchKind.Direct ? instruction.target : hart.address(instruction, source1);
      if (instruction.destination !== 0) hart.compute(instruction, source1, source2, 0, record.result);
    }
    record.mispredicted = record.nextPc !== record.predictedPc;
  }

  /** Forms the address of a load or store and tells the memory unit. Returns false, with `faulted` set, if memory refuses it. */
  formAddress(record: InFlight, base: Slot): boolean {
    const { memory } = this.hart;
    const { accessBytes } = record.instruction;
    const address = (record.address = this.hart.address(record.instruction, base));
    record.faulted = !(record.route === Route.Load
      ? memory.canLoad(address, accessBytes)
      : memory.canStore(address, accessBytes));
    if (!record.faulted) this.memory.address(record);
    return !record.faulted;
  }

  /** Squashes the wrong path behind a branch. The right one is fetched from `fetchCycle`. */
  recover(branch: InFlight, fetchCycle: number): void {
    this.squash(branch.sequence + 1);
    this.frontEnd.correct(branch, fetchCycle);
  }

  /** The same for a branch on which the machine staked nothing. Fetch ran on only in the model, so it is no misprediction. */
  redirect(branch: InFlight, fetchCycle: number): void {
    branch.predictedPc = branch.nextPc;
    branch.mispredicted = false;
    this.recover(branch, fetchCycle);
  }

  /** Squashes an instruction and all after it, and fetches it again. */
  refetch(record: InFlight, fetchCycle: number, reason: Wait): void {
    this.squash(record.sequence);
    this.frontEnd.restart(record.sequence, record.instruction.pc, fetchCycle, reason, reason === Wait.Serialising);
  }

  /** Whether an injected trap keeps an instruction from writing its result. If so it is marked as `faulted`. */
  faults(record: InFlight): boolean {
    if (record.sequence !== this.trapUnit.target) return false;
    return (record.faulted = true);
  }

  /** The oldest instruction has `faulted`. Unless that was injected, it is run again alone, to raise its trap. */
  takeFault(record: InFlight, cycle: number): void {
    if (record.sequence === this.trapUnit.target) this.trapUnit.take(cycle);
    else this.refetch(record, cycle + 1, Wait.Serialising);
  }

  abandon(pc: Address, fetchCycle: number): void {
    this.squash(this.window.head);
    this.frontEnd.restart(this.window.head, pc, fetchCycle, Wait.Serialising);
    this.resume();
  }

  /**
   * Starts a `Serial` or `End` instruction that is next in the front end, if the machine is empty. Returns what keeps
   * the instructions behind it out.
   */
  startAlone(record: InFlight, allocateCycle: number, startCycle: number): Wait {
    const { window } = this;
    const wait = record.route === Route.End ? Wait.Fetch : Wait.Serialising;
    if (window.head !== record.sequence || !this.memory.drain()) {
      this.refuse(record, wait, this.scheduler.now);
    } else if (record.route === Route.End) {
      this.stepHart(record);
      this.stop();
    } else if (this.faults(record)) {
      this.takeFault(record, this.scheduler.now);
    } else {
      this.admit(record, this.scheduler.now, allocateCycle);
      this.serial.start(record, startCycle, this.units.latencyOf(OperationClass.System));
    }
    return wait;
  }

  /** Whether an instruction is running alone. The core's own stages have nothing to do meanwhile. */
  get runningAlone(): boolean {
    return this.serial.current !== undefined;
  }

  /** Retires the oldest instruction. Returns false if nothing more may retire in this cycle. */
  retire(record: InFlight, cycle: number): boolean {
    const { hart } = this;
    if (record.faulted) {
      this.takeFault(record, cycle);
      return false;
    }
    const { destination } = record.instruction;
    if (destination !== 0) this.values.copy(record.result, destination);
    if (record.route === Route.Control) this.frontEnd.committed(record);
    else if (record.route === Route.Compute) hart.floatFlags |= record.floatFlags;
    else this.memory.commit(record);
    hart.pc = record.nextPc;
    hart.retired++;
    this.leave(record, cycle);
    return !this.finished;
  }

  private runCycle(cycle: number): number {
    if (this.finished || this.pauses.rests()) return SLEEP;
    this.nextCycle = someday(cycle);
    if (!this.runningAlone) {
      const { window, accounting } = this;
      const { allocated } = window;
      accounting.beginCycle(cycle);
      this.stepping = true;
      this.step(cycle);
      this.stepping = false;
      const idle = window.allocated <= allocated && window.head < window.allocated;
      accounting.endCycle(cycle, idle && window.at(window.head).missDelay === PENDING);
    }
    const { resumeCycle } = this.frontEnd;
    if (resumeCycle > cycle) this.runIn(resumeCycle);
    return isKnown(this.nextCycle, cycle) ? this.nextCycle : SLEEP;
  }

  private squash(sequence: number): void {
    const { window } = this;
    // The memory unit goes first, so that nothing the core does next makes it wake a squashed access.
    this.memory.squash(sequence);
    for (let younger = window.allocated - 1; younger >= sequence; younger--) this.discard?.(window.at(younger));
    this.discarded?.(sequence);
  }

  /** Carries out a `Serial` instruction that is the oldest, with memory drained and nothing behind it. */
  retireSerial(record: InFlight): void {
    const cycle = this.scheduler.now;
    record.trapped = !this.stepHart(record);
    record.nextPc = this.hart.pc;
    this.values.copy(record.instruction.destination, record.result);
    this.afterSerial?.(record, cycle);
    this.frontEnd.restart(record.sequence + 1, record.nextPc, cycle + 1, Wait.Serialising);
    this.leave(record, cycle);
    if (record.trapped) this.trapUnit.aim();
    if (this.hart.exit !== undefined) this.stop();
    this.resume();
  }

  /** Returns whether the instruction completed, rather than trapped. */
  private stepHart(record: InFlight): boolean {
    const before = this.hart.retired;
    this.hart.pc = record.instruction.pc;
    this.hart.step();
    return this.hart.retired > before;
  }

  private leave(record: InFlight, cycle: number): void {
    this.window.head++;
    this.accounting.retired(record, cycle);
    if (this.retireProbe.active) this.retireProbe.emit(record);
    if (this.hart.retired >= this.instructionLimit) this.stop();
  }

  private stop(): void {
    this.finished = true;
    this.scheduler.stop();
  }

  private oldestWait(): Wait {
    const { window } = this;
    if (window.head === window.tail) return Wait.Fetch;
    const oldest = window.at(window.head);
    if (this.runningAlone) return Wait.Serialising;
    if (oldest.missDelay === PENDING) return Wait.DataMiss;
    return (oldest.allocateCycle === NEVER ? oldest.allocateWait : this.waitOf(oldest)) || Wait.Fetch;
  }
}
