/** A main memory that is told which loads are slow, as in an exercise that says "assume that the first load misses". */
import * as z from 'zod';
import { definePlugin, type Statistics } from '../../kernel/index.js';
import { Access, MAIN_MEMORY } from '../contracts/index.js';
import { MainMemory, MAX_LATENCY_CYCLES } from './main-memory.js';

class ScriptedMemory extends MainMemory {
  private position = 0;

  constructor(
    private readonly script: readonly number[],
    statistics: Statistics,
  ) {
    super(statistics);
  }

  protected cyclesFor(kind: Access): number {
    return kind === Access.Read && this.position < this.script.length ? this.script[this.position++] : 0;
  }
}

const error = `must be a list of whole numbers from 0 to ${MAX_LATENCY_CYCLES} (cycles), such as [7, 0]`;

export const scripted = definePlugin({
  kind: MAIN_MEMORY,
  name: 'scripted',
  summary: 'A main memory that delays chosen data reads, to force the misses of an exercise',
  parameters: {
    extraCycles: z
      .array(z.int({ error }).min(0, { error }).max(MAX_LATENCY_CYCLES, { error }), { error })
      .default([])
      .meta({
        description: 'Time that the first, second... data read adds; later reads, writes and fetches add none',
        unit: 'cycles',
      }),
  },
  create: ({ extraCycles }, _, { statistics }) => new ScriptedMemory(extraCycles, statistics),
});
