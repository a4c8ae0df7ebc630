/**
 * The RS/6000's floating-point unit. Only loads are renamed: each takes a fresh physical register, so that loads can run
 * ahead of the arithmetic that still needs the old value. Arithmetic is decoded in order and overwrites in place.
 *
 * A displaced register waits in the pending-target return queue (PTRQ), and a store in the pending store queue (PSQ),
 * until the arithmetic before it has been decoded. Each arithmetic instruction counts the loads (LC) and stores (SC) that
 * follow it, and releases that many.
 */
import {
  Before,
  counts,
  FIRST_FLOAT_REGISTER,
  type InFlight,
  isKnown,
  Route,
  type Slot,
  someday,
  Wait,
} from '../../../contracts/index.js';
import { type CoreParts, firstFreeCycle, freePlacement, occupy, Ring } from '../../../parts/index.js';
import { type IntegerOperands, isFloat } from '../integer-operands.js';
import type { Rs6000Explainer } from './explainer.js';
import type { Rs6000Options } from './parameters.js';

const ARCHITECTURAL = 32;
export const NO_REGISTER = -1;

/** An instruction with its floating-point registers translated. */
export class Renamed {
  readonly sources = [NO_REGISTER, NO_REGISTER, NO_REGISTER];
  target = NO_REGISTER;
  remapCycle = 0;
  loadCount = 0;
  storeCount = 0;
  /** For a store: its register has been displaced and released, and goes to the free list when the store has read it. */
  givesBack = false;
  hasRead = false;

  constructor(readonly record: InFlight) {}
}

export class FloatingPointUnit {
  readonly map = Array.from({ length: ARCHITECTURAL }, (_, register) => register);
  readonly freeList: Ring<number>;
  readonly returnQueue: Ring<number>;
  readonly storeQueue: Ring<Renamed>;
  /** The instruction in decode, and those buffered behind it. */
  readonly decodeQueue: Ring<Renamed>;
  readonly renamed: readonly Renamed[];

  private readonly file: Slot;
  /** By physical register: the first cycle in which an instruction that names it may pass decode. */
  private readonly readyCycles: number[];
  private releasedRegisters = 0;
  private releasedStores = 0;

  constructor(
    private readonly options: Rs6000Options,
    private readonly parts: Pick<CoreParts, 'hart' | 'window' | 'memory' | 'loop' | 'units' | 'execution' | 'waits'>,
    private readonly integers: IntegerOperands,
    private readonly explainer: Rs6000Explainer,
  ) {
    const { spareRegisters, storeQueueEntries, decodeBuffers } = options;
    this.file = parts.hart.values.allocate(ARCHITECTURAL + spareRegisters);
    this.readyCycles = counts(ARCHITECTURAL + spareRegisters, 0);
    this.freeList = new Ring(spareRegisters, 0);
    this.returnQueue = new Ring(spareRegisters, 0);
    this.renamed = parts.window.records.map((record) => new Renamed(record));
    this.storeQueue = new Ring(storeQueueEntries, this.renamed[0]);
    this.decodeQueue = new Ring(decodeBuffers + 1, this.renamed[0]);
    for (let spare = 0; spare < spareRegisters; spare++) this.freeList.push(ARCHITECTURAL + spare);
    this.reload();
  }

  reload(): void {
    for (let register = 0; register < ARCHITECTURAL; register++)
      this.parts.hart.values.copy(FIRST_FLOAT_REGISTER + register, this.file + this.map[register]);
  }

  /**
   * Copies the registers, through the map, to their places among the slots from `to`.
   * @cold
   */
  save(to: Slot): void {
    this.map.forEach((physical, register) =>
      this.parts.hart.values.copy(this.file + physical, to + FIRST_FLOAT_REGISTER + register),
    );
  }

  /** Gives a load, or a move from the fixed-point unit, a fresh register. The free list must have one. */
  remapLoad(record: InFlight, cycle: number): void {
    const register = record.instruction.destination - FIRST_FLOAT_REGISTER;
    const target = (this.renamed[record.slot].target = this.freeList.shift());
    this.returnQueue.push(this.map[register]);
    this.map[register] = target;
    this.readyCycles[target] = someday(cycle);
    const arithmetic = this.decodeQueue.youngest;
    if (arithmetic === undefined) this.releasedRegisters++;
    else arithmetic.loadCount++;
  }

  /** The value arrives in `cycle`, in time for an instruction that is then in decode. */
  deliver(record: InFlight, cycle: number): void {
    const { target } = this.renamed[record.slot];
    this.parts.hart.values.copy(record.result, this.file + target);
    this.readyCycles[target] = cycle;
  }

  remapArithmetic(record: InFlight, cycle: number): void {
    this.decodeQueue.push(this.translate(record, cycle));
  }

  remapStore(record: InFlight, cycle: number): void {
    const store = this.translate(record, cycle);
    this.storeQueue.push(store);
    if (this.options.storesDecode) this.decodeQueue.push(store);
    const arithmetic = this.decodeQueue.youngest;
    if (arithmetic === undefined) this.releasedStores++;
    else arithmetic.storeCount++;
  }

  /** Runs before the cycle's remap. What decode releases is acted on in the next cycle. */
  step(cycle: number): void {
    this.returnRegisters(cycle);
    this.storeOldest(cycle);
    this.decode(cycle);
  }

  private translate(record: InFlight, cycle: number): Renamed {
    const entry = this.renamed[record.slot];
    const { source1, source2, source3, destination } = record.instruction;
    entry.sources[0] = this.physicalOf(source1);
    entry.sources[1] = this.physicalOf(source2);
    entry.sources[2] = this.physicalOf(source3);
    entry.target = this.physicalOf(destination);
    entry.remapCycle = cycle;
    entry.loadCount = entry.storeCount = 0;
    entry.givesBack = entry.hasRead = false;
    return entry;
  }

