/** Help text and JSON Schema, derived from the plugins' own declarations. */
import * as z from 'zod';
import type { Plugin } from '../../kernel/index.js';
import { nestingOf, type Parameters } from '../../kernel/parameters.js';

export interface ParameterDescription {
  readonly name: string;
  /** What it may be, in words: "1 to 64", "true or false". */
  readonly values: string;
  readonly default?: unknown;
  readonly unit?: string;
  readonly description: string;
}

export interface PluginDescription {
  readonly kind: string;
  readonly name: string;
  readonly summary: string;
  readonly parameters: readonly ParameterDescription[];
}

type Schema = z.core.JSONSchema.JSONSchema;

export function describePlugin({ kind, name, summary, parameters = {} }: Plugin): PluginDescription {
  return { kind: kind.name, name, summary, parameters: describeParameters(parameters) };
}

export function describeParameters(parameters: Parameters): ParameterDescription[] {
  return Object.entries(parameters).map(([name, parameter]) => {
    const schema = jsonSchemaOf(parameter);
    const nesting = nestingOf(parameter);
    const values =
      nesting === undefined
        ? `${schema.powerOfTwo ? 'a power of two from ' : ''}${inWords(schema)}`
        : nesting.many
          ? `a list of ${nesting.kind} plugins`
          : `a ${nesting.kind} plugin`;
    return {
      name,
      values,
      default: nesting?.initial ?? schema.default,
      unit: schema.unit as string | undefined,
      description: schema.description ?? '',
    };
  });
}

export function jsonSchemaOf(parameter: z.ZodType): Schema {
  const { $schema, ...schema } = z.toJSONSchema(parameter, { unrepresentable: 'any' });
  return schema;
}

function rangeInWords({ type, minimum = -Infinity, maximum = Infinity }: Schema): string {
  // zod bounds every integer by the safe range, which tells the reader nothing.
  const [hasLeast, hasMost] = [minimum, maximum].map((bound) => Math.abs(bound) < Number.MAX_SAFE_INTEGER);
  if (hasLeast) return hasMost ? `${minimum} to ${maximum}` : `${minimum} or more`;
  return hasMost ? `${maximum} or less` : type === 'integer' ? 'a whole number' : 'a number';
}

function inWords(schema: Schema): string {
  if (schema.anyOf !== undefined) return schema.anyOf.map(inWords).join(', or ');
  if (schema.enum !== undefined) return schema.enum.join(', ');
  if (schema.type === 'integer' || schema.type === 'number') return rangeInWords(schema);
  return (
    { boolean: 'true or false', array: 'a list', object: 'a mapping', string: 'text' }[String(schema.type)] ??
    'any value'
  );
}
