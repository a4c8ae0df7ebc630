/**
 * Makes instructions part of the committed state, tells observers of them, and ends the run. Even a machine that completes
 * out of order retires in order. That costs it no cycle: it is how the simulator keeps a precise state for traps, the
 * checker and the trace.
 */
import type { Probe } from '../../kernel/index.js';
import type { Hart, InFlight, ValueFile } from '../contracts/index.js';
import type { CycleLoop } from './cycle-loop.js';

/** @onePerMachine */
export class Retirement {
  /** The last cycle in which an instruction retired; one before the first cycle until then. */
  lastCycle: number;
  /** @steady */
  instructionLimit = Infinity;
  private readonly values: ValueFile;

  constructor(
    private readonly hart: Hart,
    private readonly probe: Probe<InFlight>,
    private readonly loop: CycleLoop,
  ) {
    this.values = hart.values;
    this.lastCycle = loop.firstCycle - 1;
  }

  /** Whether anything listens to `retire`. */
  get isObserved(): boolean {
    return this.probe.active;
  }

  /** Starts the core, which will retire no more than this many instructions. */
  start(instructionLimit: number): void {
    this.instructionLimit = instructionLimit;
    if (instructionLimit === 0) this.loop.finish();
    else this.loop.start();
  }

  /** Copies the result that the core has computed to the hart's registers. */
  writeResult(record: InFlight): void {
    const { destination } = record.instruction;
    if (destination !== 0) this.values.copy(record.result, destination);
    if (record.floatFlags !== 0) this.hart.floatFlags |= record.floatFlags;
  }

  /** Moves the hart past an instruction whose result is written. */
  advance(record: InFlight): void {
    this.hart.pc = record.nextPc;
    this.hart.retired++;
  }

  /** In place of those two: has the hart itself carry the instruction out, or take its trap. Memory must be up to date. */
  carryOut(record: InFlight): void {
    const { hart } = this;
    const before = hart.retired;
    hart.pc = record.instruction.pc;
    hart.step();
    record.trapped = hart.retired === before;
    record.nextPc = hart.pc;
    this.values.copy(record.instruction.destination, record.result);
  }

  /** The committed state now includes the instruction, and it has left the window. */
  report(record: InFlight, cycle: number): void {
    this.lastCycle = cycle;
    if (this.probe.active) this.probe.emit(record);
    if (this.hart.retired >= this.instructionLimit) this.loop.finish();
  }

  /** Call it after the hart has run by itself, which is the only way for a guest to end. */
  finishIfEnded(): void {
    if (this.hart.exit !== undefined || this.hart.retired >= this.instructionLimit) this.loop.finish();
  }
}