  private physicalOf(register: number): number {
    return isFloat(register) ? this.map[register - FIRST_FLOAT_REGISTER] : NO_REGISTER;
  }

  private returnRegisters(cycle: number): void {
    // A register whose own load is still outstanding would be overwritten after it had been given out again.
    while (this.releasedRegisters > 0 && isKnown(this.readyCycles[this.returnQueue.at(this.returnQueue.head)], cycle)) {
      const register = this.returnQueue.shift();
      const store = this.lastStoreToRead(register, Infinity);
      this.releasedRegisters--;
      if (store === undefined) this.freeList.push(register);
      else store.givesBack = true;
      this.parts.loop.runIn(cycle + 1);
    }
  }

  /** The youngest queued store, older than `sequence`, that has yet to read the register. */
  private lastStoreToRead(register: number, sequence: number): Renamed | undefined {
    for (let position = this.storeQueue.tail - 1; position >= this.storeQueue.head; position--) {
      const store = this.storeQueue.at(position);
      if (store.sources[1] === register && !store.hasRead && store.record.sequence < sequence) return store;
    }
    return undefined;
  }

  private storeOldest(cycle: number): void {
    const store = this.storeQueue.oldest;
    if (store === undefined || this.releasedStores === 0) return;
    const { record, sources } = store;
    const { waits } = this.parts;
    if (!store.hasRead) {
      if (!this.parts.loop.reached(this.readyCycles[sources[1]], cycle)) return;
      store.hasRead = true;
      if (waits.active) {
        const decoding = this.options.storesDecode ? 1 : 0;
        this.explainer.storeRead(
          record,
          store.remapCycle + 1 + decoding,
          this.readyCycles[sources[1]] + decoding,
          cycle,
        );
      }
      record.operandDelay += cycle - store.remapCycle - 1;
      this.parts.hart.values.copy(this.file + sources[1], record.operands + 1);
      this.parts.memory.storeData(record);
      if (store.givesBack) this.freeList.push(sources[1]);
      this.parts.loop.runIn(cycle + 1);
    }
    if (!this.parts.memory.mayAccess(record)) {
      if (waits.active) waits.hold(record, Before.Memory, Wait.MemoryOrder, cycle);
      return;
    }
    if (waits.active) this.explainer.stored(record, cycle);
    this.storeQueue.shift();
    this.releasedStores--;
    record.memoryCycle = cycle;
    this.parts.execution.startAccess(record, 1);
    this.parts.loop.runIn(cycle + 1);
  }

  private decode(cycle: number): void {
    const entry = this.decodeQueue.oldest;
    if (entry === undefined) return;
    const { record, sources, target } = entry;
    const operandsReady = Math.max(
      this.readyCycleOf(sources[0]),
      Math.max(this.readyCycleOf(sources[1]), this.readyCycleOf(sources[2])),
    );
    if (!this.parts.loop.reached(operandsReady, cycle)) return this.hold(entry, Wait.Operand, cycle);
    if (!this.parts.loop.reached(this.readyCycleOf(target), cycle))
      return this.hold(entry, Wait.WriteAfterWrite, cycle);
    if (target !== NO_REGISTER && this.lastStoreToRead(target, record.sequence) !== undefined)
      return this.hold(entry, Wait.WriteAfterRead, cycle);
    if (record.route === Route.Compute && !this.execute(entry, cycle)) return this.hold(entry, Wait.Unit, cycle);
    this.decodeQueue.shift();
    if (this.parts.waits.active) this.explainer.decoded(record, entry.remapCycle + 1, cycle);
    this.releasedRegisters += entry.loadCount;
    this.releasedStores += entry.storeCount;
    this.parts.loop.runIn(cycle + 1);
  }

  private hold({ record, sources, target }: Renamed, wait: Wait, cycle: number): void {
    record.startWait = wait;
    if (!this.parts.waits.active || record.route === Route.Store) return;
    let late = 0;
    for (let operand = 0; operand < 3; operand++) if (this.readyCycleOf(sources[operand]) > cycle) late |= 1 << operand;
    this.explainer.refusedToDecode(record, wait, late, this.lastStoreToRead(target, record.sequence)?.record, cycle);
  }

  private readyCycleOf(register: number): number {
    return register === NO_REGISTER ? 0 : this.readyCycles[register];
  }

  private execute({ record, sources, target, remapCycle }: Renamed, cycle: number): boolean {
    const { file } = this;
    const placements = this.parts.units.placements[record.instruction.operationClass];
    const placement = freePlacement(placements, cycle);
    if (placement === undefined) return this.parts.loop.reached(firstFreeCycle(placements), cycle);
    occupy(placement, cycle);
    if (this.parts.waits.active) this.parts.waits.uses(record, placement.unit);
    // An absent operand reads whatever lies before the file, and is not used.
    record.floatFlags = this.parts.hart.compute(
      record.instruction,
      file + sources[0],
      file + sources[1],
      file + sources[2],
      record.result,
    );
    record.unit = placement.unit.index;
    record.startDelay += cycle - remapCycle - 1;
    record.startWait ||= Wait.Issue;
    record.readCycle = cycle;
    record.startCycle = cycle + 1;
    record.endCycle = cycle + placement.latency;
    record.writeCycle = record.endCycle + 1;
    this.integers.setReady(record, record.writeCycle);
    if (target !== NO_REGISTER) this.deliver(record, record.endCycle);
    return true;
  }
}
