import * as z from 'zod';
import { suggestOrList, TagbusError } from './errors.js';
import { nestingOf, type Parameters } from './parameters.js';
import { parseSize } from './text.js';

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A value as it appears in an error message. */
export function quote(value: unknown): string {
  const text = typeof value === 'bigint' || typeof value === 'number' ? String(value) : JSON.stringify(value);
  return text === undefined ? 'nothing' : text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

/** A mapping without the keys that were removed, at any depth. */
function withoutNulls<T>(value: T): T {
  if (!isMapping(value) || Object.getPrototypeOf(value) !== Object.prototype) return value;
  const kept = Object.entries(value).filter(([, inner]) => inner !== null);
  return Object.fromEntries(kept.map(([key, inner]) => [key, withoutNulls(inner)])) as T;
}

/**
 * Checks `given` against declared parameters and fills in defaults; a null value asks for the default. Every problem
 * is reported at once, each with its path, the value and the remedy. `owner` says whose parameters they are.
 */
export function readSettings<P extends Parameters>(
  parameters: P,
  given: unknown,
  path: string,
  owner: string,
): { [Name in keyof P]: z.output<P[Name]> } {
  if (!isMapping(given)) throw new TagbusError(`${path || owner} must be a mapping, not ${quote(given)}.`);
  const prefix = path === '' ? '' : `${path}.`;
  const problems = Object.keys(given)
    .filter((name) => !Object.hasOwn(parameters, name))
    .map((name) => `${prefix}${name}: ${owner} has no such setting.${suggestOrList(name, Object.keys(parameters))}`);
  const values: Record<string, unknown> = {};
  for (const [name, schema] of Object.entries(parameters)) {
    const written = Object.hasOwn(given, name) ? (given[name] ?? undefined) : undefined;
    const isSize = typeof written === 'string' && z.globalRegistry.get(schema)?.unit === 'bytes';
    const value = isSize ? (parseSize(written) ?? written) : written;
    // A nested plugin keeps its nulls, for its own turn here.
    const parsed = z.safeParse(schema, nestingOf(schema) === undefined ? withoutNulls(value) : value, {
      reportInput: true,
    });
    if (parsed.success && parsed.data !== undefined) values[name] = parsed.data;
    for (const issue of parsed.error?.issues ?? []) {
      const where = prefix + [name, ...issue.path].join('.');
      problems.push(
        issue.message.startsWith('must ')
          ? `${where} ${issue.message}, not ${quote(issue.input)}.`
          : `${where}: ${issue.message} (found ${quote(issue.input)}).`,
      );
    }
  }
  if (problems.length > 0) throw new TagbusError([...new Set(problems)].join('\n'));
  return values as { [Name in keyof P]: z.output<P[Name]> };
}
