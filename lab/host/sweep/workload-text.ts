/** A workload as text, which is both what is hashed and what a queue carries. */
import * as z from 'zod';
import { DIALECTS, type DebugSection, type Program, type Segment } from '../../../plugins/contracts/program.js';
import type { ScheduleText } from '../../input/schedule/syntax.js';
import type { Workload } from '../../input/workload.js';
import { parseRecord } from '../../studies/sweep/records.js';

const address = z.int();
const size = z
  .int()
  .min(0)
  .max(2 ** 32);

const bytes = z.codec(z.string(), z.custom<Uint8Array>(), {
  decode: (text) => new Uint8Array(Buffer.from(text, 'base64')),
  encode: (data) => Buffer.from(data).toString('base64'),
});

const integer = z.codec(z.string().regex(/^-?\d+$/), z.bigint(), { decode: BigInt, encode: String });

/** As text, since JSON has no infinity, NaN or negative zero. */
const float = z.codec(z.string(), z.custom<number>(), {
  decode: Number,
  encode: (value) => (Object.is(value, -0) ? '-0' : String(value)),
});

const integerSize = z.literal([1, 2, 4, 8]).optional();

const initialValue = z.union([
  z.object({ integer, sizeBytes: integerSize }),
  z.strictObject({ symbol: z.string(), sizeBytes: integerSize }),
  z.object({ float, sizeBytes: z.literal([4, 8]).optional() }),
]);

function mapOf<Key, Value>(key: z.ZodType<Key>, value: z.ZodType<Value>): z.ZodType<ReadonlyMap<Key, Value>> {
  return z.codec(z.array(z.tuple([key, value])), z.custom<ReadonlyMap<Key, Value>>(), {
    decode: (entries) => new Map(entries),
    encode: (map) => [...map],
  });
}

/** Each shape must name every member of its type, so nothing that is added to a workload can be dropped on the way. */
type Shape<Type> = Record<keyof Type, z.ZodType>;

const debugSection = z.object({
  name: z.string(),
  bytes,
  compression: z.object({ method: z.enum(['zlib', 'zstd', 'unknown']), sizeBytes: size }).optional(),
} satisfies Shape<DebugSection>);

const WORKLOAD: z.ZodType<Workload> = z.object({
  program: z.object({
    name: z.string(),
    origin: z.enum(['assembly', 'elf']),
    xlen: z.literal([32, 64]),
    dialect: z.enum(DIALECTS).optional(),
    entry: address,
    segments: z.array(
      z.object({
        address,
        bytes,
        sizeBytes: size,
        writable: z.boolean(),
        executable: z.boolean(),
      } satisfies Shape<Segment>),
    ),
    symbols: mapOf(z.string(), address),
    functions: z.array(z.object({ name: z.string(), address, sizeBytes: size })).optional(),
    debugInformation: z.object({ sections: z.array(debugSection), loadBias: size }).optional(),
    textEnd: address.optional(),
    lines: mapOf(address, z.int()).optional(),
    isListing: z.boolean().optional(),
    warnings: z.array(z.string()).optional(),
    programHeaders: z.object({ address, count: size, entryBytes: size }).optional(),
    threadLocal: z.object({ address, initialBytes: size, sizeBytes: size, alignment: size }).optional(),
  } satisfies Shape<Program>),
  arguments: z.array(z.string()).optional(),
  registers: mapOf(z.string(), initialValue).optional(),
  memory: mapOf(z.union([z.number(), z.string()]), initialValue).optional(),
  schedule: z
    .object({
      name: z.string(),
      text: z.string(),
      core: z.enum(['hsp', 'vliw']),
      standsAlone: z.boolean(),
    } satisfies Shape<ScheduleText>)
    .optional(),
  stdin: bytes.optional(),
} satisfies Shape<Workload>);

export function encodeWorkload(workload: Workload): string {
  return JSON.stringify(z.encode(WORKLOAD, workload));
}

export function decodeWorkload(text: string): Workload | undefined {
  return parseRecord(WORKLOAD, text, 'The program');
}
