/**
 * Empties an engine so that its hart can run alone, and starts it again. Nothing is squashed for the purpose: fetch is
 * held, and what is in flight retires or is found to be on a wrong path as usual.
 */
import type { Process } from '../../../kernel/index.js';
import type { Handover } from '../../contracts/core.js';
import type { FrontEnd } from '../../contracts/front-end.js';
import type { Address, Instruction } from '../../contracts/instruction.js';
import type { Hart } from '../../contracts/isa.js';
import type { MemoryOrder } from '../../contracts/memory-order.js';
import { Wait } from '../../contracts/waits.js';
import type { InstructionWindow } from '../../contracts/window.js';
import type { CycleAccounting } from './cycle-accounting.js';

interface Pausable {
  readonly hart: Hart;
  readonly window: InstructionWindow;
  readonly frontEnd: FrontEnd;
  readonly memory: MemoryOrder;
  readonly scheduler: { stop(): void };
  resume(): void;
  reloadRegisters?(): void;
}

/** @onePerMachine */
export class EngineHandover implements Handover {
  paused = false;
  private pausing = false;

  constructor(
    private readonly engine: Pausable,
    private readonly process: Process,
    private readonly accounting: CycleAccounting,
  ) {}

  pause(): void {
    const { engine } = this;
    this.pausing = true;
    engine.frontEnd.hold?.(true);
    // Before the first fetch there is nothing to wait for.
    if (engine.window.tail === 0) this.paused = true;
    else engine.resume();
  }

  /** The engine asks before each step, and sleeps instead if the answer is yes. */
  rests(): boolean {
    if (!this.pausing) return false;
    const { window, memory, scheduler } = this.engine;
    if (!this.paused && window.head === window.tail && memory.drain()) {
      this.paused = true;
      scheduler.stop();
    }
    return this.paused;
  }

  warm(branch: Instruction, taken: boolean, nextPc: Address): void {
    const { window, frontEnd } = this.engine;
    // The window is empty, so the record that is next to be used can be borrowed.
    const record = window.at(window.tail);
    record.instruction = branch;
    record.taken = taken;
    record.nextPc = nextPc;
    frontEnd.warm?.(record);
  }

  resume(cycle: number): void {
    const { engine } = this;
    this.pausing = this.paused = false;
    engine.reloadRegisters?.();
    engine.frontEnd.hold?.(false);
    engine.frontEnd.restart(engine.window.tail, engine.hart.pc, cycle, Wait.None);
    this.accounting.restartAfter(cycle - 1);
    this.process.wakeAt(cycle);
  }
}
