/**
 * The floating-point unit of Tomasulo, An Efficient Algorithm for Exploiting Multiple Arithmetic Units, 1967, in the
 * paper's three stages of evolution.
 *
 * Without the common data bus a register has only a busy bit, so decoding waits for a busy destination, and a result
 * reaches its consumers by way of the register, a cycle later. With the bus a busy register holds a tag: decoding never
 * waits for it, consumers take the result as it is broadcast, and a superseded result never reaches its register.
 */
import type { Counter, Statistics } from '../../../../kernel/index.js';
import {
  Before,
  FIRST_FLOAT_REGISTER,
  type InFlight,
  NEVER,
  OperationClass,
  REGISTER_COUNT,
  type Resource,
  type Slot,
  someday,
  Wait,
} from '../../../contracts/index.js';
import { type CoreParts, firstFreeCycle, freePlacement, occupy, Ring } from '../../../parts/index.js';
import { type IntegerOperands, isFloat } from '../integer-operands.js';
import type { ConditionalMode } from './conditional-mode.js';
import type { Model91Explainer } from './explainer.js';
import { Kind, Operation, Places } from './operation.js';
import type { Model91Options } from './parameters.js';
import type { StorageUnit } from './storage-unit.js';

/** Cycles from the instruction unit's decoding to this unit's. */
const TO_DECODE = 2;
/** Without the bus, a load passes through the adder on its way to the register. */
const THROUGH_ADDER = 2;
/** The first multiply station's tag is 8 on the real machine, which leaves 7 unused. */
const UNUSED_TAGS = 1;

export class FloatingPointUnit {
  readonly operations: readonly Operation[];
  readonly stack: Ring<Operation>;
  readonly loadBuffers: Places;
  readonly multiplyStations: Places;
  readonly addStations: Places;
  readonly storeBuffers: Places;
  /** By register: the operation that will write it. Set means busy. */
  readonly producers = new Array<Operation | undefined>(REGISTER_COUNT).fill(undefined);
  /** The slot of register 0, were it in this file. */
  readonly file: Slot;

  private readonly hasBus: boolean;
  /** Decoded operations that have not delivered their result, oldest first, in the first `activeCount` places. */
  private readonly active: Operation[];
  private activeCount = 0;
  /** By register: the cycle in which its busy bit was last cleared. */
  private readonly clearedCycles = new Array<number>(REGISTER_COUNT).fill(NEVER);
  private readonly counts: Record<'broadcasts' | 'registerWrites' | 'superseded', Counter>;

  constructor(
    options: Model91Options,
    private readonly parts: Pick<CoreParts, 'hart' | 'window' | 'loop' | 'units' | 'traps' | 'waits'>,
    private readonly integers: IntegerOperands,
    private readonly storage: StorageUnit,
    private readonly conditional: ConditionalMode,
    private readonly explainer: Model91Explainer,
    statistics: Statistics,
  ) {
    const { waits } = parts;
    const stations = (count: number): number => (options.scheme === 'busyBit' ? 1 : count);
    this.hasBus = options.scheme === 'commonDataBus';
    this.operations = parts.window.records.map((record) => new Operation(record));
    this.active = [...this.operations];
    this.stack = new Ring(options.operationStack, this.operations[0]);
    this.loadBuffers = new Places('FLB', 1, options.loadBuffers, waits, 'load buffers');
    this.multiplyStations = new Places(
      'M',
      1 + options.loadBuffers + UNUSED_TAGS,
      stations(options.multiplyStations),
      waits,
      'multiply stations',
    );
    this.addStations = new Places(
      'A',
      this.multiplyStations.firstTag + options.multiplyStations,
      stations(options.addStations),
      waits,
      'add stations',
    );
    this.storeBuffers = new Places('SDB', 0, options.storeBuffers, waits, 'store data buffers');
    this.file = parts.hart.values.allocate(REGISTER_COUNT - FIRST_FLOAT_REGISTER) - FIRST_FLOAT_REGISTER;
    this.counts = {
      broadcasts: statistics.counter('broadcasts'),
      registerWrites: statistics.counter('floatRegisterWrites'),
      superseded: statistics.counter('supersededResults'),
    };
    this.reload();
  }

  /** With nothing in flight, takes the hart's registers. */
  reload(): void {
    this.activeCount = 0;
    this.producers.fill(undefined);
    for (let register = FIRST_FLOAT_REGISTER; register < REGISTER_COUNT; register++)
      this.parts.hart.values.copy(register, this.file + register);
  }

