/** Serves `ecall`: a7 selects the call, a0 to a5 hold its arguments, and a0 takes its result. */
import { Register } from '../encoding/names.js';
import { describePlace } from '../execution/faults.js';
import { Arguments, type CallTable } from './call.js';
import { DESCRIPTOR_CALLS } from './descriptor-calls.js';
import { teachingCallOf, VENUS_NUMBERS } from './dialects.js';
import { ERRNO, resultOf } from './errno.js';
import { MEMORY_CALLS } from './memory-calls.js';
import { NEWLIB_CALLS, PATH_CALLS } from './path-calls.js';
import { PROCESS_CALLS } from './process-calls.js';
import type { Process } from './process.js';
import { RARS_EXITS, type RarsCall } from './rars-calls.js';
import { Signal } from './signals.js';
import { TIME_CALLS } from './time-calls.js';

// prettier-ignore
export enum CallNumber { Read = 63, Write, Exit = 93, ExitGroup }

const VENUS_CHOICE = `${VENUS_NUMBERS.slice(0, -1).join(', ')} or ${VENUS_NUMBERS.at(-1)}`;

const LINUX_CALLS: CallTable = {
  ...DESCRIPTOR_CALLS,
  ...PATH_CALLS,
  ...MEMORY_CALLS,
  ...PROCESS_CALLS,
  ...TIME_CALLS,
  ...NEWLIB_CALLS,
};

/** The result, or a negated error number. */
export function callLinux(process: Process, number: number, args: Arguments, table = LINUX_CALLS): number {
  const call = table[number];
  if (call !== undefined) return resultOf(() => call(process, args));
  process.warnOnce(explainUnsupported(process, number));
  return -ERRNO.ENOSYS;
}

function explainUnsupported({ guest, program }: Process, number: number): string {
  if (program.origin !== 'assembly' || number !== 0 || guest.register(Register.A7) !== 0n)
    return `System call ${number} is not supported, so it fails with ENOSYS.`;
  const venus =
    program.dialect === undefined
      ? `For Venus, put ${VENUS_CHOICE} in a0.`
      : 'If it is in a0, as for Venus, give --dialect venus.';
  const place = describePlace(program, guest.pc);
  return `The ecall at ${place} fails with ENOSYS, because a7 is 0. Put the number of the call in a7. ${venus}`;
}

/** Whether the call is one that a program with a trap handler of its own still needs, in order to report and end. */
export function isEssentialCall(process: Process): boolean {
  const number = Number(process.guest.register(Register.A7));
  const teaching = teachingCallOf(process);
  // A handler may well define a call 0 of its own, so Venus is not guessed here.
  if (teaching && (number !== 0 || process.program.dialect)) return RARS_EXITS.includes(teaching.number);
  return number === CallNumber.Write || number === CallNumber.Exit || number === CallNumber.ExitGroup;
}

export function serveSystemCall(process: Process): void {
  const { guest, program } = process;
  const teaching = teachingCallOf(process);
  const number = teaching?.number ?? Number(guest.register(Register.A7));
  const first = teaching?.firstArgument ?? Register.A0;
  const args = new Arguments(guest.xlen, (index) => guest.register(first + index));
  if (teaching === undefined && program.dialect === 'venus') {
    process.kill(Signal.SIGABRT, `There is no Venus call ${args.long(0)}`, `Put ${VENUS_CHOICE} in a0.`);
  } else if (teaching === undefined) {
    guest.setRegister(Register.A0, BigInt(callLinux(process, number, args)));
  } else if (resultOf(() => callRars(process, teaching.serve, args)) < 0) {
    // These calls have no way to report an error.
    process.kill(Signal.SIGSEGV, `System call ${number} was given the bad address 0x${args.unsigned(0).toString(16)}`);
  }
}

function callRars(process: Process, call: RarsCall, args: Arguments): number {
  const result = call(process, args);
  if (result !== undefined) process.guest.setRegister(Register.A0, BigInt(result));
  return 0;
}
