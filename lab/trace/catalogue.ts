/** The static instructions that a trace has described: one entry for each address fetched. */
import type { Address, Instruction } from '../../plugins/contracts/index.js';
import type { tagbus } from '../../schemas/generated/trace.js';
import type { Simulation } from '../run/simulation.js';
import { instructionDescriber, type InstructionDescriber } from './instructions.js';
import type { TraceInstruction } from './items.js';
import type { RecordBuffer } from './record-buffer.js';

const RECENT_ENTRIES = 1 << 14;

export interface MemoryUse {
  readonly readsMemory: boolean;
  readonly writesMemory: boolean;
}

/** @open */
export class Entry implements MemoryUse {
  readonly readsMemory: boolean;
  readonly writesMemory: boolean;
  /** Its description is written when a record first needs it. */
  isWritten = false;
  lastAddress: Address = 0;
  lastLevel = 0;

  constructor(
    public instruction: Instruction,
    readonly id: number,
    public description: TraceInstruction | undefined,
    use: MemoryUse,
  ) {
    this.readsMemory = use.readsMemory;
    this.writesMemory = use.writesMemory;
  }
}

export class Catalogue {
  private readonly entries = new Map<Address, Entry>();
  /** A direct-mapped cache of `entries`, which spares most instructions a hash lookup. */
  private readonly recent = new Array<Entry | undefined>(RECENT_ENTRIES).fill(undefined);
  private nextId = 0;
  private readonly describe: InstructionDescriber;

  constructor(
    simulation: Simulation,
    private readonly out: RecordBuffer,
  ) {
    this.describe = instructionDescriber(simulation);
  }

  find(instruction: Instruction): Entry {
    const index = (instruction.pc >> 1) & (RECENT_ENTRIES - 1);
    const entry = this.recent[index];
    return entry !== undefined && entry.instruction === instruction
      ? entry
      : (this.recent[index] = this.add(instruction));
  }

  /** Writes the description first, unless the trace has it. */
  idOf(entry: Entry): number {
    if (!entry.isWritten) this.write(entry);
    return entry.id;
  }

  /** @cold */
  private write(entry: Entry): void {
    this.out.write({ instruction: entry.description as tagbus.trace.v1.IInstruction });
    entry.description = undefined;
    entry.isWritten = true;
  }

  /** @cold */
  private add(instruction: Instruction): Entry {
    const { pc, bits, operationClass } = instruction;
    const earlier = this.entries.get(pc);
    // Decoding the same bits again may make a new object, and with the floating-point unit off it gives another class.
    if (earlier?.instruction.bits === bits && earlier.instruction.operationClass === operationClass) {
      earlier.instruction = instruction;
      return earlier;
    }
    const id = this.nextId++;
    const description = this.describe(instruction, id);
    const entry = new Entry(instruction, id, description, description);
    this.entries.set(pc, entry);
    return entry;
  }
}
