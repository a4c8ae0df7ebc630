import { defineKind } from '../../kernel/index.js';
import type { Address } from './instruction.js';
import { NESTED } from './nested.js';

/** What an access found in a cache. */
export enum Lookup {
  /** Its line was there, or already on its way for an earlier access. */
  Hit,
  Miss,
  /** It is the first to use a prefetched line, and so would have missed without the prefetcher. */
  PrefetchHit,
}

/** The cache that a prefetcher serves. */
export interface PrefetchPort {
  readonly lineBytes: number;
  /** Asks for the line of `address`. The cache ignores a line that it has, and drops a request that would have to wait. */
  prefetch(address: Address): void;
}

/** Guesses which lines a cache will be asked for. It has no timing, and cannot change what a program computes. */
export interface Prefetcher {
  /** Sees each access to one line, just after its lookup. `pc` is that of the instruction behind it. */
  observe(address: Address, pc: Address, lookup: Lookup, cache: PrefetchPort): void;
}

export const PREFETCHER = defineKind<Prefetcher>('prefetcher', 'Prefetchers of caches', NESTED);
