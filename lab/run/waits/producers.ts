/** Finds where each operand came from: the last writer of a register, or the last store to any of its bytes. */
import type { Address } from '../../../plugins/contracts/instruction.js';
import { counts } from '../../../plugins/contracts/time.js';
import { REGISTER_COUNT } from '../../../plugins/contracts/values.js';

const BLOCK_BYTES = 8;
const BLOCKS = 2048;
const BYTE_MASK = BLOCKS * BLOCK_BYTES - 1;

/** It is shown the instructions of one path, in order. They are known by their numbers, and 0 is none. */
export class Producers {
  /** By register. */
  readonly ofRegister = counts(REGISTER_COUNT, 0);
  /** A direct-mapped table of the last store to each byte, and the block of memory that each entry holds. */
  private readonly ofByte = counts(BLOCKS * BLOCK_BYTES, 0);
  private readonly tags = new Int32Array(BLOCKS);

  /** The youngest store to any of these bytes. */
  ofMemory(address: Address, bytes: number): number {
    let youngest = 0;
    for (let offset = 0; offset < bytes; offset++) {
      const byte = (address + offset) | 0;
      if (this.tags[(byte & BYTE_MASK) >> 3] === byte >> 3)
        youngest = Math.max(youngest, this.ofByte[byte & BYTE_MASK]);
    }
    return youngest;
  }

  stored(address: Address, bytes: number, number: number): void {
    const { tags, ofByte } = this;
    for (let offset = 0; offset < bytes; offset++) {
      const byte = (address + offset) | 0;
      const block = (byte & BYTE_MASK) >> 3;
      if (tags[block] !== byte >> 3) {
        tags[block] = byte >> 3;
        for (let index = 0; index < BLOCK_BYTES; index++) ofByte[block * BLOCK_BYTES + index] = 0;
      }
      ofByte[byte & BYTE_MASK] = number;
    }
  }
}
