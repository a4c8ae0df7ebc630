/** Names a run by a hash of all that its result depends on, and by nothing else: no path, no label, no host. */
import { createHash } from 'node:crypto';
import * as z from 'zod';
import { DIALECTS } from '../../../plugins/contracts/program.js';
import type { Task, Workload } from '../../sweep/measure.js';
import { CONDITIONS, type Conditions, parseRecord } from '../../sweep/records.js';

/** The code that runs a point: the release of Tagbus, and a digest of the outside plugins, empty if there are none. */
export interface Code {
  readonly tagbus: string;
  readonly plugins: string;
}

export interface KeyedTask extends Task {
  readonly key: string;
  /** The digest of its workload. */
  readonly program: string;
}

export function digestOf(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('hex');
}

export function keyOf(code: Code, program: string, config: object, conditions: Conditions): string {
  const given = Object.entries(CONDITIONS.parse(conditions)).filter(([, value]) => (value ?? false) !== false);
  // The configuration's keys stay in their order, which breaks ties between units.
  return digestOf(JSON.stringify([code.tagbus, code.plugins, program, config, given]));
}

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

const WORKLOAD: z.ZodType<Workload> = z.object({
  program: z.object({
    name: z.string(),
    origin: z.enum(['assembly', 'elf']),
    xlen: z.literal([32, 64]),
    dialect: z.enum(DIALECTS).optional(),
    entry: address,
    segments: z.array(z.object({ address, bytes, sizeBytes: size, writable: z.boolean(), executable: z.boolean() })),
    symbols: mapOf(z.string(), address),
    textEnd: address.optional(),
    lines: mapOf(address, z.int()).optional(),
    isListing: z.boolean().optional(),
    warnings: z.array(z.string()).optional(),
    programHeaders: z.object({ address, count: size, entryBytes: size }).optional(),
    threadLocal: z.object({ address, initialBytes: size, sizeBytes: size, alignment: size }).optional(),
  }),
  arguments: z.array(z.string()).optional(),
  registers: mapOf(z.string(), initialValue).optional(),
  memory: mapOf(z.union([z.number(), z.string()]), initialValue).optional(),
});

/** This text is both what is hashed and what a queue carries. */
export function encodeWorkload(workload: Workload): string {
  return JSON.stringify(z.encode(WORKLOAD, workload));
}

export function decodeWorkload(text: string): Workload | undefined {
  return parseRecord(WORKLOAD, text, 'The program');
}
