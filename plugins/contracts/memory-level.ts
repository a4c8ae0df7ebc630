import { defineKind, token } from '../../kernel/index.js';
import type { Address } from './instruction.js';

export enum Access {
  /** A read of instructions. */
  Fetch,
  Read,
  Write,
}

/** What `access` returns when it cannot yet tell how long it will take. */
export const PENDING = -1;

export interface Requester {
  /** Called once for each access that returned PENDING: in the `Fill` phase of the later cycle in which it ends. */
  filled(ticket: number): void;
}

/**
 * A cache or main memory. It models time alone; the bytes stay in guest memory. It never refuses an access: one that
 * finds it blocked, or out of miss registers, queues inside and takes longer.
 */
export interface MemoryLevel {
  /** The unit of transfer, at whose boundary a fetch group ends. Main memory gives a page. */
  readonly lineBytes: number;
  /**
   * Returns the cycles that the access adds to its requester's own time (0 for a first-level hit), or PENDING.
   * It may cross lines. `pc` is for prefetchers. A requester that will not wait, such as a write-back, passes undefined.
   */
  access(
    address: Address,
    bytes: number,
    kind: Access,
    pc: Address,
    requester: Requester | undefined,
    ticket: number,
  ): number;
}

export const CACHE = defineKind<MemoryLevel>('cache', 'Caches');
export const MAIN_MEMORY = defineKind<MemoryLevel>('memory', 'Main memories');

/** For a cache: the level below it. */
export const NEXT_LEVEL = token<MemoryLevel>('nextLevel');
/** The first-level cache that holds instructions. Without one, fetch is ideal. */
export const INSTRUCTION_PORT = token<MemoryLevel | undefined>('instructionPort');
/** The first level on the way to data: a cache, or main memory if there is none. */
export const DATA_PORT = token<MemoryLevel>('dataPort');

/** The payload of the `cacheAccess` probe. */
export interface CacheAccess {
  /** The cache's key in the machine, such as `l1d`. */
  readonly cache: string;
  readonly address: Address;
  readonly kind: Access;
  readonly pc: Address;
  readonly hit: boolean;
}
