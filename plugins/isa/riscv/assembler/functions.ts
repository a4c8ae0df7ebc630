/**
 * Tells the labels that begin functions from those inside one, for profiles. Assembly need not say which are which, so
 * a label counts if it is declared as one, if it is called, or if only a pointer could lead to it.
 */
import { type Address, BranchKind, type Instruction, type Program } from '../../../contracts/index.js';
import { sourceInstructions } from '../system/source-instructions.js';

const OPCODE_MASK = 0x7f;
const AUIPC = 0x17;
const UPPER_IMMEDIATE_MASK = ~0xfff;

/** `declared` are the names given to `.globl`, or to `.type` as functions. */
export function findFunctions(program: Program, declared: ReadonlySet<string>): Program['functions'] {
  const { entry, symbols, lines, textEnd = entry } = program;
  const called = new Set<Address>([entry]);
  const jumpedTo = new Set<Address>();
  const afterJump = new Set<Address>();
  let previous: Instruction | undefined;
  for (const instruction of sourceInstructions(program)) {
    const { branchKind, isCall, target, fallThrough, source1, immediate } = instruction;
    if (branchKind === BranchKind.Conditional || branchKind === BranchKind.Direct) {
      (isCall ? called : jumpedTo).add(target);
    } else if (branchKind !== BranchKind.NotBranch && previous?.destination === source1) {
      // `call` and `tail` are an auipc and a jalr.
      const { bits, pc } = previous;
      if ((bits & OPCODE_MASK) === AUIPC) called.add((pc + (bits & UPPER_IMMEDIATE_MASK) + immediate) | 0);
    }
    if (branchKind > BranchKind.Conditional && !isCall) afterJump.add(fallThrough);
    previous = instruction;
  }

  const names = new Map<Address, string>();
  for (const [name, address] of symbols) {
    if (!lines?.has(address) || name.startsWith('.L')) continue;
    const begins = called.has(address) || (afterJump.has(address) && !jumpedTo.has(address));
    if (declared.has(name) || (begins && !names.has(address))) names.set(address, name);
  }
  // Code before the first function has no name, and the labels inside it are still no functions.
  const [first] = lines?.keys() ?? [];
  if (first !== undefined && !names.has(first)) names.set(first, '');
  return [...names]
    .sort(([a], [b]) => a - b)
    .map(([address, name], index, all) => ({ name, address, sizeBytes: (all[index + 1]?.[0] ?? textEnd) - address }));
}
