/** Builds what a program finds at its first instruction: its image, RAM, heap, stack and registers. */
import { TagbusError } from '../../../../kernel/index.js';
import type { Program, Segment, StartOptions } from '../../../contracts/index.js';
import { Register } from '../encoding/names.js';
import { Operation } from '../encoding/operation.js';
import { NULL_GUARD_BYTES, PAGE_BYTES, Permission, RETURN_FROM_MAIN } from '../execution/environment.js';
import { decodeUnsigned } from './bytes.js';
import { SegmentFlag, SegmentType } from './elf-file.js';
import { buildStack } from './initial-stack.js';
import { initialMemory, setInitialRegisters, writeInitialMemory } from './initial-values.js';
import { ADDRESS_LIMIT, MEBIBYTE, roundDown, roundUp, STACK_BYTES, STACK_GAP_BYTES, STACK_TOP } from './layout.js';
import { READ_WRITE } from './memory-map.js';
import type { Process } from './process.js';
import { usesSemihosting } from './semihosting.js';
import { sourceInstructions } from './source-instructions.js';
import { warnOfMisreadMemory } from './value-widths.js';

const ASSEMBLY_RAM_BYTES = 2 ** 31;
const RAM_BANK_BYTES = 256 * MEBIBYTE;
/** gp points this far into the data, since its 12-bit offsets are signed. */
const GLOBAL_POINTER_OFFSET = 0x800;
const DEFAULT_GLOBAL_POINTER = 0x10000000 + GLOBAL_POINTER_OFFSET;

export function prepareProcess(process: Process, options: StartOptions): void {
  const { guest, program, map, memory } = process;
  const isAssembly = program.origin === 'assembly';
  const isBareMetal = !isAssembly && needsNoSystem(program);
  const segments = program.segments.filter(({ sizeBytes }) => sizeBytes > 0);
  const values = initialMemory(program, options.memory);

  // Plain RAM is no part of the memory map, so the heap and mappings may still be placed in it.
  if (isAssembly) guest.memory.map(0, ASSEMBLY_RAM_BYTES, READ_WRITE);
  if (isBareMetal) addRam(process, segments);
  for (const segment of segments) {
    map.map(...pagesOf(segment), READ_WRITE);
    memory.write(segment.address >>> 0, segment.bytes);
  }
  map.heapStart = map.programBreak = Math.max(PAGE_BYTES, ...segments.map((segment) => pagesOf(segment)[1]));

  const stackStart = allocate(process, STACK_BYTES, STACK_TOP, 'a stack');
  if (asksToExecuteStack(process)) map.map(stackStart, stackStart + STACK_BYTES, Permission.All);
  map.mappingTop = stackStart - STACK_GAP_BYTES;
  const stackPointer = buildStack(process, stackStart + STACK_BYTES);
  if (program.isListing) {
    setListingRegisters(process);
  } else {
    guest.setRegister(Register.Sp, BigInt(stackPointer));
    if (isAssembly) setAssemblyRegisters(process, stackPointer);
  }

  setInitialRegisters(process, options.registers);
  writeInitialMemory(process, values);
  warnOfMisreadMemory(process, values);
  const addedPermission = isBareMetal ? Permission.All : isAssembly ? READ_WRITE : Permission.Read;
  protect(process, segments, addedPermission);
  const usesLowest = [...segments, ...values].some(({ address }) => address >>> 0 < NULL_GUARD_BYTES);
  // An exercise, which is given its registers, may well count a pointer down to 0.
  const isExercise = program.isListing || (options.registers?.size ?? 0) > 0;
  if (isAssembly && !usesLowest && !isExercise) guest.memory.guardLowest(NULL_GUARD_BYTES);
}

/** A program linked for Linux loads its own headers. One laid out for a board has no use for them. */
function needsNoSystem(program: Program): boolean {
  const { programHeaders, symbols, entry } = program;
  return programHeaders === undefined || entry < 0 || symbols.has('tohost') || usesSemihosting(program);
}

/**
 * An image does not say how much RAM its board has, and its stack and heap often lie beyond its segments. So each
 * bank that it touches is RAM, and the next one too.
 */
