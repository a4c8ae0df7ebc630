import {
  counts,
  type InFlight,
  type InstructionWindow,
  REGISTER_COUNT,
  type Slot,
  WriterMap,
} from '../contracts/index.js';

/**
 * Says when each register's newest value can be had, and whether from its producer or from the register file.
 * @onePerMachine
 */
export class BypassNetwork {
  readonly writers: WriterMap;
  /** By slot: the first cycle in which a consumer may execute. */
  private readonly resultReady: number[];
  /** The same for the youngest writer of each register, and for the last to retire. */
  private readonly newestReady = counts(REGISTER_COUNT, -1);
  private readonly retiredReady = counts(REGISTER_COUNT, -1);

  constructor(window: InstructionWindow) {
    this.writers = new WriterMap(window);
    this.writers.attach();
    this.resultReady = counts(window.capacity, 0);
  }

  readyCycle(register: number): number {
    return this.newestReady[register];
  }

  /** Where an instruction that needs the register in `cycle` reads it. Too early, it gets the stale register. */
  sourceOf(register: number, cycle: number): Slot {
    const producer = this.writers.writerOf(register);
    return producer !== undefined && this.newestReady[register] <= cycle ? producer.result : register;
  }

  /** Call it as soon as the producer has been added to `writers`, and again if the cycle changes. */
  setReady(producer: InFlight, cycle: number): void {
    const { destination } = producer.instruction;
    this.resultReady[producer.slot] = cycle;
    if (this.writers.writerOf(destination) === producer) this.newestReady[destination] = cycle;
  }

  retire(producer: InFlight): void {
    const { destination } = producer.instruction;
    if (destination !== 0) this.retiredReady[destination] = this.resultReady[producer.slot];
  }

  /** Forgets a squashed producer, youngest first. */
  remove(producer: InFlight): void {
    const { destination } = producer.instruction;
    this.writers.remove(producer);
    const older = this.writers.writerOf(destination);
    this.newestReady[destination] = older === undefined ? this.retiredReady[destination] : this.resultReady[older.slot];
  }
}
