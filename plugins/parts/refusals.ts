/** Records why the next instruction was kept out of the core. The holders that the window shows are the same on every core. */
import {
  Before,
  FIRST_FLOAT_REGISTER,
  type Hold,
  type InFlight,
  type InstructionWindow,
  type MemoryOrder,
  NEVER,
  Route,
  Subject,
  Wait,
} from '../contracts/index.js';
import type { WaitLog } from './wait-log.js';

export interface RefusalExplainer {
  /** Called in each step that refuses the instruction, while the log is active, to add what only the core knows. */
  explainRefusal(record: InFlight, hold: Hold, cycle: number): void;
}

/** @onePerMachine */
export class Refusals {
  private explainer: RefusalExplainer | undefined = undefined;
  private readonly windowSubject: number;
  private readonly loadQueue: number;
  private readonly storeQueue: number;
  private readonly integerRegisters: number;
  private readonly floatRegisters: number;
  private readonly readPorts: number;

  constructor(
    readonly log: WaitLog,
    private readonly window: InstructionWindow,
    private readonly memory: MemoryOrder,
    windowName: string,
  ) {
    this.windowSubject = log.subject(windowName);
    this.loadQueue = log.subject('load queue');
    this.storeQueue = log.subject('store queue');
    this.integerRegisters = log.subject('integer rename registers');
    this.floatRegisters = log.subject('float rename registers');
    this.readPorts = log.subject('read ports');
  }

  attach(explainer: RefusalExplainer | undefined): void {
    this.explainer = explainer;
  }

  refused(record: InFlight, wait: Wait, cycle: number): void {
    const hold = this.log.hold(record, Before.Allocate, wait, cycle, this.subjectOf(record, wait));
    this.explainer?.explainRefusal(record, hold, cycle);
    if (hold.from === cycle && hold.holderCount === 0) this.nameHolders(record, hold, cycle);
  }

  admitted(record: InFlight, cycle: number, allocateCycle: number): void {
    const list = this.log.ifAny(record);
    if (list === undefined) return;
    list.release(cycle);
    if (allocateCycle !== cycle) list.shift(NEVER, allocateCycle - cycle);
  }

  private subjectOf({ route, instruction, sequence }: InFlight, wait: Wait): number {
    switch (wait) {
      case Wait.WriteAfterRead:
      case Wait.WriteAfterWrite:
        return Subject.Destination;
      case Wait.ReorderBuffer:
        return this.windowSubject;
      case Wait.RenameRegister:
        return instruction.destination >= FIRST_FLOAT_REGISTER ? this.floatRegisters : this.integerRegisters;
      case Wait.MemoryQueue:
        return route === Route.Load ? this.loadQueue : route === Route.Store ? this.storeQueue : Subject.None;
      case Wait.RegisterPort:
        return this.readPorts;
      case Wait.Serialising:
        return this.window.head === sequence ? this.log.storeBuffer : Subject.None;
      default:
        return Subject.None;
    }
  }

  /** The oldest holder is the first to give its place up. One that has just retired has it until the next cycle. */
  private oldestHolder(record: InFlight, wait: Wait, cycle: number): InFlight | undefined {
    const { window } = this;
    for (let sequence = window.head; sequence < record.sequence; sequence++)
      if (holdsPlace(window.at(sequence), record, wait)) return window.at(sequence);
    if (wait === Wait.ReorderBuffer) return window.at(Math.min(window.head, record.sequence - 1));
    for (let sequence = window.head - 1; sequence >= 0; sequence--) {
      const older = window.at(sequence);
      if (older.sequence !== sequence || Math.max(older.commitCycle, older.writeCycle) < cycle - 1) break;
      if (holdsPlace(older, record, wait)) return older;
    }
    return undefined;
  }

  /** A group that enters whole may wait for a queue that this instruction has no need of. Stores that have retired go unnamed. */
  private nameInQueue({ route }: InFlight, hold: Hold): void {
    const load = route === Route.Store ? undefined : this.memory.oldestInQueue?.(Route.Load);
    if (load === undefined && this.memory.oldestInQueue !== undefined) hold.subject = this.storeQueue;
    hold.name(load ?? this.memory.oldestInQueue?.(Route.Store));
  }

  private nameHolders(record: InFlight, hold: Hold, cycle: number): void {
    const { window } = this;
    const { wait } = hold;
    if (wait === Wait.MemoryQueue) {
      this.nameInQueue(record, hold);
    } else if (wait === Wait.ReorderBuffer || wait === Wait.RenameRegister) {
      hold.name(this.oldestHolder(record, wait, cycle));
    } else if (wait === Wait.WriteAfterRead || wait === Wait.RegisterPort || wait === Wait.Issue) {
      // These are limits on the group that enters in one cycle.
      for (let sequence = record.sequence - 1; sequence >= window.head; sequence--) {
        const older = window.at(sequence);
        if (older.allocateCycle !== cycle) break;
        if (conflicts(older, record, wait)) hold.name(older);
      }
    }
  }
}

function holdsPlace(older: InFlight, record: InFlight, wait: Wait): boolean {
  if (wait === Wait.ReorderBuffer) return older.commitCycle === NEVER;
  const { destination } = older.instruction;
  const isFloat = record.instruction.destination >= FIRST_FLOAT_REGISTER;
  return destination !== 0 && destination >= FIRST_FLOAT_REGISTER === isFloat;
}

function conflicts({ instruction }: InFlight, record: InFlight, wait: Wait): boolean {
  const { source1, source2, source3 } = instruction;
  const { destination } = record.instruction;
  if (wait === Wait.WriteAfterRead)
    return source1 === destination || source2 === destination || source3 === destination;
  return wait === Wait.Issue || (source1 | source2 | source3) !== 0;
}
