import type { InFlight } from './in-flight.js';
import { counts } from './time.js';
import { REGISTER_COUNT } from './values.js';
import type { InstructionWindow } from './window.js';

const NO_WRITER = -1;

/** The youngest instruction in flight that writes each register: the heart of every interlock and rename table. */
export class WriterMap {
  /** Sequence numbers. One below the window's head has retired, so nothing needs clearing. */
  private readonly youngest = counts(REGISTER_COUNT, NO_WRITER);
  /** By slot, the writer that each instruction displaced. */
  private displaced!: number[];

  constructor(private readonly window: InstructionWindow) {}

  /** Call it once the window has its size. */
  attach(): void {
    this.displaced = counts(this.window.capacity, NO_WRITER);
  }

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
