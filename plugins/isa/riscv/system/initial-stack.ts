/** The stack that Linux hands a new program. From sp upward: argc, argv, an empty environment, the auxiliary vector. */
import { TagbusError } from '../../../../kernel/index.js';
import { PAGE_BYTES } from '../execution/environment.js';
import { encodeText, type Integer } from './bytes.js';
import { roundDown, STACK_BYTES } from './layout.js';
import { CLOCK_TICKS_PER_SECOND, type Process, USER_ID } from './process.js';

// prettier-ignore
enum Auxiliary {
  End = 0, ProgramHeaders = 3, ProgramHeaderBytes, ProgramHeaderCount, PageBytes, Entry = 9,
  User = 11, EffectiveUser, Group, EffectiveGroup, Extensions = 16, ClockTicks, Secure = 23, Random = 25, FileName = 31,
}

/** A bit for each extension's letter. */
const EXTENSIONS = [...'imafdc'].reduce((bits, letter) => bits | (1 << (parseInt(letter, 36) - 10)), 0);
const STACK_ALIGNMENT = 16;
const RANDOM_BYTES = 16;
const MAX_ARGUMENT_BYTES = STACK_BYTES / 4;

/** Returns the stack pointer. */
export function buildStack(process: Process, top: number): number {
  const { program, memory } = process;
  // The folder is left out, so that the run does not depend on where the file is kept.
  const fileName = program.name.replace(/^.*[/\\]/s, '');
  const strings = [fileName, ...process.commandArguments].map((text) => encodeText(`${text}\0`));
  if (strings.reduce((sum, { length }) => sum + length + memory.wordBytes, 0) > MAX_ARGUMENT_BYTES) {
    throw new TagbusError(`The guest's arguments exceed ${MAX_ARGUMENT_BYTES} bytes. Pass long input in a file.`);
  }

  let next = top;
  const push = (bytes: Uint8Array): number => {
    memory.write((next -= bytes.length), bytes);
    return next;
  };
  const argv = strings.reverse().map(push).reverse();
  const { address = 0, entryBytes = 0, count = 0 } = program.programHeaders ?? {};
  const auxiliary: [Auxiliary, Integer][] = [
    [Auxiliary.ProgramHeaders, address >>> 0],
    [Auxiliary.ProgramHeaderBytes, entryBytes],
    [Auxiliary.ProgramHeaderCount, count],
    [Auxiliary.PageBytes, PAGE_BYTES],
    [Auxiliary.Entry, program.entry >>> 0],
    [Auxiliary.User, USER_ID],
    [Auxiliary.EffectiveUser, USER_ID],
    [Auxiliary.Group, USER_ID],
    [Auxiliary.EffectiveGroup, USER_ID],
    [Auxiliary.Extensions, EXTENSIONS],
    [Auxiliary.ClockTicks, CLOCK_TICKS_PER_SECOND],
    [Auxiliary.Secure, 0],
    [Auxiliary.Random, push(process.randomBytes(RANDOM_BYTES))],
    [Auxiliary.FileName, argv[0]],
    [Auxiliary.End, 0],
  ];
  const words = [argv.length, ...argv, 0, 0, ...auxiliary.flat()];
  const stackPointer = roundDown(next - words.length * memory.wordBytes, STACK_ALIGNMENT);
  memory.writeIntegers(stackPointer, words);
  return stackPointer;
}
