/** Decides which teaching simulator's call an `ecall` in assembly is, where they disagree. */
import { Register } from '../encoding/names.js';
import type { Process } from './process.js';
import { RARS_CALLS, type RarsCall, RIPES_CALLS } from './rars-calls.js';

export interface TeachingCall {
  readonly number: number;
  readonly serve: RarsCall;
  readonly firstArgument: Register;
}

/** Venus numbers these as RARS does, but takes the number from a0 and the argument from a1. */
export const VENUS_NUMBERS = [1, 4, 9, 10, 11, 17, 34];

/** Undefined if the call is left to Linux. */
export function teachingCallOf({ guest, program }: Process): TeachingCall | undefined {
  const { origin, dialect } = program;
  if (origin !== 'assembly' || dialect === 'linux') return undefined;
  const [a0, a7] = [Number(guest.register(Register.A0)), Number(guest.register(Register.A7))];
  // Nothing else has a call 0, and a7 is 0 until a program sets it.
  const isVenus = dialect === undefined ? a7 === 0 : dialect === 'venus';
  if (isVenus && !VENUS_NUMBERS.includes(a0)) return undefined;
  const number = isVenus ? a0 : a7;
  const serve = (dialect === 'ripes' ? RIPES_CALLS : RARS_CALLS)[number];
  return serve && { number, serve, firstArgument: isVenus ? Register.A1 : Register.A0 };
}
