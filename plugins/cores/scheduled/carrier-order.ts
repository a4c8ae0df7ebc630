/**
 * Puts carriers back into program order. The next to retire is the oldest in flight whose instruction is at the hart's
 * pc, so ops need no tags, however far a schedule has overlapped them. This is no part of the modelled hardware: it is
 * how the simulator keeps a precise state for traps, the checker and the trace.
 *
 * The window has a record for each carrier and each access, in the order of issue, which is also the order in which the
 * memory unit sees them.
 */
import {
  type Hart,
  type InFlight,
  type Instruction,
  type InstructionWindow,
  type MemoryOrder,
  Route,
  someday,
} from '../../contracts/index.js';
import { type CycleLoop, type Retirement, Ring } from '../../parts/index.js';
import { CarriersByAddress } from './carriers-by-address.js';
import type { IssueGap } from './issue-gap.js';

export const CAPACITY = 512;

/** What a record still awaits, as bits. */
enum Duty {
  Retire = 1,
  Commit = 2,
}

/** @onePerMachine */
export class CarrierOrder {
  /** By slot. */
  private readonly duties = new Uint8Array(CAPACITY);
  /** The uncommitted accesses. */
  private readonly accesses: Ring<InFlight>;
  private readonly unretired: CarriersByAddress;

  constructor(
    private readonly hart: Hart,
    private readonly window: InstructionWindow,
    private readonly memory: MemoryOrder,
    private readonly retirement: Retirement,
    private readonly gap: Pick<IssueGap, 'retired'>,
    private readonly loop: CycleLoop,
    /** For code that is the schedule of no program. */
    inIssueOrder: boolean,
  ) {
    window.reserve(CAPACITY);
    window.holdsOps = true;
    this.accesses = new Ring(CAPACITY, window.records[0]);
    this.unretired = new CarriersByAddress(window, inIssueOrder);
  }

  /** Whether an op might find no record. A fused one takes two. */
  get full(): boolean {
    return this.window.tail - this.window.head > CAPACITY - 2;
  }

  /** A new record. Its `writeCycle` is when it may retire, and must be set. */
  open(instruction: Instruction, carries = true): InFlight {
    const { window } = this;
    const record = window.push(instruction);
    window.allocated = window.tail;
    this.duties[record.slot] = carries ? Duty.Retire : 0;
    if (carries) this.unretired.add(record);
    return record;
  }

  openAccess(instruction: Instruction, carries: boolean, cycle: number): InFlight {
    const record = this.open(instruction, carries);
    record.writeCycle = someday(cycle);
    this.duties[record.slot] |= Duty.Commit;
    this.accesses.push(record);
    return record;
  }

  /** Takes back the access just opened, for which the memory unit has no room. */
  withdrawAccess(): void {
    const record = this.accesses.pop();
    if ((this.duties[record.slot] & Duty.Retire) !== 0) this.unretired.remove(record);
    this.window.pop();
  }

  /** The carrier of the program's next instruction, if it has issued. */
  next(): InFlight | undefined {
    return this.unretired.oldestAt(this.hart.pc);
  }

  /** Retires and commits all that is due. */
  advance(cycle: number): void {
    const { window, duties, retirement, loop, accesses } = this;
    const held = window.tail - window.head + accesses.length;
    for (let record = this.next(); record !== undefined; record = this.next()) {
      if (!loop.reached(record.writeCycle, cycle)) break;
      retirement.writeResult(record);
      retirement.advance(record);
      this.gap.retired(record);
      this.leave(record, cycle);
      if (loop.finished) break;
    }
    if (accesses.length > 0) this.commit(cycle);
    while (window.head < window.tail && duties[window.at(window.head).slot] === 0) window.head++;
    // Room has been made, in the window or the memory unit.
    if (window.tail - window.head + accesses.length < held) loop.runIn(cycle + 1);
  }

  /** The committed state now includes the record's instruction. */
  leave(record: InFlight, cycle: number): void {
    const { window } = this;
    this.unretired.remove(record);
    if ((this.duties[record.slot] &= ~Duty.Retire) === 0 && record.sequence === window.head) window.head++;
    record.commitCycle = cycle;
    this.retirement.report(record, cycle);
  }

  /** With issue stopped: whether all that can ever retire or commit has. */
  get settled(): boolean {
    const { oldest } = this.accesses;
    return this.next() === undefined && (oldest === undefined || this.isUnretiredStore(oldest));
  }

  /** Drops what issued ahead of an instruction that never did. Returns the oldest of it. */
  abandon(): InFlight | undefined {
    const { window, accesses } = this;
    if (window.head === window.tail) return undefined;
    if (accesses.length > 0) this.memory.squash(accesses.at(accesses.head).sequence);
    accesses.head = accesses.tail;
    this.unretired.clear();
    // The numbers are not used again, since the memory unit has committed some of them.
    const oldest = window.at(window.head);
    const { tail } = window;
    while (window.tail > window.head) window.pop();
    window.head = window.allocated = window.tail = tail;
    return oldest;
  }

  private commit(cycle: number): void {
    const { accesses } = this;
    for (let record = accesses.oldest; record !== undefined; record = accesses.oldest) {
      if (!this.loop.reached(record.writeCycle, cycle) || this.isUnretiredStore(record)) return;
      this.duties[record.slot] &= ~Duty.Commit;
      this.memory.commit(accesses.shift());
    }
  }

  private isUnretiredStore(record: InFlight): boolean {
    return record.route === Route.Store && (this.duties[record.slot] & Duty.Retire) !== 0;
  }
}
