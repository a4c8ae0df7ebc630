/**
 * The IBM System/360 Model 91 (Anderson, Sparacio and Tomasulo, The IBM System/360 Model 91: Machine Philosophy and
 * Instruction-Handling, 1967). This file is its instruction unit, which decodes one operation a cycle, forms addresses,
 * starts operand fetches and decides branches. It feeds a serial fixed-point unit and the floating-point unit that
 * Tomasulo's algorithm was invented for. Only floating point has tags, and there is no reorder buffer.
 *
 * Behind an undecided branch the unit is in conditional mode: it goes on decoding and fetching operands, but those
 * operations wait at the heads of their queues. That is prefetching, not speculative execution.
 */
import { type Counter, type Statistics } from '../../../../kernel/index.js';
import {
  defineCore,
  type Hold,
  type InFlight,
  isAccess,
  NEVER,
  OperationClass,
  REGISTER_COUNT,
  REGISTER_JUMP,
  type Resource,
  Route,
  runsAlone,
  type Slot,
  type StageLabels,
  type Table,
  Wait,
} from '../../../contracts/index.js';
import {
  CORE_NEEDS,
  type CoreCapabilities,
  type CoreLogic,
  CoreParts,
  labelStages,
  LOOKAHEAD,
  type RefusalExplainer,
  Ring,
} from '../../../parts/index.js';
import { isIndexBranch, isStorageOperand } from '../idioms.js';
import { isFloat } from '../integer-operands.js';
import { IntegerUnit, waitOf } from '../integer-unit.js';
import { ConditionalMode } from './conditional-mode.js';
import { Model91Explainer } from './explainer.js';
import { FloatingPointUnit } from './floating-point-unit.js';
import { InstructionBuffers } from './instruction-buffers.js';
import { type Model91Options, parameters } from './parameters.js';
import { StorageUnit } from './storage-unit.js';
import { model91Tables } from './tables.js';

export const model91 = defineCore({
  name: 'model91',
  summary:
    "The original Tomasulo machine: an instruction unit with loop and conditional modes, feeding two units' queues",
  parameters,
  width: 1,
  needs: CORE_NEEDS,
  create(options, services, { statistics }) {
    // The front end shows two instructions, since a pair may be one operation.
    const parts = new CoreParts(services, { firstCycle: options.firstCycle, depth: 0, width: 2 }, statistics);
    return parts.assemble(new Model91(options, parts, statistics));
  },
});

/** Cycles from decoding to execution in the fixed-point unit. */
const TO_FIXED_POINT = 2;
/** Cycles from a store's leaving its data buffer until that can be assigned again. */
const STORE_BUFFER_RECOVERY = 2;

/** @onePerMachine */
class Model91 implements CoreLogic, RefusalExplainer {
  readonly stages: StageLabels;
  readonly capabilities: CoreCapabilities;
  readonly waitOf = waitOf;
  readonly explainer: RefusalExplainer = this;
  readonly floats: FloatingPointUnit;
  readonly fixedPoint: Ring<InFlight>;
  readonly buffers: InstructionBuffers;
  readonly conditional = new ConditionalMode();

  private readonly integers: IntegerUnit;
  private readonly storage: StorageUnit;
  private readonly holds: Model91Explainer;
  /** A branch holds the instruction unit until this cycle. */
  private decodeFrom = 0;
  private fixedPointFrom = 0;
  /** An access has faulted, and nothing is decoded until it has been dealt with. */
  private halted = false;
  private readonly counts: Record<'conditional' | 'cancelled' | 'inLoopMode', Counter>;

