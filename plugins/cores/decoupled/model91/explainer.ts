/** Says what held an instruction in the Model 91's queues and stations, for timelines and traces. Nothing here changes the timing. */
import { Before, counts, Hold, type InFlight, NEVER, Route, Subject, Wait } from '../../../contracts/index.js';
import type { CoreParts, Unit } from '../../../parts/index.js';
import type { IntegerOperands } from '../integer-operands.js';
import { Kind, type Operation, type Places } from './operation.js';

export class Model91Explainer {
  /** Of the last instruction to leave the fixed-point buffers: its `id`, and the cycle. */
  private lastFixed = NEVER;
  private lastFixedCycle = NEVER;
  /** Of the last branch to be decided: its place in program order, and the cycle. */
  private decidedSequence = NEVER;
  private decidedCycle = NEVER;
  private lastDecoded = NEVER;
  private lastOnCommonBus = NEVER;
  private lastOnBufferBus = NEVER;
  /** By slot, for a load: what last held it at the head of the stack, the `id` of the operation before it there, and when it could have left. */
  private readonly stackHolds: Hold[];
  private readonly aheadInStack: number[];
  private readonly earliestDecodes: number[];
  private readonly fixedPointBuffers: number;
  private readonly operationStack: number;
  private readonly commonBus: number;
  private readonly bufferBus: number;
  private readonly fixedPointUnit: number;

  constructor(
    private readonly parts: Pick<CoreParts, 'window' | 'units' | 'waits'>,
    private readonly integers: IntegerOperands,
  ) {
    const { waits, window } = parts;
    this.stackHolds = window.records.map(() => new Hold());
    this.aheadInStack = counts(window.capacity, NEVER);
    this.earliestDecodes = counts(window.capacity, NEVER);
    this.fixedPointBuffers = waits.subject('fixed-point buffers');
    this.operationStack = waits.subject('operation stack');
    this.commonBus = waits.subject('common data bus');
    this.bufferBus = waits.subject('buffer bus');
    this.fixedPointUnit = waits.subject('fixed-point unit');
  }

  /** The instruction unit found a queue full. */
  queueFull(hold: Hold, isFloatingPoint: boolean, oldest: InFlight | undefined): void {
    hold.subject = isFloatingPoint ? this.operationStack : this.fixedPointBuffers;
    hold.name(oldest);
  }

  /** None of these buffers or stations is free. */
  placesFull(hold: Hold, { subject, lastHolders }: Places): void {
    hold.subject = subject;
    for (let place = 0; place < lastHolders.length; place++) hold.nameById(lastHolders[place]);
  }

  undecided(branch: InFlight, cycle: number): void {
    const hold = this.parts.waits.hold(branch, Before.Start, Wait.Operand, cycle);
    this.addLateOperands(hold, branch, cycle);
  }

  decided(branch: InFlight, cycle: number): void {
    this.parts.waits.release(branch, cycle);
    this.decidedSequence = branch.sequence;
    this.decidedCycle = cycle;
  }

  /** An instruction leaves the fixed-point buffers. The unit was busy with the last one to use it until `unitFreeCycle`. */
  leftFixedPoint(record: InFlight, earliest: number, unitFreeCycle: number, cycle: number): void {
    const list = this.parts.waits.of(record);
    const before = record.route === Route.Compute ? Before.Start : Before.Write;
    const atHead = Math.max(earliest, this.lastFixedCycle + 1);
    const certain = Math.max(atHead, this.decidedSequence < record.sequence ? this.decidedCycle : NEVER);
    const unitFree = Math.max(certain, unitFreeCycle);
    list.waited(before, Wait.Behind, earliest, atHead, this.fixedPointBuffers).nameById(this.lastFixed);
    list.waited(before, Wait.Branch, atHead, certain);
    list.waited(before, Wait.Unit, certain, unitFree, this.fixedPointUnit).nameById(this.lastFixed);
    this.addLateOperands(list.waited(before, Wait.Operand, unitFree, cycle), record, unitFree);
    this.lastFixed = record.id;
    this.lastFixedCycle = cycle;
  }

