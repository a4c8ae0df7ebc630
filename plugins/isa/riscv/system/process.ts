/** All that the environment keeps for one running program. Its time and its randomness are the same in every run. */
import { Random } from '../../../../kernel/index.js';
import type { GuestExit, Host, Program } from '../../../contracts/index.js';
import type { Guest } from '../execution/environment.js';
import { describePlace } from '../execution/faults.js';
import { FileTable } from './file-table.js';
import { MemoryMap } from './memory-map.js';
import { type Signal, Signals } from './signals.js';
import { UserMemory } from './user-memory.js';

export const PROCESS_ID = 100;
export const USER_ID = 1000;
export const NANOSECONDS_PER_SECOND = 1_000_000_000n;
export const CLOCK_TICKS_PER_SECOND = 100n;
/** Every program starts at the first instant of 2020, UTC. */
export const START_SECONDS = 1_577_836_800n;

const RANDOM_SEED = 1;

/** @onePerMachine */
export class Process {
  readonly memory: UserMemory;
  readonly map: MemoryMap;
  readonly files: FileTable;
  readonly signals = new Signals();
  private readonly random = new Random(RANDOM_SEED);
  private readonly warnings = new Set<string>();
  private sleptNanoseconds = 0n;

  constructor(
    readonly guest: Guest,
    readonly program: Program,
    readonly host: Host,
    readonly commandArguments: readonly string[],
  ) {
    this.memory = new UserMemory(guest);
    this.map = new MemoryMap(guest);
    this.files = new FileTable(host, (message) => this.warnOnce(message));
  }

  get busyNanoseconds(): bigint {
    return BigInt(this.guest.retired);
  }

  get elapsedNanoseconds(): bigint {
    return this.busyNanoseconds + this.sleptNanoseconds;
  }

  /** Nanoseconds since 1970. */
  get now(): bigint {
    return START_SECONDS * NANOSECONDS_PER_SECOND + this.elapsedNanoseconds;
  }

  sleep(nanoseconds: bigint): void {
    if (nanoseconds > 0n) this.sleptNanoseconds += nanoseconds;
  }

  randomBytes(length: number): Uint8Array {
    return new Uint8Array(length).map(() => this.random.bits() >>> 24);
  }

  warnOnce(message: string): void {
    if (!this.warnings.has(message)) this.host.warn(message);
    this.warnings.add(message);
  }

  /** Ends the program with a status of eight bits, as Linux does. Returns `code`, which leaves a0 as it was. */
  exit(code: number): number {
    this.end({ reason: 'exit', code: code & 255 });
    return code;
  }

  /** Ends the program as a fatal signal would. `what` starts a sentence that the current address completes. */
  kill(signal: Signal, what: string, advice = ''): void {
    const message = `${what} at ${describePlace(this.program, this.guest.pc)}.${advice && ` ${advice}`}`;
    this.end({ reason: 'fault', code: 128 + signal, message });
  }

  end(exit: GuestExit): void {
    this.files.closeAll();
    this.guest.end(exit);
  }
}
