import { TagbusError, token } from '../../kernel/index.js';
import { InFlight, SLOTS_PER_RECORD } from './in-flight.js';
import type { Instruction } from './instruction.js';
import type { Hart } from './isa.js';
import { MAX_IN_FLIGHT } from './predictor.js';

const SLOT_MASK = MAX_IN_FLIGHT - 1;
const TICKET_MASK = 2 ** 30 - 1;

/**
 * The instructions in flight, in program order: a ring of reused records. Those from `head` up to `allocated` are in
 * the core, and those from `allocated` up to `tail` are still in the front end.
 */
export class InstructionWindow {
  head = 0;
  allocated = 0;
  tail = 0;
  /** Whether the records are of scheduled ops. Those are never on a wrong path, and an access comes with its address. */
  holdsOps = false;
  /** The `id` that the next record will have. */
  fetched = 0;
  /**
   * Whether an observer wants to know which level serves each load.
   * @steady
   */
  notesLevels = false;
  /** By slot, once `reserve` has made them. */
  records!: readonly InFlight[];
  private mask!: number;

  constructor(private readonly hart: Hart) {}

  get capacity(): number {
    return this.records.length;
  }

  /** Makes room for at least `count` instructions. The core calls it once, before it attaches other plugins. */
  reserve(count: number): void {
    if (count > MAX_IN_FLIGHT) {
      throw new TagbusError(`it would hold ${count} instructions at once, and the limit is ${MAX_IN_FLIGHT}.`);
    }
    const capacity = 1 << Math.ceil(Math.log2(count));
    const firstValue = this.hart.values.allocate(capacity * SLOTS_PER_RECORD);
    const placeholder = this.hart.decode(this.hart.pc);
    this.records = Array.from(
      { length: capacity },
      (_, slot) => new InFlight(slot, firstValue + slot * SLOTS_PER_RECORD, placeholder),
    );
    this.mask = capacity - 1;
  }

  at(sequence: number): InFlight {
    return this.records[sequence & this.mask];
  }

  /** The instruction that a ticket names, unless it has since been squashed or its record reused. */
  redeem(ticket: number): InFlight | undefined {
    const record = this.records[ticket & SLOT_MASK];
    return record.ticket === ticket ? record : undefined;
  }

  /** For a memory unit: an access has reached a level, counted from 0, or with -1 an older store. */
  noteLevel(access: InFlight | undefined, level: number): void {
    if (!this.notesLevels || access === undefined) return;
    access.level = level;
    access.levelId = access.id;
  }

  /** Adds a newly fetched instruction at the tail. */
  push(instruction: Instruction): InFlight {
    const record = this.records[this.tail & this.mask];
    record.reset(instruction);
    record.sequence = this.tail++;
    record.id = this.fetched++;
    record.ticket = (record.ticket + MAX_IN_FLIGHT) & TICKET_MASK;
    return record;
  }

  /** Removes the youngest instruction and voids its ticket. */
  pop(): void {
    const record = this.records[--this.tail & this.mask];
    record.ticket = (record.ticket + MAX_IN_FLIGHT) & TICKET_MASK;
    if (this.allocated > this.tail) this.allocated = this.tail;
  }
}

export const WINDOW = token<InstructionWindow>('window');
