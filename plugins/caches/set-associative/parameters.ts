import * as z from 'zod';
import {
  choice,
  flag,
  integer,
  optionalPlugin,
  plugin,
  type ServicesOf,
  type ValuesOf,
} from '../../../kernel/index.js';
import { NEXT_LEVEL, PREFETCHER, PROBES, REPLACEMENT, SCHEDULER } from '../../contracts/index.js';

export const parameters = {
  sizeBytes: integer({
    default: 32 * 1024,
    min: 4,
    max: 1 << 28,
    unit: 'bytes',
    description: 'Capacity: ways times lineBytes times a power of two, which is the number of sets',
  }),
  ways: integer({ default: 4, min: 1, max: 1 << 16, unit: 'lines', description: 'Associativity; 1 is direct mapped' }),
  lineBytes: integer({ default: 64, min: 4, max: 4096, powerOfTwo: true, unit: 'bytes', description: 'Line size' }),
  latencyCycles: integer({
    default: 0,
    min: 0,
    max: 10_000,
    unit: 'cycles',
    description: "Time that a hit or miss here adds for the level above; a first level's is its memory unit's latency",
  }),
  replacement: plugin(REPLACEMENT, 'lru', 'Which line of a full set makes room'),
  missRegisters: integer({
    default: 8,
    min: 1,
    max: 4096,
    unit: 'lines',
    description: 'Lines that may be on their way from the next level at once (MSHRs)',
  }),
  blocking: flag(false, 'Whether every access, even a hit, waits while a miss is outstanding'),
  write: choice(['back', 'through'], 'back', 'Whether a write reaches the next level when its line leaves, or at once'),
  writeAllocate: z.boolean({ error: 'must be true or false' }).optional().meta({
    description: 'Whether a write miss brings its line in; if absent, it does in a write-back cache only',
  }),
  writeBufferEntries: integer({
    default: 16,
    min: 1,
    max: 4096,
    unit: 'writes',
    description: 'Write-backs and writes through that may be on their way to the next level at once',
  }),
  victimBytes: integer({
    default: 0,
    min: 0,
    max: 1 << 16,
    unit: 'bytes',
    description: 'Capacity of a fully associative victim cache, a multiple of lineBytes; 0 for none',
  }),
  swapCycles: integer({
    default: 1,
    min: 0,
    max: 10_000,
    unit: 'cycles',
    description: 'Time that finding a line in the victim cache adds to a hit',
  }),
  inclusive: flag(false, 'Whether a line that leaves this cache is taken from every cache above it too'),
  prefetcher: optionalPlugin(PREFETCHER, 'What brings lines in before they are asked for; if absent, nothing does'),
  classifyMisses: flag(false, 'Whether to count cold, capacity and conflict misses, which slows the simulation'),
};

export const needs = { nextLevel: NEXT_LEVEL, scheduler: SCHEDULER, probes: PROBES };

export type CacheParameters = ValuesOf<typeof parameters>;
export type CacheServices = ServicesOf<typeof needs>;
