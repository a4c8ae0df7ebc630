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

export interface Entry extends MemoryUse {
  instruction: Instruction;
  readonly id: number;
  /** Its description, until a record first needs it. */
  unwritten: TraceInstruction | undefined;
  lastAddress: Address;
  lastLevel: number;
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
    if (entry.unwritten !== undefined) {
      this.out.write({ instruction: entry.unwritten as tagbus.trace.v1.IInstruction });
      entry.unwritten = undefined;
    }
    return entry.id;
  }

  private add(instruction: Instruction): Entry {
    const { pc, bits, operationClass } = instruction;
    const earlier = this.entries.get(pc);
    // Decoding the same bits again may make a new object, and with the floating-point unit off it gives another class.
    if (earlier?.instruction.bits === bits && earlier.instruction.operationClass === operationClass) {
      earlier.instruction = instruction;
      return earlier;
    }
    const id = this.nextId++;
    const unwritten = this.describe(instruction, id);
    const { readsMemory, writesMemory } = unwritten;
    const entry = { instruction, id, readsMemory, writesMemory, unwritten, lastAddress: 0, lastLevel: 0 };
    this.entries.set(pc, entry);
    return entry;
  }
}
