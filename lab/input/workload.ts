import type { InitialValue } from '../../plugins/contracts/isa.js';
import type { Program } from '../../plugins/contracts/program.js';
import type { ScheduleText } from './schedule/syntax.js';

/** A program with all that it starts from. It is plain data, so it can be sent to a thread or hashed. */
export interface Workload {
  readonly program: Program;
  readonly arguments?: readonly string[];
  readonly registers?: ReadonlyMap<string, InitialValue>;
  readonly memory?: ReadonlyMap<number | string, InitialValue>;
  /** Code that an HSP or VLIW core is to run, in place of what its scheduler would make. */
  readonly schedule?: ScheduleText;
  /** The guest's whole input. Without it, the host supplies any. */
  readonly stdin?: Uint8Array;
}

/** Leaves out whatever else the object holds. The type makes a forgotten member an error. */
export function workloadOf(source: Workload): Workload & Record<keyof Workload, unknown> {
  const { program, registers, memory, schedule, stdin } = source;
  return { program, arguments: source.arguments, registers, memory, schedule, stdin };
}
