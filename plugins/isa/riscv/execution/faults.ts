/** Why an instruction traps, and what the user is told when the program has no handler to go to. */
import { type Address, describeAddress, type GuestExit, type Program } from '../../../contracts/index.js';
import { disassemble } from '../encoding/disassembler.js';
import { ABI_NAMES, Register, registerName } from '../encoding/names.js';
import { Operation } from '../encoding/operation.js';
import type { DecodedInstruction, FloatMode } from './decoder.js';
import { type Guest, NULL_GUARD_BYTES } from './environment.js';
import { explainIllegal } from './illegal-instructions.js';
import { Page } from './page-frames.js';

/** The values of mcause. */
export enum Cause {
  MisalignedFetch = 0,
  FetchAccess = 1,
  IllegalInstruction = 2,
  Breakpoint = 3,
  MisalignedLoad = 4,
  LoadAccess = 5,
  MisalignedStore = 6,
  StoreAccess = 7,
  UserCall = 8,
  MachineCall = 11,
}

/** Linux's numbers. */
enum Signal {
  Illegal = 4,
  Trap = 5,
  Bus = 7,
  Segmentation = 11,
  BadSystemCall = 31,
}

/** In a text, "@" stands for the faulting address. */
const REPORTS: Record<Cause, readonly [signal: Signal, text: string]> = {
  [Cause.MisalignedFetch]: [Signal.Bus, 'Misaligned instruction fetch from @'],
  [Cause.FetchAccess]: [Signal.Segmentation, 'Instruction access fault: @ is not executable'],
  [Cause.IllegalInstruction]: [Signal.Illegal, 'Illegal instruction'],
  [Cause.Breakpoint]: [Signal.Trap, 'Breakpoint'],
  [Cause.MisalignedLoad]: [Signal.Bus, 'Misaligned atomic load from @'],
  [Cause.LoadAccess]: [Signal.Segmentation, 'Load access fault: @ is not readable'],
  [Cause.MisalignedStore]: [Signal.Bus, 'Misaligned atomic access to @'],
  [Cause.StoreAccess]: [Signal.Segmentation, 'Store access fault: @ is not writable'],
  [Cause.UserCall]: [Signal.BadSystemCall, 'Unserved environment call from user mode'],
  [Cause.MachineCall]: [Signal.BadSystemCall, 'Unserved environment call'],
};

/** A register that holds less is likelier a count than an address, and is shown in decimal. */
const SMALL_NUMBER = 4096;

export interface Trap {
  readonly instruction: DecodedInstruction;
  readonly cause: Cause;
  /** For mtval: the faulting address, or the illegal bits. */
  readonly value: bigint;
}

interface FaultedHart extends Pick<Guest, 'register'> {
  readonly program: Program;
}

/** The end of a program that cannot handle a trap. `remark` is a closing sentence. */
export function fatalExit(hart: FaultedHart, trap: Trap, floatMode: FloatMode, remark?: string): GuestExit {
  const { program } = hart;
  const { instruction, cause, value } = trap;
  const { pc, bits, lengthBytes } = instruction;
  const [signal, text] = REPORTS[cause];
  const sentences = [`${text.replace('@', `0x${value.toString(16)}`)}, at pc ${describePlace(program, pc)}`];
  if (instruction.operation !== Operation.FetchFault) sentences[0] += `: ${disassemble(bits, pc, program.xlen)}`;
  if (cause === Cause.IllegalInstruction) {
    const encoding = `0x${(bits >>> 0).toString(16).padStart(2 * lengthBytes, '0')}`;
    sentences.push(`The encoding ${encoding} ${explainIllegal(bits, program.xlen, floatMode)}`);
  }
  if (program.xlen === 64 && (pc & Page.Top) === Page.Top) {
    sentences.push('A jump to any address beyond 32 bits arrives in this page');
  }
  if (instruction.accessBytes > 0) sentences.push(...adviseOnAccess(hart, trap));
  if (cause === Cause.FetchAccess) sentences.push(...adviseOnFetch(hart, pc));
  if (remark !== undefined) sentences.push(remark);
  return { reason: 'fault', code: 128 + signal, message: `${sentences.join('. ')}.` };
}

function adviseOnAccess(hart: FaultedHart, { instruction: { source1: base }, cause, value }: Trap): string[] {
  const { origin, isListing, xlen } = hart.program;
  const sentences: string[] = [];
  const name = isListing ? `R${base}` : `${registerName(base)} (${ABI_NAMES[base]})`;
  if (base !== 0) {
    const held = hart.register(base);
    const shown = held > -SMALL_NUMBER && held < SMALL_NUMBER ? held : `0x${BigInt.asUintN(xlen, held).toString(16)}`;
    sentences.push(`The base register ${name} holds ${shown}`);
  }
  if (origin !== 'assembly' || (cause !== Cause.LoadAccess && cause !== Cause.StoreAccess)) return sentences;
  if (isListing && base !== 0) {
    sentences.push(`Registers start at zero: give first values in a scenario, as in "init: {${name}: 1024}"`);
  } else if (value < NULL_GUARD_BYTES) {
    sentences.push(
      `The first ${NULL_GUARD_BYTES} bytes are kept to catch null pointers`,
      'Give the base register a higher address, or open them with "init: {mem: {0: 0}}" in a scenario',
    );
  }
  return sentences;
}

function adviseOnFetch(hart: FaultedHart, pc: Address): string[] {
  const { origin, segments, symbols, entry } = hart.program;
  if (origin !== 'assembly') return [];
  if (pc === 0) {
    if (hart.register(Register.Ra) !== 0n) return ['A jump went through a register that holds 0'];
    const exitCall = 'end with an exit call (li a7, 93 and ecall)';
    if (symbols.get('main') === entry) return [`A ret finds 0 in ra: save and restore ra, or ${exitCall}`];
    const remedy = symbols.has('_start') ? exitCall : `put main: before the first instruction to run, or ${exitCall}`;
    return [`A ret with nothing to return to arrives here: ${remedy}`];
  }
  const isData = segments.some(({ address, sizeBytes, executable }) => !executable && (pc - address) >>> 0 < sizeBytes);
  return isData ? ['This address is in the data: if instructions are there, put .text before them'] : [];
}

export function describePlace(program: Program, pc: Address): string {
  const line = program.lines?.get(pc);
  return describeAddress(program, pc) + (line === undefined ? '' : `, line ${line} of ${program.name}`);
}