  /** Opens the operation of an instruction that the instruction unit has decoded. */
  accept(record: InFlight, fused: boolean, cycle: number): void {
    const operation = this.operations[record.slot];
    const kind = (operation.kind = fused ? Kind.StorageOperand : this.kindOf(record));
    const before = this.operations[this.parts.window.at(record.sequence - 1).slot];
    const hasStorageOperand =
      record.sequence > this.parts.window.head &&
      before.kind === Kind.StorageOperand &&
      before.record.allocateCycle === cycle;
    operation.storageOperand = hasStorageOperand && !fused ? before : undefined;
    operation.started = false;
    operation.resultCycle = someday(cycle);
    if (kind === Kind.Store) this.storeBuffers.take(operation, cycle);
    else if (kind <= Kind.StorageOperand) this.loadBuffers.take(operation, cycle);
    if (!fused) this.stack.push(operation);
    if (this.parts.waits.active) this.explainer.accepted(record);
  }

  /** Frees the places of a cancelled operation, youngest first. */
  cancel(record: InFlight, cycle: number): void {
    this.stack.withdraw(this.operations[record.slot]);
    this.operations[record.slot].release(cycle);
  }

  /** A load's value is in its buffer from `cycle`. */
  loaded(record: InFlight, cycle: number): void {
    const operation = this.operations[record.slot];
    operation.resultCycle = cycle + (operation.kind === Kind.Load && this.hasBus ? 1 : 0);
  }

  /** Results travel before decoding, so an operation decoded in the cycle of a broadcast does not wait for a tag that is gone. */
  step(cycle: number): void {
    this.crossBufferBus(cycle);
    this.sendResults(cycle);
    this.decode(cycle);
    this.startReady(cycle);
    let kept = 0;
    for (let index = 0; index < this.activeCount; index++) {
      if (this.active[index].record.writeCycle === NEVER) this.active[kept++] = this.active[index];
    }
    this.activeCount = kept;
  }

  resources(): Resource[] {
    const { addStations: add, multiplyStations: multiply, loadBuffers, storeBuffers } = this;
    const stations = Object.entries({ add, multiply, loadBuffers, storeBuffers }).map(([name, places]) =>
      resourceOf(name, places),
    );
    const total = (): number => this.counts.broadcasts.value;
    return this.hasBus ? [...stations, { kind: 'buses', name: 'commonData', count: 1, total }] : stations;
  }

  private kindOf({ instruction }: InFlight): Kind {
    const { operationClass } = instruction;
    if (operationClass === OperationClass.FloatLoad) return Kind.Load;
    if (operationClass === OperationClass.FloatStore) return Kind.Store;
    if (instruction.copiesRegister && this.hasBus) return Kind.Move;
    return isMultiplyOrDivide(operationClass) ? Kind.Multiply : Kind.Add;
  }

  private decode(cycle: number): void {
    const operation = this.stack.oldest;
    if (operation === undefined || !this.parts.loop.reached(operation.record.allocateCycle + TO_DECODE, cycle)) return;
    const { record, kind, storageOperand } = operation;
    const stations = kind === Kind.Add ? this.addStations : kind === Kind.Multiply ? this.multiplyStations : undefined;
    let wait = Wait.None;
    if (this.conditional.holds(record)) wait = Wait.Branch;
    else if (stations !== undefined && stations.find(cycle) < 0) wait = Wait.Station;
    else if (
      this.holdsDecoding(operation, cycle) ||
      (storageOperand !== undefined && this.holdsDecoding(storageOperand, cycle))
    )
      wait = Wait.WriteAfterWrite;
    if (wait !== Wait.None) {
      record.startWait = wait;
      if (this.parts.waits.active) this.explainHold(operation, wait, stations, cycle);
      return;
    }
    if (this.parts.waits.active) this.explainer.decoded(operation, record.allocateCycle + TO_DECODE, cycle);
    this.stack.shift();
    stations?.take(operation, cycle);
    if (storageOperand !== undefined) this.activate(storageOperand, cycle);
    this.activate(operation, cycle);
    this.parts.loop.runIn(cycle + 1);
  }

