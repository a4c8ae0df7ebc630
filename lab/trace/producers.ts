/** Finds where each instruction's operands came from, by watching retirement alone, so that no core need report it. */
import type { InFlight } from '../../plugins/contracts/in-flight.js';
import { type Address, Route } from '../../plugins/contracts/instruction.js';
import { counts } from '../../plugins/contracts/time.js';
import { REGISTER_COUNT, type ValueFile } from '../../plugins/contracts/values.js';
import type { Derived } from './retired-encoder.js';

const BLOCK_BYTES = 8;
const BLOCKS = 2048;
const BYTE_MASK = BLOCKS * BLOCK_BYTES - 1;

/** Instructions are known by their numbers, and 0 is none. */
export class Producers {
  private readonly ofRegister = counts(REGISTER_COUNT, 0);
  /** The registers as last seen, to tell which of them a system call changed. */
  private readonly seen: Int32Array;
  private readonly words: Int32Array;
  /** A direct-mapped table of the last store to each byte, and the block of memory that each entry holds. */
  private readonly ofByte = counts(BLOCKS * BLOCK_BYTES, 0);
  private readonly tags = new Int32Array(BLOCKS);

  constructor({ words }: ValueFile) {
    this.words = words;
    this.seen = words.slice(0, 2 * REGISTER_COUNT);
  }

  /** Notes the producers of an instruction's source registers, and then that it produces its own results. */
  retired({ instruction, trapped }: InFlight, number: number, derived: Derived): void {
    const { source1, source2, source3, destination } = instruction;
    const { producers } = derived;
    let count = 0;
    if (source1 !== 0) producers[count++] = distance(number, this.ofRegister[source1]);
    if (source2 !== 0) producers[count++] = distance(number, this.ofRegister[source2]);
    if (source3 !== 0) producers[count++] = distance(number, this.ofRegister[source3]);
    derived.producerCount = count;
    if (destination !== 0 && !trapped) this.wrote(destination, number);
    if (instruction.route === Route.Serial) this.findChanges(number);
  }

  /** The hart has run out of sight, so no change so far is the work of an instruction in the trace. */
  overlook(): void {
    this.seen.set(this.words.subarray(0, this.seen.length));
  }

  /** How far back the youngest store to any of these bytes is. */
  load(address: Address, bytes: number, number: number): number {
    let youngest = 0;
    for (let offset = 0; offset < bytes; offset++) {
      const byte = (address + offset) | 0;
      if (this.tags[(byte & BYTE_MASK) >> 3] === byte >> 3)
        youngest = Math.max(youngest, this.ofByte[byte & BYTE_MASK]);
    }
    return distance(number, youngest);
  }

  store(address: Address, bytes: number, number: number): void {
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

  private wrote(register: number, number: number): void {
    this.ofRegister[register] = number;
    this.seen[2 * register] = this.words[2 * register];
    this.seen[2 * register + 1] = this.words[2 * register + 1];
  }

  private findChanges(number: number): void {
    for (let word = 0; word < this.seen.length; word++) {
      if (this.seen[word] !== this.words[word]) this.wrote(word >> 1, number);
    }
  }
}

function distance(number: number, producer: number): number {
  return producer === 0 ? 0 : number - producer;
}
