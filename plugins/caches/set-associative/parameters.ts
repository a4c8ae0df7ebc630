import { flag, integer, plugin, type ServicesOf, type ValuesOf } from '../../../kernel/index.js';
import { PROBES } from '../../contracts/core.js';
import { NEXT_LEVEL } from '../../contracts/memory-level.js';
import { REPLACEMENT } from '../../contracts/replacement.js';
import { SCHEDULER } from '../../contracts/time.js';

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
};

export const needs = { nextLevel: NEXT_LEVEL, scheduler: SCHEDULER, probes: PROBES };

export type CacheParameters = ValuesOf<typeof parameters>;
export type CacheServices = ServicesOf<typeof needs>;
