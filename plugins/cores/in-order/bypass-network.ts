import type { InFlight } from '../../contracts/in-flight.js';
import { counts } from '../../contracts/time.js';
import { REGISTER_COUNT, type Slot } from '../../contracts/values.js';
import type { InstructionWindow } from '../../contracts/window.js';
import { WriterMap } from '../../contracts/writer-map.js';

/** Says when each register's newest value can be had, and whether from its producer or from the register file. */
export class BypassNetwork extends WriterMap {
  /** By slot: the first cycle in which a consumer may execute. */
  private readonly resultReady: number[];
  /** The same for the last retired writer of each register. */
  private readonly registerReady = counts(REGISTER_COUNT, -1);

  constructor(window: InstructionWindow) {
    super(window);
    this.attach();
    this.resultReady = counts(window.capacity, 0);
  }

  readyCycle(register: number): number {
    const producer = this.writerOf(register);
    return producer === undefined ? this.registerReady[register] : this.resultReady[producer.slot];
  }

  /** Where an instruction that needs the register in `cycle` reads it. Too early, it gets the stale register. */
  sourceOf(register: number, cycle: number): Slot {
    const producer = this.writerOf(register);
    return producer !== undefined && this.resultReady[producer.slot] <= cycle ? producer.result : register;
  }

  setReady(producer: InFlight, cycle: number): void {
    this.resultReady[producer.slot] = cycle;
  }

  retire(producer: InFlight): void {
    const { destination } = producer.instruction;
    if (destination !== 0) this.registerReady[destination] = this.resultReady[producer.slot];
  }
}
