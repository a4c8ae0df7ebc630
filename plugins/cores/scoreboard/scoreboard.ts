/**
 * The scoreboard (Thornton, Parallel Operation in the Control Data 6600, 1964). An instruction holds a unit from issue
 * to write, and passes four steps:
 *
 * - issue, in order, when a unit is free and no active instruction has its destination (WAW);
 * - read, when all its operands are in the registers (RAW);
 * - execute;
 * - write, when every older instruction that needs the old value has read it (WAR).
 *
 * Writes are chosen first in a cycle, so that they see the state at its start.
 */
import { countOf } from '../../../kernel/index.js';
import {
  Before,
  counts,
  defineCore,
  type InFlight,
  isAccess,
  NEVER,
  OperationClass,
  REGISTER_COUNT,
  type Resource,
  Route,
  runsAlone,
  someday,
  sourceOf,
  type StageLabels,
  type Table,
  Wait,
} from '../../contracts/index.js';
import {
  CORE_NEEDS,
  type CoreCapabilities,
  type CoreLogic,
  CoreParts,
  freePlacement,
  labelStages,
  LOOKAHEAD,
  type Placement,
  RegisterFile,
} from '../../parts/index.js';
import { ScoreboardExplainer } from './explainer.js';
import { InstructionStack } from './instruction-stack.js';
import { parameters, type ScoreboardOptions } from './parameters.js';
import { Step, UnitStatus } from './status.js';
import { scoreboardTables } from './tables.js';

export const scoreboard = defineCore({
  name: 'scoreboard',
  summary: 'The scoreboard of the CDC 6600 and the textbooks: out of order, with no renaming or speculation',
  parameters,
  width: { parameter: 'issueWidth', proportional: ['readPorts', 'writePorts'], holdsUnits: true },
  needs: CORE_NEEDS,
  create(options, services, { statistics }) {
    const { firstCycle, frontEnd: depth, issueWidth: width } = options;
    const parts = new CoreParts(services, { firstCycle, depth, width, unlimitedUnits: MANY_UNITS }, statistics);
    return parts.assemble(new Scoreboard(options, parts));
  },
});

const BASE = 0b001;
const DATA = 0b010;
const ALL_OPERANDS = 0b111;

/** Every instruction holds a unit of its own, so "unlimited" has to be a number. */
const MANY_UNITS = 32;

/** @onePerMachine */
export class Scoreboard implements CoreLogic {
  readonly stages: StageLabels;
  readonly capabilities: CoreCapabilities;
  readonly explainer: ScoreboardExplainer;

  private readonly file: RegisterFile;
  /** The busy units' rows, oldest first, in the first `activeCount` places. */
  private readonly active: UnitStatus[];
  private activeCount = 0;
  /** By register: the youngest instruction that has yet to write it. */
  private readonly producers = new Array<InFlight | undefined>(REGISTER_COUNT).fill(undefined);

  private readonly rows: readonly UnitStatus[];
  /** By register: how many read flags name it, and the cycle of its last write. */
  private readonly readers = new Int32Array(REGISTER_COUNT);
  private readonly lastWrite = counts(REGISTER_COUNT, NEVER);
  private readonly stack: InstructionStack;
  /** Cycles from a write to the read of its value. */
  private readonly readDelay: number;
  private readonly separatesAddresses: boolean;
  private readonly readPorts: number;
  private readonly writePorts: number;
  private portsLeft = 0;
  /** Whether a branch in the core has yet to resolve. Nothing enters behind it. */
  private awaitsBranch = false;

  constructor(
    private readonly options: ScoreboardOptions,
    private readonly parts: CoreParts,
  ) {
    const depth = options.frontEnd;
    this.file = new RegisterFile(parts.hart.values, parts.traps);
    this.capabilities = { pauses: true, writesEarly: options.storeWrite === 'execute', trapRegisters: this.file };
    this.rows = parts.window.records.map((record) => new UnitStatus(record));
    this.active = [...this.rows];
    this.explainer = new ScoreboardExplainer(parts, this.active);
    this.stack = new InstructionStack(4 * options.instructionStack, options.outOfStackCycles, parts.hart.pc);
    this.readDelay = options.forwarding ? 0 : options.stepCycles;
    this.separatesAddresses = options.addressStage === 'separate';
    this.readPorts = countOf(options.readPorts);
    this.writePorts = countOf(options.writePorts);
    this.stages = labelStages(
      {
        fetch: depth > 0 && 'fetch',
        decode: depth > 1 && 'decode',
        allocate: 'issue',
        read: 'read',
        start: 'execute',
        end: 'execute',
        memory: this.separatesAddresses && 'memory',
        write: 'write',
      },
      options.labels,
    );
  }

