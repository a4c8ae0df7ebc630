/** Describes a live run's instructions as a trace does, so that one analysis serves both. */
import type { Address, Instruction } from '../../plugins/contracts/index.js';
import type { Simulation } from '../run/simulation.js';
import { type InstructionDescriber, instructionDescriber } from '../trace/instructions.js';
import type { TraceInstruction } from '../trace/items.js';

export class Listing {
  /** Code that is rewritten replaces its entry. */
  private readonly byAddress = new Map<Address, TraceInstruction>();
  private readonly describe: InstructionDescriber;
  private count = 0;

  constructor(simulation: Simulation) {
    this.describe = instructionDescriber(simulation);
  }

  /** The same object for every execution. */
  find(instruction: Instruction): TraceInstruction {
    let found = this.byAddress.get(instruction.pc);
    if (found?.bits !== instruction.bits >>> 0) {
      found = this.describe(instruction, this.count++);
      this.byAddress.set(instruction.pc, found);
    }
    return found;
  }
}
