/**
 * ChampSim's input: 64 bytes for each committed instruction. It has no opcodes, and tells the kind of a branch from
 * which of three x86 registers are read and written, so branches are given those that make it see the right kind.
 */
import type { TraceInstruction } from '../items.js';
import type { ExporterFactory } from './exporter.js';

const STACK_POINTER = 6;
const FLAGS = 25;
const INSTRUCTION_POINTER = 26;
/** Ours are moved up by this much, clear of those three. */
const FIRST_REGISTER = 32;

enum Offset {
  IsBranch = 8,
  Taken = 9,
  Destinations = 10,
  Sources = 12,
  StoreAddress = 16,
  LoadAddress = 32,
  End = 64,
}

export const champSim: ExporterFactory = (header, write) => {
  const bytes = new Uint8Array(Offset.End);
  const view = new DataView(bytes.buffer);
  return {
    add(item) {
      if (item.kind !== 'retired' || item.trapped) return;
      const { instruction, address = 0 } = item;
      const { reads, writes } = registersOf(instruction, header.branchKinds[instruction.branchKind]);
      bytes.fill(0);
      view.setBigUint64(0, BigInt(instruction.pc), true);
      bytes[Offset.IsBranch] = Number(instruction.branchKind !== 0);
      bytes[Offset.Taken] = Number(item.taken);
      bytes.set(writes.slice(0, Offset.Sources - Offset.Destinations), Offset.Destinations);
      bytes.set(reads.slice(0, Offset.StoreAddress - Offset.Sources), Offset.Sources);
      if (instruction.writesMemory) view.setBigUint64(Offset.StoreAddress, BigInt(address), true);
      if (instruction.readsMemory) view.setBigUint64(Offset.LoadAddress, BigInt(address), true);
      write(bytes);
    },
  };
};

function registersOf(
  { sources, destinations, isCall }: TraceInstruction,
  kind: string,
): Record<'reads' | 'writes', number[]> {
  const reads = sources.map((register) => FIRST_REGISTER + register);
  const writes = destinations.map((register) => FIRST_REGISTER + register);
  if (kind === 'none') return { reads, writes };
  // Without the flags, a branch that compares x0 with itself would pass for a jump.
  if (kind === 'conditional') return { reads: [INSTRUCTION_POINTER, FLAGS, ...reads], writes: [INSTRUCTION_POINTER] };
  // Likewise a jump through x0 must be seen to read a register.
  if (kind !== 'direct' && reads.length === 0) reads.push(FIRST_REGISTER);
  const pointers = [STACK_POINTER, INSTRUCTION_POINTER];
  if (isCall) return { reads: [...pointers, ...reads], writes: pointers };
  if (kind === 'return') return { reads: [STACK_POINTER, ...reads], writes: pointers };
  return { reads, writes: [INSTRUCTION_POINTER, ...writes] };
}