  /** It may be the register of its storage operand that is busy, and then it is the load before it that waits for the older writer. */
  private explainHold(operation: Operation, wait: Wait, stations: Places | undefined, cycle: number): void {
    const { record, storageOperand } = operation;
    if (wait !== Wait.WriteAfterWrite || storageOperand === undefined || this.holdsDecoding(operation, cycle))
      return this.explainer.refusedToDecode(operation, wait, stations, cycle);
    this.explainer.refusedToDecode(storageOperand, wait, undefined, cycle);
    this.parts.waits.hold(record, Before.Start, Wait.Behind, cycle).name(storageOperand.record);
  }

  private holdsDecoding({ record }: Operation, cycle: number): boolean {
    const { destination } = record.instruction;
    return (
      !this.hasBus &&
      isFloat(destination) &&
      (this.producers[destination] !== undefined || this.clearedCycles[destination] === cycle)
    );
  }

  /** Sends each source's value or notes its tag, and then marks the destination busy. */
  private activate(operation: Operation, cycle: number): void {
    const { record } = operation;
    const { source1, source2, source3, destination } = record.instruction;
    this.active[this.activeCount++] = operation;
    record.readCycle = cycle;
    record.startDelay = cycle - record.allocateCycle - TO_DECODE;
    if (record.startDelay > 0) record.startWait ||= Wait.Issue;
    operation.missing = 0;
    operation.arrivalCycle = cycle + 1;
    this.readSource(operation, 0, source1);
    this.readSource(operation, 1, source2);
    this.readSource(operation, 2, source3);
    if (!isFloat(destination)) return;
    // A move from a busy register copies its tag, and from an idle one its value. It needs no station either way.
    this.producers[destination] = operation.kind === Kind.Move ? operation.awaited[0] : operation;
    if (operation.kind === Kind.Move && operation.missing === 0) {
      if (!this.parts.traps.faults(record)) this.parts.hart.values.copy(record.operands, this.file + destination);
      this.finishMove(operation, cycle + 1);
    }
  }

  private readSource(operation: Operation, operand: number, register: number): void {
    const producer = (operation.awaited[operand] = this.producers[register]);
    if (producer !== undefined) operation.missing++;
    else if (isFloat(register)) this.parts.hart.values.copy(this.file + register, operation.record.operands + operand);
  }

  /** One storage operand a cycle goes to its station. Without the common bus, plain loads go this way too. */
  private crossBufferBus(cycle: number): void {
    for (let index = 0; index < this.activeCount; index++) {
      const load = this.active[index];
      const usesBufferBus =
        load.kind === Kind.StorageOperand || (load.kind === Kind.Load && !this.hasBus && !load.started);
      if (!usesBufferBus || !this.parts.loop.reached(load.resultCycle, cycle)) continue;
      load.started = true;
      if (this.parts.waits.active) this.explainer.travelled(load, false, cycle);
      load.release(cycle + 1);
      if (load.kind === Kind.Load) load.resultCycle = cycle + THROUGH_ADDER;
      else this.deliver(load, cycle, cycle);
      return this.parts.loop.runIn(cycle + 1);
    }
  }

  /** The common bus goes to the multiplier, then the adder, then the load buffers, and to the oldest within each. */
  private sendResults(cycle: number): void {
    let winner: Operation | undefined;
    for (let index = 0; index < this.activeCount; index++) {
      const operation = this.active[index];
      const hasResult = operation.kind === Kind.Load ? this.hasBus || operation.started : operation.kind >= Kind.Add;
      if (!hasResult || !this.parts.loop.reached(operation.resultCycle, cycle)) continue;
      if (!this.hasBus) this.deliver(operation, cycle, cycle + 1);
      else if (winner === undefined || operation.kind > winner.kind) winner = operation;
    }
    if (winner === undefined) return;
    this.counts.broadcasts.value++;
    winner.record.writeDelay = cycle - winner.resultCycle;
    winner.record.writeWait = Wait.Bus;
    if (this.parts.waits.active) this.explainer.travelled(winner, true, cycle);
    this.deliver(winner, cycle, cycle);
  }

