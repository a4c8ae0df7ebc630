import type { Registry } from '../kernel/index.js';
import { unmetExpectations } from '../lab/analysis/expectations.js';
import type { About, Outline, Scenario } from '../lab/input/scenario.js';
import type { Machine } from '../lab/machine/sections.js';

/** Says whether the machines give the figures that the scenario expects of them. It says nothing if it expects none. */
export function describeExpectations(
  scenario: Scenario | Outline,
  machines: readonly Machine[],
  registry: Registry,
): string[] {
  const expected = machines.filter(({ name }) => Object.hasOwn(scenario.expect ?? {}, name));
  const unmet = expected.flatMap((machine) =>
    unmetExpectations(scenario, machine, registry).map((line) => `${machine.name} misses ${line}`),
  );
  const unchecked = describeUnchecked(scenario, machines);
  if (expected.length === 0 || unmet.length > 0) return [...unmet, ...unchecked];
  return [
    `These are the figures that the scenario expects.${scenario.credit === undefined ? '' : ` Source: ${scenario.credit}.`}`,
    ...unchecked,
  ];
}

/** A mistyped name under `expect` must not pass for a success. */
function describeUnchecked(scenario: About, machines: readonly Machine[]): string[] {
  const named = Object.keys(scenario.expect ?? {});
  const ran = machines.map(({ name }) => name);
  const unused = named.filter((name) => !ran.includes(name));
  const unchecked = ran.filter((name) => !named.includes(name));
  if (unused.length === 0 || unchecked.length === 0) return [];
  return [`No figures were checked for ${unchecked.join(', ')}; the scenario has some for ${unused.join(', ')}.`];
}
