import { defineKind, token } from '../../kernel/index.js';
import type { Address } from './instruction.js';

export enum Access {
  /** A read of instructions. */
  Fetch,
  Read,
  Write,
  /** A read that a cache above makes ahead of need. Cores never make one. */
  Prefetch,
}

/** What `access` returns when it cannot yet tell how long it will take. */
export const PENDING = -1;

export interface Requester {
  /** Called once for each access that returned PENDING: in the `Fill` phase of the later cycle in which it ends. */
  filled(ticket: number): void;
  /**
   * For observers. A cache whose answer came from below it says from how many levels below: before `filled` or, if that
   * took no time, before `access` returns.
   */
  servedFrom?(ticket: number, levelsBelow: number): void;
}

/** A cache, as the levels below it see it. */
export interface UpperLevel {
  readonly lineBytes: number;
  /** Gives up its lines within a range, which is leaving an inclusive level. Returns whether any was dirty. */
  invalidate(address: Address, bytes: number): boolean;
}

/**
 * A cache or main memory. It models time alone; the bytes stay in guest memory. It never refuses an access: one that
 * finds it blocked, or out of miss registers, queues inside and takes longer. It is for requesters to bound that
 * queue, by limiting how many accesses they have under way.
 */
export interface MemoryLevel {
  /** The unit of transfer, at whose boundary a fetch group ends. Main memory gives a page. */
  readonly lineBytes: number;
  /**
   * Returns the cycles that the access adds to its requester's own time (0 for a first-level hit), or PENDING.
   * It may cross lines. `pc` is for prefetchers. A requester that need not hear of the end passes undefined. `fetchId`
   * is for observers: the `id` of the instruction that asks or, for a fetch, of the next that it will bring.
   */
  access(
    address: Address,
    bytes: number,
    kind: Access,
    pc: Address,
    requester: Requester | undefined,
    ticket: number,
    fetchId?: number,
  ): number;
  /** Every cache introduces itself, before its first access, to the level below, which passes the word down. */
  addUpperLevel?(upper: UpperLevel): void;
}

/** For a cache: the level below it. */
export const NEXT_LEVEL = token<MemoryLevel>('nextLevel');
/** The first-level cache that holds instructions. Without one, fetch is ideal. */
export const INSTRUCTION_PORT = token<MemoryLevel | undefined>('instructionPort');
/** The first level on the way to data: a cache, or main memory if there is none. */
export const DATA_PORT = token<MemoryLevel>('dataPort');

const MEMORY = token<MemoryLevel>('memory');

export const MAIN_MEMORY = defineKind<MemoryLevel>('memory', 'Main memories', {
  sections: [
    {
      summary: 'Main memory.',
      provides: [MEMORY, INSTRUCTION_PORT, DATA_PORT],
      presence: 'onDemand',
      shared: true,
      fallback: 'fixed',
      absent: { latencyCycles: 0 },
      rank: 80,
    },
  ],
});

/** The payload of the `cacheAccess` probe. Prefetches are not reported. */
export interface CacheAccess {
  /** The cache's key in the machine, such as `l1d`. */
  readonly cache: string;
  readonly address: Address;
  readonly kind: Access;
  readonly pc: Address;
  readonly hit: boolean;
  /** Whether it found its line already on its way, and so asked nothing of the next level. */
  readonly merged?: boolean;
  /** As given to `access`. It is negative if no instruction asked, as with a write-back. */
  readonly fetchId?: number;
}
