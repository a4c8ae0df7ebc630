import { defineKind } from '../../kernel/index.js';
import { NESTED } from './nested.js';

/** Tells which ways cannot be evicted for now, such as those whose line has yet to arrive. */
export interface Pins {
  isPinned(set: number, way: number): boolean;
}

/** The replacement state of one set-associative table: a cache, or a branch target buffer. */
export interface Replacement {
  /** The bits that it would take for each set. */
  readonly bitsPerSet: number;
  /** A lookup found this way. */
  touch(set: number, way: number): void;
  /** A new entry was put in this way. */
  insert(set: number, way: number): void;
  /** The way to evict from a full set. Given `pins`, which leave at least one way free, it names one of those. */
  victim(set: number, pins?: Pins): number;
}

/** A policy makes the state for a table of a given shape. It throws a `TagbusError` if it cannot serve that shape. */
export type ReplacementPolicy = (sets: number, ways: number) => Replacement;

export const REPLACEMENT = defineKind<ReplacementPolicy>(
  'replacement',
  'Replacement policies of caches and tables',
  NESTED,
);
