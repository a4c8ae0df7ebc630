/** What the contract suites share. They use no test runner: a check is a function that throws. */
import { type Composer, type Kind, quote, type Registry, type Selection } from '../../kernel/index.js';
import { composeMachine } from '../machine/compose.js';

export interface Check {
  /** The behaviour that it demands, such as "never names a pinned way". */
  readonly name: string;
  /** Throws if the plugin breaks its contract. */
  readonly run: () => void;
}

/**
 * The plugin to test.
 * @internal
 */
export interface Subject {
  readonly registry: Registry;
  readonly selection: Selection;
}

/** @internal */
export function checksOf(byName: Readonly<Record<string, () => void>>): Check[] {
  return Object.entries(byName).map(([name, run]) => ({ name, run }));
}

/**
 * The time, probes and statistics that every machine has, and none of its hardware.
 * @internal
 */
export function bareComposer(registry: Registry): Composer {
  return composeMachine({ core: { use: 'functional' } }, registry).core;
}

/** @internal */
export function buildSubject<T>(composer: Composer, kind: Kind<T>, { registry, selection }: Subject, path: string): T {
  return composer.build(kind, registry.resolve(kind.name, selection, path), path);
}

/** @internal */
export function demand(condition: unknown, complaint: string): asserts condition {
  if (!condition) throw new Error(complaint);
}

/**
 * Compares plain data, and names the first place where it differs.
 * @internal
 */
export function demandSame(actual: unknown, expected: unknown, what: string): void {
  if (typeof actual !== 'object' || typeof expected !== 'object' || actual === null || expected === null) {
    if (actual === expected || Object.is(actual, expected)) return;
    throw new Error(`${what}: expected ${quote(expected)}, found ${quote(actual)}.`);
  }
  for (const key of new Set([...Object.keys(expected), ...Object.keys(actual)]))
    demandSame(Reflect.get(actual, key), Reflect.get(expected, key), `${what}.${key}`);
}
