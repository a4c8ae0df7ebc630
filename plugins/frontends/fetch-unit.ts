/**
 * The program counter and the line buffer in front of the instruction cache. The cache is read when fetch enters a new
 * line, not for every instruction.
 */
import {
  Access,
  type Address,
  type Hart,
  type Instruction,
  type MemoryLevel,
  PENDING,
  type Requester,
  Route,
  Wait,
} from '../contracts/index.js';

const NO_LINE = -1;

/** @onePerMachine */
export class FetchUnit implements Requester {
  pc: Address;
  /** Fetch rests before this cycle. */
  resumeCycle = 0;
  /** Fetch rests until a line arrives or it is redirected. */
  halted = false;
  /** Why the next instruction is late, if it is. */
  lateness = Wait.None;

  private readonly lineShift: number;
  private bufferedLine = NO_LINE;
  /** Tells the miss that fetch is waiting for from those of abandoned paths. */
  private missTicket = 0;

  constructor(
    private readonly hart: Hart,
    private readonly cache: MemoryLevel | undefined,
    private readonly stopsAtLineEnd: boolean,
    private readonly wake: () => void,
  ) {
    this.pc = hart.pc;
    this.lineShift = 31 - Math.clz32(cache?.lineBytes ?? 1);
  }

  /** The instruction at `pc`, or undefined if it cannot be had in this cycle. One that straddles lines comes with the second. */
  read(cycle: number, startsGroup: boolean, fetchId: number): Instruction | undefined {
    const instruction = this.hart.decode(this.pc);
    if (this.cache === undefined) return instruction;
    const line = (instruction.fallThrough - 1) >>> this.lineShift;
    if (line === this.bufferedLine || instruction.route === Route.End) return instruction;
    if (this.stopsAtLineEnd && !startsGroup) return undefined;
    this.bufferedLine = line;
    const delay = this.cache.access(
      this.pc,
      instruction.lengthBytes,
      Access.Fetch,
      this.pc,
      this,
      this.missTicket,
      fetchId,
    );
    if (delay === 0) return instruction;
    this.lateness = Wait.InstructionMiss;
    if (delay === PENDING) this.halted = true;
    else this.resumeCycle = cycle + delay;
    return undefined;
  }

  redirect(pc: Address, cycle: number, reason: Wait): void {
    this.pc = pc;
    this.resumeCycle = cycle;
    this.lateness = reason;
    this.halted = false;
    this.bufferedLine = NO_LINE;
    this.missTicket = (this.missTicket + 1) & 0xfffffff;
  }

  filled(ticket: number): void {
    if (ticket !== this.missTicket) return;
    this.halted = false;
    this.wake();
  }
}
