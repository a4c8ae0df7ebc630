import { defineKind, type Kind, type ResolvedSelection, token } from '../../kernel/index.js';
import type { GuestMemory } from './guest-memory.js';
import type { Host } from './host.js';
import type { Address, Instruction } from './instruction.js';
import type { Program } from './program.js';
import type { Slot, ValueFile } from './values.js';

/** How a guest ended by itself. */
export interface GuestExit {
  /** `end` is running off the end of assembly text; `fault` is a trap with no handler, or a fatal signal. */
  readonly reason: 'exit' | 'ebreak' | 'tohost' | 'end' | 'fault';
  /** For a fault, 128 plus the number of the signal that Linux would send. */
  readonly code: number;
  /** For a fault: what went wrong, with the address, symbol and instruction. */
  readonly message?: string;
}

/**
 * One hardware thread: its committed state, and the one set of semantics that every core uses.
 *
 * A timed core calls the pure methods on its own slots, whenever its hardware would, and copies results into the
 * register slots as it commits. What cannot run out of order (a `Route.Serial` instruction, or an access that memory
 * refuses) it hands to `step` once everything older has committed.
 */
export interface Hart {
  readonly program: Program;
  readonly values: ValueFile;
  readonly memory: GuestMemory;
  /** The next instruction for `step`. A timed core sets it before stepping. */
  pc: Address;
  /** Instructions completed without a trap. A timed core counts those that it commits itself. */
  retired: number;
  /** The accrued floating-point flags. A timed core ORs in those of each instruction that it commits. */
  floatFlags: number;
  /** Set once the guest has ended. */
  readonly exit: GuestExit | undefined;
  /** Changes whenever an address might decode differently than before, as after fence.i. */
  readonly decodeGeneration: number;
  /** By register: how often a call to the environment has set it, whether or not that changed its value. */
  readonly registerSets?: Uint32Array;

  /** Never fails: unreadable or illegal bytes decode as a `Route.Serial` instruction that traps if it is stepped. */
  decode(pc: Address): Instruction;
  /** Writes the result of a `Compute` instruction, or the link of a jump. Returns the floating-point flags raised. */
  compute(instruction: Instruction, source1: Slot, source2: Slot, source3: Slot, result: Slot): number;
  /** The outcome of a conditional branch. */
  isTaken(instruction: Instruction, source1: Slot, source2: Slot): boolean;
  /** The address of a load, store or atomic, or the target of a jalr. One beyond 32 bits gives an unmapped address. */
  address(instruction: Instruction, base: Slot): Address;
  /** Turns the bytes that a load put in `slot` into its result, by sign extension or NaN boxing. */
  finishLoad(instruction: Instruction, slot: Slot): void;

  /** Carries out the instruction at `pc` on the committed state, taking its trap if it raises one. */
  step(): void;
  /** Steps until the guest ends or `count` steps are done. */
  run(count: number, watcher?: Watcher): void;
  /** A copy to run beside this hart. Take it before the first instruction. */
  shadow(): ShadowHart;

  disassemble(instruction: Instruction): string;
  /** An instruction that is not `Serial`, uncompressed, with these names for its destination and three sources. */
  spell(instruction: Instruction, names: readonly string[]): string;
  /** `x5` or `f2`. */
  registerName(register: number): string;
}

/** Hears what a hart does as it runs alone, but for its `Serial` instructions. */
export interface Watcher {
  /** A load or store. */
  accessed(instruction: Instruction, address: Address): void;
  /** A branch or jump. */
  branched(instruction: Instruction, taken: boolean, nextPc: Address): void;
}

/**
 * An independent copy of a hart, with registers and memory of its own. It never repeats a system call, device access
 * or cycle-counter read: it takes the recorded effects of its original's.
 */
export interface ShadowHart extends Hart {
  /** Steps, unless the guest has ended or the instruction needs an effect that the original has yet to produce. */
  tryStep(): boolean;
}

/** The first value of a register or of memory. Without `sizeBytes`, the place and the program decide its width. */
export type InitialValue =
  | { readonly integer: bigint; readonly sizeBytes?: 1 | 2 | 4 | 8 }
  | { readonly float: number; readonly sizeBytes?: 4 | 8 }
  | { readonly symbol: string; readonly sizeBytes?: 1 | 2 | 4 | 8 };

export interface StartOptions {
  readonly host: Host;
  /** `argv[1]` onward. */
  readonly arguments?: readonly string[];
  /** Register values by architectural or ABI name. They override `sp` and `gp`. */
  readonly registers?: ReadonlyMap<string, InitialValue>;
  /** Memory values by address or symbol. Unless it has a size, a float takes 8 bytes, and an integer 4 or if need be 8. */
  readonly memory?: ReadonlyMap<number | string, InitialValue>;
  /** The cycle counter. Without it, a cycle is an instruction. */
  readonly cycles?: () => number;
}

/** What a user may choose about assembly input. */
export interface AssemblyChoices {
  readonly dialect?: Program['dialect'];
  /** Without it, the text decides: by `.attribute arch` or an RV64-only instruction, and otherwise 32. */
  readonly xlen?: 32 | 64;
}

export interface IncludedFile {
  readonly path: string;
  readonly text: string;
}

export interface AssemblyOptions extends AssemblyChoices {
  /** The file's name, for messages. */
  readonly name: string;
  /** Where the paths that it includes start. Without it, the name serves. */
  readonly path?: string;
  /** Reads a path that was written in the file `from`, or throws a `TagbusError` that says why not. */
  readonly include?: (path: string, from: string) => IncludedFile;
}

/** Turns files into programs and programs into harts. Bad input throws a `TagbusError`. */
export interface InstructionSet {
  assemble(source: string, options: AssemblyOptions): Program;
  loadExecutable(bytes: Uint8Array, name: string): Program;
  start(program: Program, options: StartOptions): Hart;
  /** The name that results give a register, from any name that it has. One that is to be written must be writable. */
  resolveRegister(name: string, use: 'read' | 'write'): string;
}

/** What a machine with no `isa` section has. */
export const DEFAULT_INSTRUCTION_SET: ResolvedSelection = { use: 'riscv' };

/** Its plugins can need no service, because programs are assembled before any machine is built. */
export const INSTRUCTION_SET: Kind<InstructionSet> = defineKind('isa', 'Instruction sets', {
  sections: [
    {
      summary: 'The instruction set, which reads programs and gives them their meaning. By default RISC-V.',
      shared: true,
      fallback: DEFAULT_INSTRUCTION_SET.use,
      rank: 90,
      compose: (selection = DEFAULT_INSTRUCTION_SET, { system }) =>
        void system.provideLazily(INSTRUCTION_SET.token, () =>
          system.build(INSTRUCTION_SET, selection as ResolvedSelection, 'isa'),
        ),
    },
  ],
});

/** The hart that the machine runs. */
export const HART = token<Hart>('hart');