  constructor(
    readonly options: Model91Options,
    private readonly parts: CoreParts,
    statistics: Statistics,
  ) {
    // Work behind an undecided branch waits before it can change anything, so no access is speculative.
    this.capabilities = {
      pauses: true,
      writesEarly: true,
      trapRegisters: { restores: false, save: (to) => this.saveRegisters(to) },
    };
    this.integers = new IntegerUnit(parts);
    this.storage = new StorageUnit(parts);
    this.holds = new Model91Explainer(parts, this.integers);
    this.floats = new FloatingPointUnit(
      options,
      parts,
      this.integers,
      this.storage,
      this.conditional,
      this.holds,
      statistics,
    );
    this.fixedPoint = new Ring(options.fixedPointBuffers, parts.window.records[0]);
    this.buffers = new InstructionBuffers(options, statistics.counter('loopModeEntries'));
    this.counts = {
      conditional: statistics.counter('conditionalInstructions'),
      cancelled: statistics.counter('cancelledInstructions'),
      inLoopMode: statistics.counter('loopModeInstructions'),
    };
    this.stages = labelStages(
      { allocate: 'decode', read: 'FLOS', start: 'execute', end: 'execute', write: 'result' },
      options.labels,
    );
  }

  step(cycle: number): void {
    const { intake } = this.parts;
    this.decide(cycle);
    this.floats.step(cycle);
    this.runFixedPoint(cycle);
    intake.advance(cycle);
    intake.stalls.charge(this.decodeOperation(cycle), cycle);
    intake.refill(cycle);
    this.storage.step(cycle);
    this.retireFinished(cycle);
  }

  private decodeOperation(cycle: number): Wait {
    const { window, frontEnd } = this.parts;
    const { options } = this;
    if (window.allocated >= frontEnd.delivered)
      return this.parts.loop.reached(this.decodeFrom, cycle) ? Wait.Fetch : Wait.Branch;
    const record = window.at(window.allocated);
    if (this.halted) return this.parts.intake.refuse(record, Wait.Serialising, cycle);
    if (!this.parts.loop.reached(this.decodeFrom, cycle)) return this.parts.intake.refuse(record, Wait.Branch, cycle);
    if (runsAlone(record.route)) return this.parts.serial.start(record, cycle, cycle + TO_FIXED_POINT);

    const next = window.allocated + 1 < frontEnd.delivered ? window.at(window.allocated + 1) : undefined;
    const ordinaryNext =
      next !== undefined && !runsAlone(next.route) && record.predictedPc === record.instruction.fallThrough;
    const indexes = ordinaryNext && options.fuseIndexBranch && isIndexBranch(record.instruction, next.instruction);
    const fuses = ordinaryNext && options.fuseLoadOp && isStorageOperand(record.instruction, next.instruction);
    this.integers.lookUp(record);
    const wait = this.obstacleTo(record, indexes, cycle);
    if (wait !== Wait.None) return this.parts.intake.refuse(record, wait, cycle);
    this.decode(record, indexes, fuses, cycle);
    if ((indexes || fuses) && !this.halted) {
      this.integers.lookUp(next);
      this.decode(next, false, false, cycle);
    }
    return Wait.None;
  }

  private obstacleTo(record: InFlight, indexes: boolean, cycle: number): Wait {
    const { window } = this.parts;
    const { floats } = this;
    const { instruction, route } = record;
    const runsHere = indexes || route === Route.Control || formsConstant(record);
    if (this.conditional.branch !== undefined && (runsHere || !this.options.conditionalMode)) return Wait.Branch;
    if (window.allocated - window.head >= LOOKAHEAD - 1) return Wait.ReorderBuffer;
    // The address interlock: a register that this unit itself reads must have no writer outstanding.
    const readsHere =
      indexes || isAccess(route) || isFloat(instruction.destination) || (instruction.branchKind & REGISTER_JUMP) !== 0;
    if (readsHere && !this.parts.loop.reached(this.integers.readyCycle(record, 0), cycle)) return Wait.Operand;
    if (runsHere) return Wait.None;
    if (isFloatingPoint(record) ? floats.stack.isFull : this.fixedPoint.isFull) return Wait.Station;
    if (route === Route.Compute) return Wait.None;
    const places = route === Route.Load ? floats.loadBuffers : floats.storeBuffers;
    if ((isFloatingPoint(record) && places.find(cycle) < 0) || !this.parts.memory.canAllocate(record)) {
      // A buffer that has been released becomes free within this time.
      for (let place = 0; place < places.freeCycles.length; place++)
        this.parts.loop.reached(places.freeCycles[place], cycle);
      return Wait.MemoryQueue;
    }
    if (this.buffers.portIsFree(cycle)) return Wait.None;
    this.parts.loop.runIn(cycle + 1);
    return Wait.Fetch;
  }