function addRam({ guest, program }: Process, segments: readonly Segment[]): void {
  const ranges = segments.map(pagesOf);
  const stackTop = program.symbols.get('__stack');
  if (stackTop) ranges.push([(stackTop >>> 0) - 1, stackTop >>> 0]);
  for (const [first, last] of ranges) {
    const start = Math.max(roundDown(first, RAM_BANK_BYTES), PAGE_BYTES);
    const end = Math.min(roundUp(last, RAM_BANK_BYTES) + RAM_BANK_BYTES, ADDRESS_LIMIT);
    guest.memory.map(start | 0, end - start, Permission.All);
  }
}

/** GCC calls a nested function through code that it writes on the stack, and says so in a program header. */
function asksToExecuteStack({ guest, program }: Process): boolean {
  const { address = 0, count = 0, entryBytes = 0 } = program.programHeaders ?? {};
  const flagsOffset = guest.xlen === 32 ? 24 : 4;
  const field = (index: number, offset: number): number =>
    decodeUnsigned(guest.memory.readBytes((address + index * entryBytes + offset) | 0, 4) ?? new Uint8Array(0));
  for (let index = 0; index < count; index++) {
    if (field(index, 0) === SegmentType.Stack) return (field(index, flagsOffset) & SegmentFlag.Execute) !== 0;
  }
  return false;
}

function pagesOf({ address, sizeBytes }: Segment): [start: number, end: number] {
  return [roundDown(address >>> 0), roundUp((address >>> 0) + sizeBytes)];
}

/** A page that segments share allows whatever any of them does. */
function protect({ map }: Process, segments: readonly Segment[], added: Permission): void {
  const edges = [...new Set(segments.flatMap(pagesOf))].sort((a, b) => a - b);
  for (let index = 1; index < edges.length; index++) {
    const [start, end] = [edges[index - 1], edges[index]];
    const sharing = segments.filter((segment) => pagesOf(segment)[0] < end && start < pagesOf(segment)[1]);
    const write = sharing.some(({ writable }) => writable) ? Permission.Write : 0;
    const execute = sharing.some(({ executable }) => executable) ? Permission.Execute : 0;
    if (sharing.length > 0) map.map(start, end, added | write | execute);
  }
}

function allocate({ map, program }: Process, sizeBytes: number, top: number, what: string): number {
  const start = map.findFree(sizeBytes, top);
  if (start === undefined) {
    throw new TagbusError(`${program.name} leaves no room for ${what} in the lower 2 GiB. Make its data smaller.`);
  }
  map.map(start, start + sizeBytes, READ_WRITE);
  return start;
}

/** To a textbook no register is special, so all start at zero. Only a `main` that may return needs somewhere to go. */
function setListingRegisters({ guest, program }: Process): void {
  if (program.symbols.get('main') !== program.entry) return;
  const returns = sourceInstructions(program).some(
    ({ operation, source1 }) => operation === Operation.JumpRegister && source1 === Register.Ra,
  );
  if (returns) guest.setRegister(Register.Ra, BigInt(RETURN_FROM_MAIN));
}

/** Assembly has no start-up code, so what that would do is done for it. */
function setAssemblyRegisters(process: Process, stackPointer: number): void {
  const { guest, program, memory, map } = process;
  const set = (register: Register, value: number): void => guest.setRegister(register, BigInt(value >>> 0));
  const data = program.segments.find(({ writable, executable }) => writable && !executable);
  const nearData = data === undefined ? DEFAULT_GLOBAL_POINTER : data.address + GLOBAL_POINTER_OFFSET;
  set(Register.Gp, program.symbols.get('__global_pointer$') ?? nearData);

  if (program.threadLocal !== undefined) {
    const { address, initialBytes, sizeBytes, alignment } = program.threadLocal;
    const room = allocate(process, roundUp(sizeBytes + alignment), map.mappingTop, 'thread-local storage');
    const block = roundUp(room, Math.max(alignment, 1));
    memory.write(block, memory.read(address >>> 0, initialBytes));
    set(Register.Tp, block);
  }
  if (program.symbols.get('main') === program.entry) {
    set(Register.Ra, RETURN_FROM_MAIN);
    set(Register.A0, 1 + process.commandArguments.length);
    set(Register.A1, stackPointer + memory.wordBytes);
  }
}
