/**
 * Instructions that run alone: CSR accesses, fences, atomics, environment calls, and accesses that memory has refused.
 * Each waits for the core to empty and the memory unit to drain, and is then carried out by the hart itself.
 */
import {
  type FrontEnd,
  type InFlight,
  type InstructionWindow,
  type MemoryOrder,
  OperationClass,
  Route,
  Wait,
} from '../contracts/index.js';
import type { CycleLoop } from './cycle-loop.js';
import type { Intake } from './intake.js';
import type { Retirement } from './retirement.js';
import type { SerialTimer } from './serial-timer.js';
import type { TrapUnit } from './trap-unit.js';
import type { UnitPool } from './unit-pool.js';
import type { WindowRetirement } from './window-retirement.js';

/** What a core hears of them. */
export interface SerialListener {
  /** With nothing in flight, the hart may have changed any register. A core that keeps a copy of them takes it again. */
  reloadRegisters?(): void;
  /** The instruction is about to retire. The core may stamp it with the cycles of its own stages. */
  ranAlone?(record: InFlight, cycle: number): void;
}

export interface SerialNeeds {
  readonly window: InstructionWindow;
  readonly frontEnd: Pick<FrontEnd, 'restart'>;
  readonly memory: Pick<MemoryOrder, 'drain'>;
  readonly loop: CycleLoop;
  readonly units: UnitPool;
  readonly intake: Intake;
  readonly timer: SerialTimer;
  readonly traps: TrapUnit;
  readonly retirement: Retirement;
  readonly windowRetirement: WindowRetirement;
}

export class SerialInstructions {
  private listener!: SerialListener;

  constructor(private readonly needs: SerialNeeds) {}

  attach(listener: SerialListener): void {
    this.listener = listener;
  }

  /** Whether one is under way. */
  get running(): boolean {
    return this.needs.timer.busy;
  }

  /**
   * Starts the next instruction, which `runsAlone`, if the machine is empty. Otherwise call it again in a later step.
   * Returns what keeps the instructions behind it out.
   */
  start(record: InFlight, allocateCycle: number, startCycle: number): Wait {
    const { window, memory, loop, units, intake, timer, traps, retirement } = this.needs;
    const wait = record.route === Route.End ? Wait.Fetch : Wait.Serialising;
    if (window.head !== record.sequence || !memory.drain()) {
      intake.refuse(record, wait, loop.now);
    } else if (record.route === Route.End) {
      retirement.carryOut(record);
      loop.finish();
    } else if (traps.faults(record)) {
      traps.takeFault(record, loop.now);
    } else {
      intake.admit(record, loop.now, allocateCycle);
      timer.start(record, startCycle, units.latencyOf(OperationClass.System));
    }
    return wait;
  }

  /** Carries out one that is the oldest in the core, with memory drained and nothing behind it. */
  retire(record: InFlight): void {
    const { frontEnd, loop, traps, retirement, windowRetirement } = this.needs;
    const cycle = loop.now;
    retirement.carryOut(record);
    this.listener.reloadRegisters?.();
    this.listener.ranAlone?.(record, cycle);
    frontEnd.restart(record.sequence + 1, record.nextPc, cycle + 1, Wait.Serialising);
    windowRetirement.leave(record, cycle);
    if (record.trapped) traps.aim();
    retirement.finishIfEnded();
    loop.resume();
  }
}
