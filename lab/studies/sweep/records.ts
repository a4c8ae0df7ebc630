/**
 * What a sweep keeps in its folder. Folders outlive releases: a field may be added if it is optional, but any other change
 * needs a new version, with a reader for each old one. test/fixtures/ holds a folder of every version.
 */
import * as z from 'zod';
import { isMapping, TagbusError } from '../../../kernel/index.js';
import { CONDITIONS } from '../../run/conditions.js';
import type { Profile } from '../../run/profile.js';

export const FORMAT = { format: 'tagbus-sweep', version: 1 } as const;

const count = z.int().nonnegative();
const numbers = z.record(z.string(), z.number());
const mapping = z.record(z.string(), z.unknown());
const stamp = { format: z.literal(FORMAT.format), version: z.literal(FORMAT.version), tagbus: z.string() };

/** A SHA-256 in hexadecimal. Keys become file names, so nothing else may pass for one. */
export const DIGEST = z.string().regex(/^[\da-f]{64}$/);

const PROFILED = z.object({ functions: z.array(z.object({ name: z.string(), cycles: z.number() })) });

export const MEASUREMENT = z.object({
  exit: z.object({ reason: z.string(), code: z.number(), message: z.string().optional() }),
  /** Present when the figures cover only part of the run. */
  measured: z
    .object({
      programInstructions: count,
      firstInstruction: count.optional(),
      region: z.string().optional(),
      samples: z
        .object({ count, length: count, period: count, ipcInterval: z.array(z.number()).readonly().optional() })
        .optional(),
    })
    .optional(),
  cycles: count,
  instructions: count,
  cycleCauses: numbers,
  stats: numbers,
  warnings: z.array(z.string()),
  /** A sweep reads only the cycles of its functions, and passes the rest on as it is. */
  profile: z.custom<Profile>((value) => PROFILED.safeParse(value).success).optional(),
});

/** A finished run. `build`, `plugins` and `program` are digests of their contents. */
export const POINT = z.object({
  ...stamp,
  key: DIGEST,
  /** Release 1 did not record it. */
  build: z.string().optional(),
  plugins: z.string(),
  program: DIGEST,
  conditions: z.object(CONDITIONS),
  config: mapping,
  measurement: MEASUREMENT,
  seconds: z.number(),
});

/** Why the last try at a run failed. */
export const FAILURE = z.object({ ...stamp, key: DIGEST, failure: z.string() });

/** The manifest is a header, a row for each point in order, and a footer. */
export const HEADER = z.object({
  ...stamp,
  axes: z.array(z.object({ name: z.string(), values: z.array(z.unknown()) })),
  /** Statistics that the table should show besides its usual figures. */
  stats: z.array(z.string()),
});

/** A point has the key of its run, which it may share with others, or else the reason why it makes no machine. */
export const ROW = z.object({
  program: z.string(),
  machine: z.string(),
  values: z.array(count),
  leftOut: z.array(z.string()),
  key: DIGEST.optional(),
  refusal: z.string().optional(),
});

export const FOOTER = z.object({ points: count, notes: z.array(z.string()) });

export type Measurement = z.output<typeof MEASUREMENT>;
export type PointRecord = z.output<typeof POINT>;
export type FailureRecord = z.output<typeof FAILURE>;
export type Header = z.output<typeof HEADER>;
export type Row = z.output<typeof ROW>;
export type Footer = z.output<typeof FOOTER>;

/** Undefined if the text is torn or is no such record. One from a later release is refused, lest it be overwritten. */
export function parseRecord<Record>(schema: z.ZodType<Record>, text: string, source: string): Record | undefined {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (isMapping(data) && data.format === FORMAT.format && Number(data.version) > FORMAT.version) {
    throw new TagbusError(
      `${source} is in version ${data.version} of the sweep format, from Tagbus ${data.tagbus}. ` +
        `This Tagbus reads up to version ${FORMAT.version}: upgrade it, or use another folder.`,
    );
  }
  return schema.safeParse(data).data;
}