  explainRefusal(record: InFlight, hold: Hold, cycle: number): void {
    const { floats, holds } = this;
    const isFloating = isFloatingPoint(record);
    const places = record.route === Route.Load ? floats.loadBuffers : floats.storeBuffers;
    if (hold.wait === Wait.Operand) hold.addOperand(record, 0);
    else if (hold.wait === Wait.Station)
      holds.queueFull(hold, isFloating, isFloating ? floats.stack.oldest?.record : this.fixedPoint.oldest);
    else if (hold.wait === Wait.MemoryQueue && isFloating && places.find(cycle) < 0) holds.placesFull(hold, places);
  }

  private decode(record: InFlight, indexes: boolean, fused: boolean, cycle: number): void {
    const { integers, buffers } = this;
    this.integers.dispatch(record, cycle);
    buffers.consume(record.instruction.pc, cycle);
    if (this.conditional.branch !== undefined) this.counts.conditional.value++;
    if (buffers.closingBranch !== undefined) this.counts.inLoopMode.value++;
    if (record.route === Route.Control) return this.enterBranch(record, cycle);
    if (indexes || formsConstant(record)) {
      this.integers.execute(record, cycle, 1);
      // The unit's own adder is bypassed to its branch.
      if (indexes) integers.setReady(record, cycle);
      return;
    }
    if (isAccess(record.route)) {
      buffers.takePort(cycle);
      this.halted = !this.parts.execution.formAddress(record, integers.sourceOf(record, 0));
      if (this.halted) return;
      if (record.route === Route.Load) this.storage.load(record);
    } else if (isFloat(record.instruction.destination) && !isFloat(record.instruction.source1)) {
      this.parts.hart.values.copy(integers.sourceOf(record, 0), record.operands);
    }
    if (isFloatingPoint(record)) this.floats.accept(record, fused, cycle);
    else this.fixedPoint.push(record);
  }

  private enterBranch(branch: InFlight, cycle: number): void {
    this.conditional.branch = branch;
    this.decide(cycle);
    if (this.conditional.branch === undefined) return;
    // The guess is not taken, except for the branch that closes the loop being held.
    const closes = branch.instruction === this.buffers.closingBranch;
    this.decodeFrom = cycle + (closes ? this.options.loopCycles : this.options.untakenCycles);
    if (closes && branch.predictedPc !== branch.instruction.target)
      this.parts.frontEnd.override(branch, branch.instruction.target, cycle + 1);
  }

  /** A branch is decided when its operands have no writer outstanding, which stands for a valid condition code. */
  private decide(cycle: number): void {
    const branch = this.conditional.branch;
    if (branch === undefined) return;
    if (!this.parts.loop.reached(this.integers.bothReadyCycle(branch), cycle)) {
      branch.startWait = Wait.Operand;
      if (this.parts.waits.active) this.holds.undecided(branch, cycle);
      return;
    }
    if (this.parts.waits.active) this.holds.decided(branch, cycle);
    const guessed = cycle > branch.allocateCycle;
    this.conditional.branch = undefined;
    this.integers.execute(branch, cycle, 1);
    branch.startDelay = cycle - branch.allocateCycle;
    const holdCycles = this.buffers.resolve(branch.instruction, branch.taken, branch.nextPc);
    if (branch.mispredicted || !guessed) this.decodeFrom = cycle + holdCycles;
    if (branch.mispredicted) {
      if (guessed) this.parts.recovery.recover(branch, this.decodeFrom);
      else this.parts.recovery.redirect(branch, this.decodeFrom);
    }
    this.parts.frontEnd.resolved(branch);
  }

