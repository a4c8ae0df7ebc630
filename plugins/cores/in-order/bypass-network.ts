import type { InFlight } from '../../contracts/in-flight.js';
import { REGISTER_COUNT, type Slot } from '../../contracts/values.js';
import type { InstructionWindow } from '../../contracts/window.js';
import { WriterMap } from '../../contracts/writer-map.js';

/** The ready cycle of a result whose load has missed. */
export const UNKNOWN = Number.MAX_SAFE_INTEGER;

/** Says when each register's newest value can be had, and whether from its producer or from the register file. */
export class BypassNetwork extends WriterMap {
  /** By slot: the first cycle in which a consumer may execute. */
  private readonly resultReady: Float64Array;
  /** The same for the last retired writer of each register. */
  private readonly registerReady = new Float64Array(REGISTER_COUNT).fill(-1);

  constructor(window: InstructionWindow) {
    super(window);
    this.resultReady = new Float64Array(window.capacity);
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
