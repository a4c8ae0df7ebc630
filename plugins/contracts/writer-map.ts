import type { InFlight } from './in-flight.js';
import { MAX_IN_FLIGHT } from './predictor.js';
import { REGISTER_COUNT } from './values.js';
import type { InstructionWindow } from './window.js';

const NO_WRITER = -1;

/** The youngest instruction in flight that writes each register: the heart of every interlock and rename table. */
export class WriterMap {
  /** Sequence numbers. One below the window's head has retired, so nothing needs clearing. */
  private readonly youngest = new Float64Array(REGISTER_COUNT).fill(NO_WRITER);
  /** By slot, the writer that each instruction displaced. */
  private readonly displaced = new Float64Array(MAX_IN_FLIGHT);

  constructor(private readonly window: InstructionWindow) {}

  writerOf(register: number): InFlight | undefined {
    const sequence = this.youngest[register];
    return sequence >= this.window.head ? this.window.at(sequence) : undefined;
  }

  add(writer: InFlight): void {
    const { destination } = writer.instruction;
    if (destination === 0) return;
    this.displaced[writer.slot] = this.youngest[destination];
    this.youngest[destination] = writer.sequence;
  }

  /** Reverses `add`, youngest first. */
  remove(writer: InFlight): void {
    const { destination } = writer.instruction;
    if (destination !== 0) this.youngest[destination] = this.displaced[writer.slot];
  }
}
