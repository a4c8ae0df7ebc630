import type { Address } from './instruction.js';
import type { Slot } from './values.js';

/**
 * The contents of the guest's address space, with no timing. Accesses are little-endian, of 1, 2, 4 or 8 bytes, at any
 * alignment. Values move to and from slots of the hart's value file.
 */
export interface GuestMemory {
  /** False if the access would fault or reach a device. A core then leaves the instruction to `Hart.step`. */
  canLoad(address: Address, bytes: number): boolean;
  canStore(address: Address, bytes: number): boolean;
  /** Puts the bytes in the low end of the slot and clears the rest. The access must be allowed. */
  load(address: Address, bytes: number, to: Slot): void;
  /** Writes the low bytes of the slot. The access must be allowed. */
  store(address: Address, bytes: number, from: Slot): void;
  /** Copies a range out, or returns undefined if any of it is unreadable. Not for the hot path. */
  readBytes(address: Address, length: number): Uint8Array | undefined;
  /** Copies a range in, and returns false with nothing written if any of it is unwritable. Not for the hot path. */
  writeBytes(address: Address, bytes: Uint8Array): boolean;
}
