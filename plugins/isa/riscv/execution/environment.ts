/** The line between a hart and the world around it: the operating system, debugger or test bench. */
import type { Address, GuestExit, GuestMemory } from '../../../contracts/index.js';

export const PAGE_BYTES = 4096;

/** Textbook fragments use addresses as low as 44, so only these bytes catch an assembly program's null pointers. */
export const NULL_GUARD_BYTES = 32;

/** Bits of a page's permission, numbered as `mmap` numbers them. */
export enum Permission {
  None = 0,
  Read = 1,
  Write = 2,
  Execute = 4,
  All = 7,
}

/** Guest memory with its map. Ranges grow outward to whole pages, and lengths are unsigned. */
export interface AddressSpace extends GuestMemory {
  /** Sets the pages' permission and keeps their contents; a page that was not mapped reads as zeros. */
  map(address: Address, length: number, permission: Permission): void;
  /** Discards the pages and their contents. */
  unmap(address: Address, length: number): void;
  /** Makes the first `bytes` of the address space fault even if their page is mapped, to catch null pointers. */
  guardLowest(bytes: number): void;
  /** Stores that touch this range are left to `Hart.step`, which performs them and then tells the environment. */
  markDevice(address: Address, length: number): void;
}

/**
 * What an environment may do to the hart. Every change made through it is recorded for the hart's shadows, which have
 * no environment of their own.
 */
export interface Guest {
  readonly xlen: 32 | 64;
  readonly pc: Address;
  /** Instructions retired. Simulated time is a nanosecond for each, so that it is the same on every machine. */
  readonly retired: number;
  readonly memory: Omit<AddressSpace, 'store' | 'load'>;
  /** The register's 64 bits, signed. */
  register(register: number): bigint;
  /** Wraps the value to the register's width. */
  setRegister(register: number, value: bigint): void;
  /** The guest has written instructions, or replaced the pages that held them. */
  forgetInstructions(): void;
  end(exit: GuestExit): void;
}

export interface Environment {
  /** Builds the initial state: the memory image, the stack and the registers. */
  prepare(guest: Guest): void;
  /**
   * Serves an `ecall` and returns true, or returns false to let it trap. `hasHandler` says whether mtvec is set;
   * without a handler a trap ends the program.
   */
  systemCall(guest: Guest, hasHandler: boolean, inMachineMode: boolean): boolean;
  /** Serves an `ebreak` that is a semihosting call and returns true, or returns false for an ordinary one. */
  breakpoint(guest: Guest): boolean;
  /** A store has just written to a range marked as a device. */
  deviceWritten(guest: Guest, address: Address, bytes: number): void;
}

/** Returning to this address ends the program with the code in a0. An assembly `main` starts with it in ra. */
export const RETURN_FROM_MAIN: Address = 0x7ffffff0;
