/** Describes a static instruction, alike for a trace and for the analysis of a live run. It loads no codec. */
import { BranchKind, type Instruction, Route } from '../../plugins/contracts/index.js';
import type { Simulation } from '../run/simulation.js';
import type { TraceInstruction } from './items.js';

/** In the order of their bits in `BranchKind`. */
export const BRANCH_KINDS = ['none', 'conditional', 'direct', 'return', 'indirect'];

export type InstructionDescriber = (instruction: Instruction, id: number) => TraceInstruction;

export function instructionDescriber({ hart, places }: Pick<Simulation, 'hart' | 'places'>): InstructionDescriber {
  return (instruction, id) => {
    const { pc, branchKind, source1, source2, source3, destination } = instruction;
    const hasTarget = branchKind === BranchKind.Conditional || branchKind === BranchKind.Direct;
    const text = hart.disassemble(instruction);
    // Cores have no need to tell the atomics apart, so only the mnemonic does.
    const atomic = instruction.route === Route.Serial && instruction.accessBytes > 0;
    return {
      id,
      pc: pc >>> 0,
      bits: instruction.bits >>> 0,
      lengthBytes: instruction.lengthBytes,
      text,
      operationClass: instruction.operationClass,
      sources: [source1, source2, source3].filter((register) => register !== 0),
      destinations: destination === 0 ? [] : [destination],
      accessBytes: instruction.accessBytes,
      branchKind: 31 - Math.clz32(branchKind),
      isCall: instruction.isCall,
      target: hasTarget ? instruction.target >>> 0 : 0,
      ...places.at(pc),
      readsMemory: instruction.route === Route.Load || (atomic && !text.startsWith('sc.')),
      writesMemory: instruction.route === Route.Store || (atomic && !text.startsWith('lr.')),
    };
  };
}
