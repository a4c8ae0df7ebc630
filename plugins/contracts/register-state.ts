import { defineKind } from '../../kernel/index.js';
import type { InFlight } from './in-flight.js';
import { NESTED } from './nested.js';
import type { Table } from './tables.js';
import type { TrapRegisters } from './traps.js';
import type { Slot } from './values.js';
import type { Wait } from './waits.js';

/** What a register-state plugin may ask of its core, for its tables. */
export interface TagNames {
  /** The name of the station that an instruction holds. */
  station(instruction: InFlight): string;
  /** The number of its reorder-buffer entry. */
  entry(instruction: InFlight): number;
}

/** A say in when instructions finish, for a scheme that cannot take their results in any order. */
export interface ResultOrder {
  /** Whether an instruction may take its unit now, given the cycle in which it would write if nothing missed. */
  mayStart(instruction: InFlight, writeCycle: number): boolean;
  started(instruction: InFlight, writeCycle: number): void;
  /** Whether an instruction that has executed may write. The oldest must always be allowed to, and to start in the end. */
  mayWrite(instruction: InFlight, cycle: number): boolean;
}

/**
 * Where a machine with reservation stations keeps results and how it names those still to come: station tags, a reorder
 * buffer, a physical register file. The core calls `allocate` and `commit` in program order, for every instruction
 * that it executes itself. The hart's registers hold the results of all instructions before `window.head`.
 */
export interface RegisterState extends TrapRegisters {
  /** What it demands of the core, which refuses an impossible mix. */
  readonly needsReorderBuffer: boolean;
  readonly tagsAreStations: boolean;
  /** Whether waiting operands get a result only as it commits, rather than as it is written. */
  readonly broadcastsAtCommit?: boolean;
  /** Whether a write competes for a register, and a loser is broadcast again as it commits. Writes then go by priority. */
  readonly parksResults?: boolean;
  readonly order?: ResultOrder;
  /** Called once, after the window has its size. */
  attach(names: TagNames): void;

  /** Why the instruction cannot be given a destination in this cycle, or `Wait.None`. */
  obstacle(instruction: InFlight, cycle: number): Wait;
  /** Copies the register's newest value to a slot, or returns the instruction that has yet to broadcast it. */
  read(register: number, to: Slot): InFlight | undefined;
  /** Renames the destination. Sources are read first. */
  allocate(instruction: InFlight): void;
  /** The instruction's result is on a bus. */
  write(instruction: InFlight): void;
  /** Returns the cycle, this or a later one, in which the result is in the committed registers. */
  commit(instruction: InFlight, cycle: number): number;
  /** Reverses `allocate`, youngest first. */
  squash(instruction: InFlight): void;
  /** Follows the `squash`es: all from `sequence` on are gone. Nothing issues before `repairedCycle`, which this may set. */
  repair?(sequence: number, cycle: number): void;
  /** With nothing in flight, the hart has changed its registers. */
  reload(): void;

  /** What a waiting operand calls this producer. */
  tagOf(producer: InFlight): string | number;
  tables(): Table[];
}

export const REGISTER_STATE = defineKind<RegisterState>(
  'registerState',
  'Renaming schemes and where results wait',
  NESTED,
);