  private runFixedPoint(cycle: number): void {
    const record = this.fixedPoint.oldest;
    if (record === undefined) return;
    const earliest = record.allocateCycle + TO_FIXED_POINT;
    if (this.conditional.holds(record) || !this.parts.loop.reached(Math.max(earliest, this.fixedPointFrom), cycle))
      return;
    if (record.route === Route.Load) {
      if (record.endCycle === NEVER || !this.parts.loop.reached(record.endCycle + 1, cycle)) return;
      if (this.parts.waits.active)
        this.holds.leftFixedPoint(record, Math.max(earliest, record.endCycle + 1), this.fixedPointFrom, cycle);
      record.writeCycle = cycle;
      this.integers.setReady(record, cycle + 1);
    } else {
      const ready = this.integers.bothReadyCycle(record);
      if (!this.parts.loop.reached(ready, cycle)) return;
      record.operandDelay = Math.max(0, ready - earliest);
      record.startDelay = cycle - earliest - record.operandDelay;
      record.startWait = Wait.Issue;
      if (this.parts.waits.active) this.holds.leftFixedPoint(record, earliest, this.fixedPointFrom, cycle);
      if (record.route === Route.Store) {
        this.parts.hart.values.copy(this.integers.sourceOf(record, 1), record.operands + 1);
        record.writeCycle = cycle;
        this.storage.store(record);
      } else {
        const { unit, latency } = this.parts.units.placements[record.instruction.operationClass][0];
        unit.operations++;
        record.unit = unit.index;
        this.integers.execute(record, cycle, latency);
        this.fixedPointFrom = cycle + latency;
      }
    }
    this.fixedPoint.shift();
    this.parts.loop.runIn(cycle + 1);
  }

  accessEnds(access: InFlight, lastCycle: number): void {
    access.endCycle = lastCycle;
    access.startCycle = Math.min(access.startCycle, lastCycle);
    if (access.instruction.operationClass === OperationClass.FloatLoad) this.floats.loaded(access, lastCycle + 1);
    if (access.instruction.operationClass === OperationClass.FloatStore) {
      this.floats.operations[access.slot].release(access.startCycle + STORE_BUFFER_RECOVERY);
    }
  }

  private retireFinished(cycle: number): void {
    const { retirement, traps } = this.parts;
    for (let record = retirement.oldest; record !== undefined; record = retirement.oldest) {
      if (!record.faulted && !this.isOver(record, cycle)) return;
      traps.faults(record);
      if (!retirement.retire(record, cycle)) return;
    }
  }

  private isOver({ writeCycle, endCycle }: InFlight, cycle: number): boolean {
    return writeCycle !== NEVER && endCycle !== NEVER && this.parts.loop.reached(Math.max(writeCycle, endCycle), cycle);
  }

  discard(record: InFlight): void {
    this.counts.cancelled.value++;
    this.integers.remove(record);
    this.fixedPoint.withdraw(record);
    this.floats.cancel(record, this.parts.loop.now);
    if (this.conditional.branch === record) this.conditional.branch = undefined;
    // An access that has faulted is the youngest, so it goes with any squash.
    this.halted = false;
  }

  discarded(sequence: number): void {
    this.storage.dropFrom(sequence);
    if (sequence === this.parts.window.head) this.floats.reload();
  }

  /** Whatever has been written stays written, however young: the machine's interrupts are imprecise. */
  private saveRegisters(to: Slot): void {
    const { window } = this.parts;
    const { values } = this.parts.hart;
    for (let register = 0; register < REGISTER_COUNT; register++)
      values.copy(isFloat(register) ? this.floats.file + register : register, to + register);
    for (let sequence = window.head + 1; sequence < window.allocated; sequence++) {
      const { instruction, writeCycle, result } = window.at(sequence);
      const written = writeCycle !== NEVER && writeCycle <= this.parts.loop.now;
      if (written && instruction.destination !== 0 && !isFloat(instruction.destination))
        values.copy(result, to + instruction.destination);
    }
  }

  reloadRegisters(): void {
    this.floats.reload();
  }

  resources(): Resource[] {
    return this.floats.resources();
  }

  tables(): Table[] {
    return [...this.parts.frontEnd.tables(), ...model91Tables(this.parts.hart, this)];
  }
}

function isFloatingPoint({ instruction }: InFlight): boolean {
  return isFloat(instruction.destination) || isFloat(instruction.source1) || isFloat(instruction.source2);
}

/** The instruction unit runs these in its own adder, as it does load address. */
function formsConstant({ instruction }: InFlight): boolean {
  return instruction.operationClass === OperationClass.Increment && instruction.source1 === 0;
}
