/** The boundary between the front end and the core: which instruction is next, and how long and why it was kept out. */
import { type FrontEnd, type InFlight, type InstructionWindow, Wait } from '../contracts/index.js';
import type { CycleAccounting } from './cycle-accounting.js';
import type { CycleLoop } from './cycle-loop.js';
import type { Refusals } from './refusals.js';
import { WaitLedger } from './wait-ledger.js';

/** @onePerMachine */
export class Intake {
  /** Why each cycle's group of instructions ended: `None` if it was full, `Fetch` if there were no more. */
  readonly stalls: WaitLedger;
  /** Since when the next instruction has been refused for its present reason. */
  private refusedSince = 0;

  constructor(
    private readonly window: InstructionWindow,
    private readonly frontEnd: Pick<FrontEnd, 'advance' | 'refill' | 'delivered'>,
    private readonly loop: CycleLoop,
    private readonly accounting: Pick<CycleAccounting, 'missCycles'>,
    private readonly refusals?: Refusals,
  ) {
    this.stalls = new WaitLedger(loop.firstCycle);
  }

  /** The instruction that is next to enter the core, if the front end has delivered it. */
  get next(): InFlight | undefined {
    const { window } = this;
    return window.allocated < this.frontEnd.delivered ? window.at(window.allocated) : undefined;
  }

  /** The first half of the front end's cycle: its stages move up. */
  advance(cycle: number): void {
    if (this.frontEnd.advance(cycle)) this.loop.runIn(cycle + 1);
  }

  /** The second half, after the core has taken its instructions: a queue refills the places just freed. */
  refill(cycle: number): void {
    if (this.frontEnd.refill(cycle)) this.loop.runIn(cycle + 1);
  }

  /** Takes the next instruction into the core. */
  admit(record: InFlight, cycle: number, allocateCycle = cycle): void {
    this.window.allocated++;
    record.allocateCycle = allocateCycle;
    record.missCyclesBefore = this.accounting.missCycles;
    if (record.allocateWait !== Wait.None) record.allocateDelay = cycle - this.refusedSince;
    if (this.refusals?.log.active) this.refusals.admitted(record, cycle, allocateCycle);
  }

  /** The next instruction cannot enter in this cycle. Returns its reason. A core that knows that to be a symptom gives the `cause`. */
  refuse(record: InFlight, wait: Wait, cycle: number, cause = wait): Wait {
    if (wait !== record.allocateWait) {
      if (record.earlierDelay === 0) record.earlierWait = record.allocateWait;
      if (record.allocateWait !== Wait.None) record.earlierDelay += cycle - this.refusedSince;
      record.allocateWait = wait;
      this.refusedSince = cycle;
    }
    record.allocateCause = isFullBuffer(wait) ? this.rootCause(wait) : cause;
    if (this.refusals?.log.active) this.refusals.refused(record, wait, cycle);
    return wait;
  }

  /** A full buffer is only a symptom when its oldest occupant was itself held up. */
  private rootCause(wait: Wait): Wait {
    const { window } = this;
    if (window.head === window.allocated) return wait;
    const oldest = window.at(window.head);
    if (oldest.writeDelay > 0) return oldest.writeWait;
    if (oldest.startDelay > oldest.operandDelay) return oldest.startWait;
    return oldest.operandDelay > 0 ? Wait.Operand : wait;
  }
}

function isFullBuffer(wait: Wait): boolean {
  return (
    wait === Wait.Station || wait === Wait.ReorderBuffer || wait === Wait.RenameRegister || wait === Wait.MemoryQueue
  );
}