  /** A load's access goes on while it is in the stack, so what it lost there is known only when its value is due to travel. */
  refusedToDecode(operation: Operation, wait: Wait, stations: Places | undefined, cycle: number): void {
    const { record, kind, storageOperand } = operation;
    if (kind === Kind.Load || kind === Kind.StorageOperand) {
      this.stackHolds[record.slot].begin(Before.Write, wait, NEVER, 0, Subject.None);
      return;
    }
    const hold = this.parts.waits.hold(record, Before.Start, wait, cycle);
    if (wait === Wait.Station && stations !== undefined) this.placesFull(hold, stations);
    // The load that is joined to it waits for the same, unless that is a register which the load does not write.
    if (storageOperand === undefined) return;
    const shared = this.stackHolds[storageOperand.record.slot];
    shared.begin(Before.Write, wait === Wait.WriteAfterWrite ? Wait.Issue : wait, NEVER, 0, hold.subject);
    if (wait === Wait.WriteAfterWrite) shared.name(record);
    else shared.nameAll(hold);
  }

  accepted({ slot }: InFlight): void {
    this.stackHolds[slot].wait = Wait.None;
  }

  decoded({ record, kind, storageOperand }: Operation, earliest: number, cycle: number): void {
    if (storageOperand !== undefined) this.loadDecoded(storageOperand.record, earliest);
    if (kind === Kind.Load) this.loadDecoded(record, earliest);
    else this.parts.waits.leftQueue(record, Before.Start, earliest, cycle, this.lastDecoded, this.operationStack);
    this.lastDecoded = record.id;
  }

  /** A result that has been ready since `resultCycle` takes a bus. */
  travelled({ record, resultCycle }: Operation, onCommonBus: boolean, cycle: number): void {
    const list = this.parts.waits.of(record);
    const decoded = Math.max(resultCycle, record.readCycle + 1);
    const due = record.route === Route.Load ? Math.max(resultCycle, this.earliestDecodes[record.slot] + 1) : decoded;
    const held = this.stackHolds[record.slot];
    if (held.wait !== Wait.None) list.waited(Before.Write, held.wait, due, decoded, held.subject).nameAll(held);
    else
      list
        .waited(Before.Write, Wait.Behind, due, decoded, this.operationStack)
        .nameById(this.aheadInStack[record.slot]);
    list
      .waited(Before.Write, Wait.Bus, decoded, cycle, onCommonBus ? this.commonBus : this.bufferBus)
      .nameById(onCommonBus ? this.lastOnCommonBus : this.lastOnBufferBus);
    if (onCommonBus) this.lastOnCommonBus = record.id;
    else this.lastOnBufferBus = record.id;
  }

  lackedUnit(record: InFlight, cycle: number): void {
    const { units, waits } = this.parts;
    const hold = waits.hold(record, Before.Start, Wait.Unit, cycle);
    waits.nameUnits(hold, units.placements[record.instruction.operationClass], cycle);
  }

  started({ record, arrivalCycle }: Operation, unit: Unit, cycle: number): void {
    const { waits } = this.parts;
    waits.uses(record, unit);
    waits.release(record, cycle);
    waits.awaitedOperands(record, Before.Start, 0b111, record.readCycle + 2, arrivalCycle + 1);
  }

  private loadDecoded({ slot }: InFlight, earliest: number): void {
    this.aheadInStack[slot] = this.lastDecoded;
    this.earliestDecodes[slot] = earliest;
  }

  private addLateOperands(hold: Hold, record: InFlight, cycle: number): void {
    if (this.integers.readyCycle(record, 0) > cycle) hold.addOperand(record, 0);
    if (this.integers.readyCycle(record, 1) > cycle) hold.addOperand(record, 1);
  }
}