  /** Gives a result to every register and operand that holds its tag. Operands have it in `arrivalCycle`. */
  private deliver(producer: Operation, cycle: number, arrivalCycle: number): void {
    const { record } = producer;
    const { values } = this.parts.hart;
    record.writeCycle = cycle;
    producer.release(cycle + 1);
    this.integers.setReady(record, cycle + 1);
    if (isFloat(record.instruction.destination) && !this.writeRegister(record.instruction.destination, producer, cycle))
      this.counts.superseded.value++;
    for (let index = 0; index < this.activeCount; index++) {
      const consumer = this.active[index];
      if (consumer.missing === 0) continue;
      for (let operand = 0; operand < 3; operand++) {
        if (consumer.awaited[operand] !== producer) continue;
        values.copy(record.result, consumer.record.operands + operand);
        consumer.awaited[operand] = undefined;
        consumer.missing--;
        if (this.parts.waits.active) this.parts.waits.arrived(consumer.record, operand, arrivalCycle + 1);
        consumer.arrivalCycle = Math.max(consumer.arrivalCycle, arrivalCycle);
      }
      if (consumer.kind === Kind.Move && consumer.missing === 0) {
        this.writeRegister(consumer.record.instruction.destination, producer, cycle);
        this.finishMove(consumer, cycle);
      }
    }
    this.parts.loop.runIn(cycle + 1);
  }

  /** Returns whether the register still held the producer's tag. */
  private writeRegister(register: number, producer: Operation, cycle: number): boolean {
    if (this.producers[register] !== producer) return false;
    if (!this.parts.traps.faults(producer.record))
      this.parts.hart.values.copy(producer.record.result, this.file + register);
    this.producers[register] = undefined;
    this.clearedCycles[register] = cycle;
    if (producer.kind !== Kind.StorageOperand) this.counts.registerWrites.value++;
    return true;
  }

  private finishMove({ record }: Operation, cycle: number): void {
    this.parts.hart.values.copy(record.operands, record.result);
    record.startCycle = record.endCycle = record.writeCycle = cycle;
    if (this.parts.waits.active)
      this.parts.waits.awaitedOperands(record, Before.Start, 0b001, record.readCycle + 1, cycle);
  }

  private startReady(cycle: number): void {
    for (let index = 0; index < this.activeCount; index++) {
      const operation = this.active[index];
      const { record, kind } = operation;
      if (operation.missing > 0 || operation.started || kind <= Kind.StorageOperand || kind === Kind.Move) continue;
      if (kind === Kind.Store) {
        if (!this.parts.loop.reached(operation.arrivalCycle, cycle)) continue;
        operation.started = true;
        record.operandDelay = cycle - record.readCycle - 1;
        record.writeCycle = cycle;
        if (this.parts.waits.active)
          this.parts.waits.awaitedOperands(record, Before.Write, 0b010, record.readCycle + 1, cycle);
        this.storage.store(record);
      } else if (this.parts.loop.reached(operation.arrivalCycle + 1, cycle)) {
        this.execute(operation, cycle);
      }
    }
  }

  private execute(operation: Operation, cycle: number): void {
    const { record } = operation;
    const placements = this.parts.units.placements[record.instruction.operationClass];
    const placement = freePlacement(placements, cycle);
    if (placement === undefined) {
      record.startWait = Wait.Unit;
      if (this.parts.waits.active) this.explainer.lackedUnit(record, cycle);
      return this.parts.loop.runIn(firstFreeCycle(placements));
    }
    const { operands } = record;
    occupy(placement, cycle);
    if (this.parts.waits.active) this.explainer.started(operation, placement.unit, cycle);
    operation.started = true;
    operation.resultCycle = cycle + placement.latency;
    record.floatFlags = this.parts.hart.compute(
      record.instruction,
      operands,
      operands + 1,
      operands + 2,
      record.result,
    );
    record.unit = placement.unit.index;
    record.operandDelay = operation.arrivalCycle - record.readCycle - 1;
    record.startDelay += cycle - operation.arrivalCycle - 1;
    record.startCycle = cycle;
    record.endCycle = operation.resultCycle - 1;
    this.parts.loop.runIn(operation.resultCycle);
  }
}

/** These classes are the last that an instruction of this unit can have. */
function isMultiplyOrDivide(operationClass: OperationClass): boolean {
  return operationClass >= OperationClass.FloatMultiplySingle;
}

function resourceOf(name: string, { holders, freeCycles }: Places): Resource {
  const heldBetween = (lastStep: number, cycle: number): number => {
    let held = 0;
    for (let place = 0; place < holders.length; place++)
      held += Math.max(0, (holders[place] === undefined ? Math.min(freeCycles[place], cycle) : cycle) - lastStep);
    return held;
  };
  return { kind: 'stations', name, count: holders.length, heldBetween };
}
