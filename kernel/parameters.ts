/**
 * Parameter declarations. Each is a zod schema that carries its default, range, unit and description, so that types,
 * validation, help and JSON Schema all come from one place. Any other zod schema with a description will do too.
 */
import * as z from 'zod';
import { TagbusError } from './errors.js';
import type { Kind } from './kind.js';
import type { Selection } from './selection.js';

export type Parameters = Record<string, z.ZodType>;

interface Range {
  readonly min: number;
  readonly max: number;
  readonly unit?: string;
  readonly description: string;
  readonly powerOfTwo?: boolean;
}

/** The count that stands for `unlimited` in a `limit` parameter. It is finite so that arithmetic stays in integers. */
export const UNLIMITED = 1 << 28;

/** No compiler checks the calls of a plugin in JavaScript, and arguments in the wrong order would fail far from their cause. */
function requireCall(isRight: boolean, signature: string, example: string): void {
  if (!isRight) throw new TagbusError(`A parameter is declared as ${signature}, such as ${example}.`);
}

function isWordList(words: unknown): boolean {
  return Array.isArray(words) && words.length > 0 && words.every((word) => typeof word === 'string');
}

function wholeNumber(range: Range, alternative = ''): z.ZodNumber {
  requireCall(
    typeof range?.min === 'number' && typeof range.max === 'number',
    'a number with one object for its range',
    "integer({ default: 4, min: 1, max: 8, description: 'How many ways' })",
  );
  const { min, max, unit, powerOfTwo } = range;
  const what = powerOfTwo ? 'a power of two' : 'a whole number';
  const error = `must be ${what} from ${min} to ${max}${unit ? ` (${unit})` : ''}${alternative}`;
  const number = z.int({ error }).check(z.gte(min, { error }), z.lte(max, { error }));
  return powerOfTwo ? number.refine((value) => (value & (value - 1)) === 0, { error }) : number;
}

/** Registering marks a new schema in place. `meta` would copy it, which adds up over all parameters at every start. */
function described<Schema extends z.ZodType>(schema: Schema, about: Omit<Range, 'min' | 'max'>): Schema {
  const { description, unit, powerOfTwo } = about;
  z.globalRegistry.add(schema, { description, ...(unit && { unit }), ...(powerOfTwo && { powerOfTwo }) });
  return schema;
}

export function integer(range: Range & { readonly default: number }): z.ZodType<number> {
  return described(wholeNumber(range).default(range.default), range);
}

/** An integer whose absence means something; the description says what. */
export function optionalInteger(range: Range): z.ZodType<number | undefined> {
  return described(wholeNumber(range).optional(), range);
}

/** An integer, or one of a few words. */
export function integerOr<const Word extends string>(
  words: readonly [Word, ...Word[]],
  range: Range & { readonly default: number | NoInfer<Word> },
): z.ZodType<number | Word> {
  requireCall(
    isWordList(words) && range !== undefined,
    'integerOr(words, range)',
    "integerOr(['all'], { default: 'all', min: 1, max: 8, description: 'How many ways' })",
  );
  const alternative = `, or ${words.join(' or ')}`;
  const error = `must be a whole number from ${range.min} to ${range.max}${alternative}`;
  const schema = z.union([wholeNumber(range, alternative), z.enum(words)], { error });
  return described(schema.default(range.default as never), range) as z.ZodType<number | Word>;
}

/** A capacity that may be `unlimited`. Read it with `countOf`. */
export function limit(range: Range & { readonly default: number | 'unlimited' }): z.ZodType<number | 'unlimited'> {
  return integerOr(['unlimited'], range);
}

export function countOf(capacity: number | 'unlimited'): number {
  return capacity === 'unlimited' ? UNLIMITED : capacity;
}

export function flag(initial: boolean, description: string): z.ZodType<boolean> {
  requireCall(
    typeof initial === 'boolean' && typeof description === 'string',
    'flag(default, description)',
    "flag(false, 'Whether it learns')",
  );
  return described(z.boolean({ error: 'must be true or false' }).default(initial), { description });
}

export function choice<const Word extends string>(
  words: readonly [Word, ...Word[]],
  initial: NoInfer<Word>,
  description: string,
): z.ZodType<Word> {
  requireCall(
    isWordList(words) && words.includes(initial) && typeof description === 'string',
    'choice(words, default, description), with the default among the words',
    "choice(['back', 'through'], 'back', 'When it writes')",
  );
  const schema = z.enum(words, { error: `must be one of ${words.join(', ')}` });
  return described(schema.default(initial as never), { description }) as z.ZodType<Word>;
}

/** How a parameter holds other plugins. The registry resolves them, and the composer builds them first. */
export interface Nesting {
  readonly kind: string;
  readonly many: boolean;
  readonly initial: Selection | readonly Selection[] | undefined;
  readonly shorthand?: Shorthand;
}

/** Plain parameters that choose a policy, for as long as the policy itself is not given. */
export interface Shorthand<Values = Readonly<Record<string, unknown>>> {
  /** They are parameters of the same plugin. */
  readonly keys: readonly (keyof Values & string)[];
  /** The policy that their values stand for. Undefined leaves the choice to the plugin. */
  expand(values: Values): Selection | undefined;
}

/** The nesting that a parameter declares, if it holds plugins. */
export function nestingOf(parameter: z.ZodType): Nesting | undefined {
  return (parameter as { nesting?: Nesting }).nesting;
}

function nested<T>(nesting: Nesting, description: string): z.ZodType<T> {
  requireCall(
    typeof nesting.kind === 'string' && typeof description === 'string',
    'plugin(kind, default, description), pluginList(kind, defaults, description) or optionalPlugin(kind, description)',
    "plugin(REPLACEMENT, 'lru', 'Which entry makes room')",
  );
  return Object.assign(described(z.unknown().optional(), { description }), { nesting }) as z.ZodType as z.ZodType<T>;
}

/** A parameter that is itself a plugin, so that policies nest. `create` receives the built instance. */
export function plugin<T>(kind: Kind<T>, initial: Selection, description: string): z.ZodType<T> {
  return nested({ kind: kind.name, many: false, initial }, description);
}

export function optionalPlugin<T>(kind: Kind<T>, description: string): z.ZodType<T | undefined> {
  return nested({ kind: kind.name, many: false, initial: undefined }, description);
}

export function pluginList<T>(kind: Kind<T>, initial: readonly Selection[], description: string): z.ZodType<T[]> {
  return nested({ kind: kind.name, many: true, initial }, description);
}

/** A parameter that is a plugin, and that some plain parameters are short for. One or the other may be given. */
export function policy<T, Values>(kind: Kind<T>, description: string, shorthand: Shorthand<Values>): z.ZodType<T> {
  const nesting = { kind: kind.name, many: false, initial: undefined, shorthand: shorthand as unknown as Shorthand };
  return nested(
    nesting,
    `${description} By default ${shorthand.keys.join(', ')} ${shorthand.keys.length > 1 ? 'choose' : 'chooses'} it.`,
  );
}

/** The parameters that have shorthands, by name. */
export function policiesIn(parameters: Parameters): { name: string; kind: string; shorthand: Shorthand }[] {
  return Object.entries(parameters).flatMap(([name, schema]) => {
    const nesting = nestingOf(schema);
    return nesting?.shorthand === undefined ? [] : [{ name, kind: nesting.kind, shorthand: nesting.shorthand }];
  });
}
