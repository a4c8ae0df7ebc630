/** Retires from the head of a window that is in program order, and tells the front end and the memory unit. */
import {
  type FrontEnd,
  type InFlight,
  type InstructionWindow,
  type MemoryOrder,
  NEVER,
  Route,
} from '../contracts/index.js';
import type { CycleAccounting } from './cycle-accounting.js';
import type { CycleLoop } from './cycle-loop.js';
import type { Retirement } from './retirement.js';
import type { SerialTimer } from './serial-timer.js';
import type { TrapUnit } from './trap-unit.js';

export interface WindowRetirementNeeds {
  readonly window: InstructionWindow;
  readonly frontEnd: Pick<FrontEnd, 'committed'>;
  readonly memory: Pick<MemoryOrder, 'commit'>;
  readonly loop: CycleLoop;
  readonly retirement: Retirement;
  readonly accounting: CycleAccounting;
  readonly timer: Pick<SerialTimer, 'busy'>;
  readonly traps: Pick<TrapUnit, 'takeFault'>;
}

/** @onePerMachine */
export class WindowRetirement {
  constructor(private readonly needs: WindowRetirementNeeds) {}

  get lastCycle(): number {
    return this.needs.retirement.lastCycle;
  }

  /** The oldest instruction in the core, unless it is running alone and so will retire by itself. */
  get oldest(): InFlight | undefined {
    const { window, timer } = this.needs;
    return window.head < window.allocated && !timer.busy ? window.at(window.head) : undefined;
  }

  /** Retires the oldest instruction, or takes its fault. Returns false if nothing more may retire in this cycle. */
  retire(record: InFlight, cycle: number): boolean {
    const { frontEnd, memory, loop, retirement, traps } = this.needs;
    loop.runIn(loop.now + 1);
    if (record.faulted) {
      traps.takeFault(record, cycle);
      return false;
    }
    retirement.writeResult(record);
    if (record.route === Route.Control) frontEnd.committed(record);
    else if (record.route !== Route.Compute) memory.commit(record);
    retirement.advance(record);
    this.leave(record, cycle);
    return !loop.finished;
  }

  /** For a core with no commit stage: retires, in order, all that have reached their `writeCycle` or have faulted. */
  retireWritten(cycle: number): void {
    const { loop } = this.needs;
    for (let record = this.oldest; record !== undefined; record = this.oldest) {
      if (!record.faulted && (record.writeCycle === NEVER || !loop.reached(record.writeCycle, cycle))) return;
      if (!this.retire(record, cycle)) return;
    }
  }

  /** Takes the oldest instruction out of the window, once the committed state includes it. */
  leave(record: InFlight, cycle: number): void {
    const { window, accounting, retirement } = this.needs;
    window.head++;
    accounting.retired(record);
    retirement.report(record, cycle);
  }
}