  step(cycle: number): void {
    const { intake } = this.parts;
    this.writeResults(cycle);
    intake.advance(cycle);
    intake.stalls.charge(this.issueGroup(cycle), cycle);
    intake.refill(cycle);
    this.readOperands(cycle);
    this.parts.retirement.retireWritten(cycle);
  }

  private issueGroup(cycle: number): Wait {
    const { options } = this;
    for (let count = 0; count < options.issueWidth; count++) {
      const record = this.parts.intake.next;
      if (record === undefined) return this.awaitsBranch ? Wait.Branch : Wait.Fetch;
      if (this.awaitsBranch) return this.parts.intake.refuse(record, Wait.Branch, cycle);
      if (runsAlone(record.route)) {
        return this.parts.serial.start(record, cycle, cycle + 2 * options.stepCycles);
      }
      const wait = this.tryIssue(record, cycle);
      if (wait !== Wait.None) return this.parts.intake.refuse(record, wait, cycle);
      this.parts.loop.runIn(cycle + 1);
    }
    return Wait.None;
  }

  private tryIssue(record: InFlight, cycle: number): Wait {
    const { operationClass, destination } = record.instruction;
    const accesses = isAccess(record.route);
    const placement = freePlacement(this.parts.units.placements[operationClass], cycle);
    if (placement === undefined) return Wait.Unit;
    let addressUnit: Placement | undefined;
    if (accesses && this.separatesAddresses) {
      addressUnit = freePlacement(this.parts.units.placements[OperationClass.AddressGeneration], cycle);
      if (addressUnit === undefined) return Wait.Unit;
    }
    const claimed = this.producers[destination] !== undefined || this.lastWrite[destination] === cycle;
    if (claimed && this.options.wawCheck === 'issue') return Wait.WriteAfterWrite;
    if (this.parts.window.allocated - this.parts.window.head >= LOOKAHEAD) return Wait.ReorderBuffer;
    if (accesses && !this.parts.memory.canAllocate(record)) return Wait.MemoryQueue;

    const row = (this.active[this.activeCount++] = this.rows[record.slot]);
    this.parts.intake.admit(record, cycle);
    row.step = Step.Read;
    row.placement = this.take(record, placement, cycle);
    row.addressUnit = addressUnit && this.take(record, addressUnit, cycle);
    row.unhinderedCycle = row.dueCycle = row.dataCycle = cycle + this.options.stepCycles;
    row.dataGiven = false;
    record.unit = placement.unit.index;
    this.lookUpSources(row);
    // The destination is claimed last, because it may also be a source.
    row.olderWriter = this.producers[destination];
    if (destination !== 0) this.producers[destination] = record;
    if (accesses) this.parts.memory.allocate(record);
    this.awaitsBranch = record.route === Route.Control;
    return Wait.None;
  }

  private lookUpSources(row: UnitStatus): void {
    row.awaited = row.readFlags = 0;
    for (let operand = 0; operand < 3; operand++) {
      const register = sourceOf(row.record, operand);
      const producer = (row.producers[operand] = this.producers[register]);
      if (producer !== undefined) row.awaited |= 1 << operand;
      else if (register !== 0) this.setReadFlag(row, operand, register);
    }
  }

  private setReadFlag(row: UnitStatus, operand: number, register: number): void {
    row.readFlags |= 1 << operand;
    this.readers[register]++;
  }

  private readOperands(cycle: number): void {
    this.portsLeft = this.readPorts;
    for (let index = 0; index < this.activeCount; index++) {
      const row = this.active[index];
      if (row.step === Step.Read) {
        const operands = row.addressUnit === undefined ? ALL_OPERANDS : BASE;
        if ((row.awaited & operands) !== 0) continue;
        if (row.dueCycle <= cycle && this.tryRead(row, operands, cycle)) this.execute(row, cycle);
      }
      if (row.step === Step.Address && row.dueCycle <= cycle) this.finishAddress(row, cycle);
      if (row.step === Step.Access && row.dueCycle <= cycle) this.tryAccess(row, cycle);
      if (row.dueCycle > cycle) this.parts.loop.runIn(row.dueCycle);
    }
  }

