/** Parameters that several cores share. */
import * as z from 'zod';
import { choice, integer } from '../../kernel/index.js';
import { type StageLabels, STAGES } from '../contracts/index.js';

export const firstCycle = integer({ default: 1, min: 0, max: 1, description: 'The number of the first cycle.' });

export function frontEndStages(initial: number): z.ZodType<number> {
  return integer({
    default: initial,
    min: 0,
    max: 32,
    unit: 'stages',
    description: 'Stages before the one in which an instruction issues.',
  });
}

export function issueWidth(initial: number, what: string): z.ZodType<number> {
  return integer({ default: initial, min: 1, max: 256, unit: 'instructions a cycle', description: what });
}

/** For a core with no commit stage. */
export const storeWrite = choice(
  ['execute', 'buffered'],
  'execute',
  'Whether a store goes to the cache as it executes, and keeps its place in the core through a miss, or leaves at once for the store queue, which writes it when all before it have finished.',
);

export const labels: z.ZodType<StageLabels> = z
  .partialRecord(z.enum(STAGES), z.string().min(1).max(24))
  .default({})
  .meta({ description: `The names that printed tables give the stages (${STAGES.join(', ')}).` });

/** The stages that a machine has, in order, under the preset's names where it gives them. A false one is absent. */
export function labelStages(
  standard: Partial<Record<keyof StageLabels, string | false>>,
  own: StageLabels,
): StageLabels {
  return Object.fromEntries(
    STAGES.flatMap((stage) => (standard[stage] ? [[stage, own[stage] ?? standard[stage]]] : [])),
  );
}
