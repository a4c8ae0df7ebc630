/**
 * Puts carriers back into program order. The next to retire is the oldest in flight whose instruction is at the hart's
 * pc, so ops need no tags, however far a schedule has overlapped them. This is no part of the modelled hardware: it is
 * how the simulator keeps a precise state for traps, the checker and the trace.
 *
 * The window has a record for each carrier and each access, in the order of issue, which is also the order in which the
 * memory unit sees them.
 */
import type { Probe } from '../../../kernel/index.js';
import type { InFlight } from '../../contracts/in-flight.js';
import { type Instruction, Route } from '../../contracts/instruction.js';
import type { Hart } from '../../contracts/isa.js';
import type { MemoryOrder } from '../../contracts/memory-order.js';
import { someday } from '../../contracts/time.js';
import type { InstructionWindow } from '../../contracts/window.js';

const CAPACITY = 512;

/** What a record still awaits, as bits. */
enum Duty {
  Retire = 1,
  Commit = 2,
}

/** @onePerMachine */
export class Retirement {
  lastCycle = 0;
  instructionLimit = Infinity;
  /** The first cycle in which more may retire or commit, as far as is known. */
  nextCycle = 0;

  /** By slot. */
  private readonly duties = new Uint8Array(CAPACITY);
  /** The uncommitted accesses. */
  private readonly accesses: InFlight[];
  private firstAccess = 0;
  private accessCount = 0;

  constructor(
    private readonly hart: Hart,
    private readonly window: InstructionWindow,
    private readonly memory: MemoryOrder,
    private readonly probe: Probe<InFlight>,
    /** For code that is the schedule of no program. */
    private readonly inIssueOrder: boolean,
  ) {
    window.reserve(CAPACITY);
    window.holdsOps = true;
    this.accesses = [...window.records];
  }

  /** Whether an op might find no record. A fused one takes two. */
  get full(): boolean {
    return this.window.tail - this.window.head > CAPACITY - 2;
  }

  /** Falls whenever room is made, in the window or the memory unit. */
  get held(): number {
    return this.window.tail - this.window.head + this.accessCount;
  }

  get limitReached(): boolean {
    return this.hart.retired >= this.instructionLimit;
  }

  /** A new record. Its `writeCycle` is when it may retire, and must be set. */
  open(instruction: Instruction): InFlight {
    const { window } = this;
    const record = window.push(instruction);
    window.allocated = window.tail;
    this.duties[record.slot] = Duty.Retire;
    return record;
  }

  openAccess(instruction: Instruction, carries: boolean, cycle: number): InFlight {
    const record = this.open(instruction);
    record.writeCycle = someday(cycle);
    this.duties[record.slot] = carries ? Duty.Retire | Duty.Commit : Duty.Commit;
    this.accesses[(this.firstAccess + this.accessCount++) & (CAPACITY - 1)] = record;
    return record;
  }

  /** Takes back the access just opened, for which the memory unit has no room. */
  withdrawAccess(): void {
    this.accessCount--;
    this.window.pop();
  }

  /** The carrier of the program's next instruction, if it has issued. */
  next(): InFlight | undefined {
    const { window, duties } = this;
    const { pc } = this.hart;
    for (let sequence = window.head; sequence < window.tail; sequence++) {
      const record = window.at(sequence);
      if ((duties[record.slot] & Duty.Retire) !== 0 && (record.instruction.pc === pc || this.inIssueOrder))
        return record;
    }
    return undefined;
  }

  /** Retires and commits all that is due. */
  advance(cycle: number): void {
    const { hart, window, duties } = this;
    this.nextCycle = someday(cycle);
    for (let record = this.next(); record !== undefined; record = this.next()) {
      if (record.writeCycle > cycle) {
        this.nextCycle = record.writeCycle;
        break;
      }
      const { destination } = record.instruction;
      if (destination !== 0) hart.values.copy(record.result, destination);
      if (record.floatFlags !== 0) hart.floatFlags |= record.floatFlags;
      hart.pc = record.nextPc;
      hart.retired++;
      this.leave(record, cycle);
      if (this.limitReached) break;
    }
    if (this.accessCount > 0) this.commit(cycle);
    while (window.head < window.tail && duties[window.at(window.head).slot] === 0) window.head++;
  }

  /** The committed state now includes the record's instruction. */
  leave(record: InFlight, cycle: number): void {
    const { window } = this;
    if ((this.duties[record.slot] &= ~Duty.Retire) === 0 && record.sequence === window.head) window.head++;
    record.commitCycle = this.lastCycle = cycle;
    if (this.probe.active) this.probe.emit(record);
  }

  /** With issue stopped: whether all that can ever retire or commit has. */
  get settled(): boolean {
    return (
      this.next() === undefined && (this.accessCount === 0 || this.isUnretiredStore(this.accesses[this.firstAccess]))
    );
  }

  /** Drops what issued ahead of an instruction that never did. Returns the oldest of it. */
  abandon(): InFlight | undefined {
    const { window } = this;
    if (window.head === window.tail) return undefined;
    if (this.accessCount > 0) this.memory.squash(this.accesses[this.firstAccess].sequence);
    this.accessCount = 0;
    // The numbers are not used again, since the memory unit has committed some of them.
    const oldest = window.at(window.head);
    const { tail } = window;
    while (window.tail > window.head) window.pop();
    window.head = window.allocated = window.tail = tail;
    return oldest;
  }

  private commit(cycle: number): void {
    for (; this.accessCount > 0; this.accessCount--) {
      const record = this.accesses[this.firstAccess];
      if (record.writeCycle > cycle) {
        this.nextCycle = Math.min(this.nextCycle, record.writeCycle);
        return;
      }
      if (this.isUnretiredStore(record)) return;
      this.duties[record.slot] &= ~Duty.Commit;
      this.firstAccess = (this.firstAccess + 1) & (CAPACITY - 1);
      this.memory.commit(record);
    }
  }

  private isUnretiredStore(record: InFlight): boolean {
    return record.route === Route.Store && (this.duties[record.slot] & Duty.Retire) !== 0;
  }
}