  /** Copies operands out of the register file, if there are ports enough. */
  private tryRead(row: UnitStatus, operands: number, cycle: number): boolean {
    const { record } = row;
    const flags = row.readFlags & operands;
    const ports = (flags & 1) + ((flags >> 1) & 1) + (flags >> 2);
    this.parts.loop.runIn(cycle + 1);
    if (ports > this.portsLeft) {
      record.startWait = Wait.RegisterPort;
      if (this.parts.waits.active) this.explainer.lackedPorts(row, cycle);
      return false;
    }
    this.portsLeft -= ports;
    if (this.parts.waits.active) this.explainer.read(row, operands, ports, cycle);
    row.readFlags &= ~operands;
    for (let operand = 0; operand < 3; operand++) {
      if ((operands & (1 << operand)) === 0) continue;
      this.parts.hart.values.copy(this.file.first + sourceOf(record, operand), record.operands + operand);
      if (flags & (1 << operand)) this.readers[sourceOf(record, operand)]--;
    }
    return true;
  }

  private execute(row: UnitStatus, cycle: number): void {
    const { record } = row;
    const { operands } = record;
    record.readCycle = cycle;
    record.operandDelay = row.dueCycle - row.unhinderedCycle;
    record.startDelay = cycle - row.dueCycle;
    row.dueCycle = record.startCycle = cycle + this.options.stepCycles;
    if (row.addressUnit !== undefined) {
      row.step = Step.Address;
      row.dueCycle += row.addressUnit.latency;
    } else if (isAccess(record.route)) {
      row.step = this.parts.execution.formAddress(record, operands) ? Step.Access : Step.Faulted;
    } else {
      let latency = row.placement?.latency ?? 1;
      if (record.route === Route.Compute) {
        this.parts.execution.compute(record, operands, operands + 1, operands + 2);
      } else {
        this.parts.execution.branch(record, operands, operands + 1);
        latency += this.stack.extraCycles(record);
      }
      this.finishAt(row, record.startCycle + latency - 1);
    }
  }

  private finishAddress(row: UnitStatus, cycle: number): void {
    this.release(row.addressUnit, cycle + 1);
    this.parts.loop.runIn(cycle + 1);
    row.addressUnit = undefined;
    row.step = this.parts.execution.formAddress(row.record, row.record.operands) ? Step.Access : Step.Faulted;
  }

  private tryAccess(row: UnitStatus, cycle: number): void {
    const { record } = row;
    const { waits } = this.parts;
    if (record.route === Route.Store && !row.dataGiven) {
      if (this.separatesAddresses) {
        if ((row.awaited & DATA) !== 0) return;
        if (waits.active) waits.awaitedOperands(record, Before.Memory, DATA, row.dueCycle, row.dataCycle);
        record.operandDelay += Math.max(0, row.dataCycle - row.dueCycle);
        row.dueCycle = Math.max(row.dueCycle, row.dataCycle);
        if (row.dueCycle > cycle || !this.tryRead(row, DATA, cycle)) return;
      }
      row.dataGiven = true;
      this.parts.memory.storeData(record);
    }
    if (!this.parts.memory.mayAccess(record)) {
      record.startWait = Wait.MemoryOrder;
      if (waits.active)
        waits.hold(record, this.separatesAddresses ? Before.Memory : Before.Start, Wait.MemoryOrder, cycle);
      return;
    }
    if (waits.active) waits.release(record, cycle);
    record.startDelay += cycle - row.dueCycle;
    if (this.separatesAddresses) record.memoryCycle = cycle;
    else record.startCycle = cycle;
    row.step = Step.Execute;
    row.dueCycle = someday(cycle);
    this.parts.execution.startAccess(record, row.placement?.latency ?? 1);
  }

  accessEnds(access: InFlight, lastCycle: number): void {
    this.finishAt(this.rows[access.slot], lastCycle);
  }

  private finishAt(row: UnitStatus, endCycle: number): void {
    row.step = Step.Execute;
    row.record.endCycle = endCycle;
    row.dueCycle = endCycle + 1;
  }

  private writeResults(cycle: number): void {
    const { active } = this;
    let branch: InFlight | undefined;
    let kept = 0;
    this.portsLeft = this.writePorts;
    for (let index = 0; index < this.activeCount; index++) {
      const row = active[index];
      if (row.step === Step.Execute && row.dueCycle <= cycle) {
        const wait = this.obstacleToWrite(row, cycle);
        if (wait === Wait.None) {
          this.write(row, index, cycle);
          if (row.record.route === Route.Control) branch = row.record;
          continue;
        }
        row.record.writeWait = wait;
        if (this.parts.waits.active) this.explainer.refusedToWrite(row.record, wait, kept, cycle);
      }
      active[kept++] = row;
    }
    this.activeCount = kept;
    if (branch === undefined) return;
    // With no stage before issue nothing is fetched ahead, so no guess is acted on and none can be wrong.
    if (branch.mispredicted && this.options.frontEnd === 0) this.parts.recovery.redirect(branch, cycle);
    this.awaitsBranch = false;
    this.parts.recovery.resolve(branch, cycle);
  }

