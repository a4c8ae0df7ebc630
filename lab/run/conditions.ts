/** All that bears on a run's result besides its workload and its machine. Every verb takes these from here. */

import * as z from 'zod';
import { TagbusError } from '../../kernel/errors.js';
import type { TrapOptions } from './injected-traps.js';
import { Plan, type PartOptions } from './sampling/plan.js';
import type { TimelineRange } from './timeline.js';

export interface CommonConditions extends PartOptions {
  /** Compares every instruction with the reference, and throws at the first difference. */
  readonly check?: boolean;
  readonly maxInstructions?: number;
  readonly maxCycles?: number;
  /** Wakes the core in every cycle, even when it could sleep. The result must be the same, so this tests a core. */
  readonly stepEveryCycle?: boolean;
  /** Puts the cycles by function, source line and basic block in the result, and the use of units, stations and buses. */
  readonly profile?: boolean;
}

export interface Conditions extends CommonConditions, TrapOptions {
  /** Puts a row for each instruction, or for those of a range, in the result. */
  readonly timeline?: boolean | TimelineRange;
}

type SchemasOf<Values> = { readonly [Key in keyof Values]-?: z.ZodType<Values[Key]> };

export const must = (what: string): { error: string } => ({ error: `must be ${what}` });
const flag = z.boolean(must('true or false')).optional();
const count = z.int(must('a whole number')).min(0, must('0 or more')).optional();
const numbers = z
  .array(z.int(must('a whole number')), must('a list of whole numbers'))
  .readonly()
  .optional();

export const COMMON_CONDITIONS = {
  check: flag,
  maxInstructions: count,
  maxCycles: count,
  skip: count,
  region: z.string(must('a symbol, or START:END')).optional(),
  warmup: count,
  sample: flag,
  samplePeriod: count,
  sampleLength: count,
  stepEveryCycle: flag,
  profile: flag,
} satisfies SchemasOf<CommonConditions>;

export const CONDITIONS = {
  ...COMMON_CONDITIONS,
  timeline: z
    .union([z.boolean(), z.object({ first: z.int(), last: z.int() })], must('true or {first, last}'))
    .optional(),
  interruptAt: numbers,
  drain: flag,
  faultAt: numbers,
} satisfies SchemasOf<Conditions>;

/** Picks them from a caller's options, in a fixed order and without those that say nothing, so that equal ones look alike. */
export function conditionsOf(options: Conditions): Conditions {
  const given = Object.keys(CONDITIONS).map((key) => [key, options[key as keyof Conditions]]);
  return Object.fromEntries(given.filter(([, value]) => (value ?? false) !== false));
}

/** Refuses those that cannot hold together. */
export function checkConditions(conditions: Conditions): void {
  const { maxCycles, timeline, interruptAt, faultAt } = conditions;
  const plan = Plan.of(conditions);
  if (plan !== undefined && (interruptAt ?? faultAt) !== undefined)
    throw new TagbusError(
      '--interrupt-at and --fault-at need a whole run. Drop --skip, --region, --warmup and --sample.',
    );
  if (plan?.warmsUntimed && maxCycles !== undefined) {
    throw new TagbusError(
      '--max-cycles needs an unbroken count of cycles, which --region and --sample lack. Use --max-instructions.',
    );
  }
  if (plan?.sampling && timeline)
    throw new TagbusError('A timeline is of consecutive instructions, which samples are not. Use --skip or --region.');
}

/** Refuses a recorder, such as `--trace`, that would show timed instructions which the results leave out. */
export function checkRecorder(recorder: string, conditions: Conditions): void {
  const plan = Plan.of(conditions);
  if (plan === undefined || !(plan.warmsUntimed || plan.warmup > 0)) return;
  throw new TagbusError(
    `${recorder} records every timed instruction, and --warmup, --region and --sample time some that they do not measure. Use --skip and --max-instructions instead.`,
  );
}