  private obstacleToWrite(row: UnitStatus, cycle: number): Wait {
    const { destination } = row.record.instruction;
    if (destination === 0) return Wait.None;
    if (row.olderWriter !== undefined || this.lastWrite[destination] === cycle) return Wait.WriteAfterWrite;
    if (this.hasUnreadOperand(destination)) return Wait.WriteAfterRead;
    return this.portsLeft === 0 ? Wait.Bus : Wait.None;
  }

  /** Only a set read flag counts. A younger consumer names the register too, but is waiting for this very write. */
  protected hasUnreadOperand(register: number): boolean {
    return this.readers[register] > 0;
  }

  private write(row: UnitStatus, index: number, cycle: number): void {
    const { record } = row;
    const { destination } = record.instruction;
    record.writeCycle = cycle;
    record.writeDelay = cycle - row.dueCycle;
    if (this.parts.waits.active) this.explainer.wrote(record, cycle);
    this.release(row.placement, cycle + 1);
    this.parts.loop.runIn(cycle + 1);
    this.file.write(record);
    if (destination === 0) return;
    this.portsLeft--;
    this.lastWrite[destination] = cycle;
    if (this.producers[destination] === record) this.producers[destination] = undefined;
    for (let younger = index + 1; younger < this.activeCount; younger++)
      this.announce(record, this.active[younger], cycle);
  }

  /** Turns each Q that names the producer into a read flag. */
  private announce(producer: InFlight, row: UnitStatus, cycle: number): void {
    if (row.olderWriter === producer) row.olderWriter = undefined;
    for (let operand = 0; operand < 3 && row.awaited !== 0; operand++) {
      if (row.producers[operand] !== producer) continue;
      row.producers[operand] = undefined;
      row.awaited &= ~(1 << operand);
      if (this.parts.waits.active) this.parts.waits.arrived(row.record, operand, cycle + this.readDelay);
      this.setReadFlag(row, operand, producer.instruction.destination);
      if (operand === 1 && this.separatesAddresses && row.record.route === Route.Store)
        row.dataCycle = cycle + this.readDelay;
      else row.dueCycle = Math.max(row.dueCycle, cycle + this.readDelay);
    }
  }

  private take(record: InFlight, placement: Placement, cycle: number): Placement {
    if (this.parts.waits.active) this.parts.waits.uses(record, placement.unit);
    placement.unit.freeCycle = someday(cycle);
    placement.unit.operations++;
    return placement;
  }

  private release(placement: Placement | undefined, freeCycle: number): void {
    if (placement !== undefined) placement.unit.freeCycle = freeCycle;
  }

  /** Only a trap ever has anything to undo, and then all that is in flight goes with it. */
  discarded(sequence: number): void {
    if (sequence === this.parts.window.allocated) return;
    this.awaitsBranch = false;
    this.file.reload();
    for (const unit of this.parts.units.units) unit.freeCycle = 0;
    this.activeCount = 0;
    this.producers.fill(undefined);
    this.readers.fill(0);
  }

  reloadRegisters(): void {
    this.file.reload();
  }

  ranAlone(record: InFlight): void {
    record.readCycle = record.startCycle - this.options.stepCycles;
  }

  waitOf(record: InFlight): Wait {
    const row = this.rows[record.slot];
    if (row.awaited !== 0) return Wait.Operand;
    return (row.step === Step.Execute ? record.writeWait : record.startWait) || Wait.Unit;
  }

  resources(): Resource[] {
    const usedBy = ({ instruction, writeCycle, route }: InFlight): number =>
      instruction.destination === 0 || writeCycle === NEVER || runsAlone(route) ? 0 : 1;
    return [{ kind: 'buses', name: 'writePorts', count: this.writePorts, usedBy }];
  }

  tables(cycle: number): Table[] {
    const { hart, units, frontEnd } = this.parts;
    const active = this.active.slice(0, this.activeCount);
    const view = { hart, units: units.units, active, producers: this.producers, file: this.file.first };
    return [...frontEnd.tables(), ...scoreboardTables(view, cycle)];
  }
}
