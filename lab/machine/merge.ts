import {
  isMapping,
  quote,
  readSettings,
  type Registry,
  type Section,
  suggest,
  TagbusError,
} from '../../kernel/index.js';
import { policiesIn } from '../../kernel/parameters.js';

type Mapping = Readonly<Record<string, unknown>>;

/** The keys of a description that are no sections. */
const OWN_KEYS = ['extends', 'name', 'summary'];

/**
 * Lays one description over another. Mappings merge and null removes. A mapping with `use` starts afresh, because another
 * plugin has other parameters; one without it adjusts the plugin that the parent chose, even by a bare name.
 * A removed key stays, as null, so that validation can refuse one that is mistyped.
 */
export function merge(parent: unknown, child: unknown): unknown {
  if (!isMapping(child)) return child;
  const base =
    child.use !== undefined ? {} : typeof parent === 'string' ? { use: parent } : isMapping(parent) ? parent : {};
  const merged = new Map(Object.entries(base));
  for (const [key, value] of Object.entries(child)) {
    if (value === null && key === 'use') continue;
    if (value !== undefined) merged.set(key, merge(merged.get(key), value));
  }
  return Object.fromEntries(merged);
}

export function noSuchSection(key: string, known: readonly string[]): TagbusError {
  const hint =
    suggest(key, known) || ` Its sections are ${known.join(', ')}. A setting goes inside one, as in core.issueWidth.`;
  return new TagbusError(`a machine has no section ${quote(key)}.${hint}`);
}

/** Lays the sections of one description over those that it inherits. */
export function overlay(parent: Mapping, layer: Mapping, registry: Registry): Mapping {
  const sections = new Map(registry.sections().map((section) => [section.name, section]));
  const merged = { ...parent };
  for (const [name, given] of Object.entries(layer)) {
    const section = sections.get(name);
    if (section === undefined) throw noSuchSection(name, [...OWN_KEYS, ...sections.keys()]);
    if (given === undefined) continue;
    merged[name] = section.overlay
      ? section.overlay(parent[name], given, merge)
      : merge(
          section.holds === 'plugin' ? withPoliciesSpelt(section, parent[name], given, registry) : parent[name],
          given,
        );
  }
  return merged;
}

/** Where a layer sets a policy that its parent chose by shorthands, those give way to the policy that they stand for. */
function withPoliciesSpelt(
  { name: path, kind, fallback }: Section,
  inherited: unknown,
  given: unknown,
  registry: Registry,
): unknown {
  if (!isMapping(inherited) || !isMapping(given) || given.use !== undefined) return inherited;
  const use = inherited.use ?? fallback;
  if (typeof use !== 'string' || !registry.namesOf(kind).includes(use)) return inherited;
  const { parameters = {} } = registry.find(kind, use);
  return policiesIn(parameters).reduce((settings, { name, shorthand }) => {
    if ((given[name] ?? null) === null || (settings[name] ?? null) !== null) return settings;
    const only = <T>(mapping: Record<string, T>, wanted: boolean): Record<string, T> =>
      Object.fromEntries(Object.entries(mapping).filter(([key]) => shorthand.keys.includes(key) === wanted));
    const values = readSettings(only(parameters, true), only(settings, true), path, `the ${kind} plugin ${use}`);
    return { ...only(settings, false), [name]: shorthand.expand(values) };
  }, inherited);
}

/** A setting inside an existing unit or station changes that one field, where a file's entry would replace them all. */
export function asDescription(
  { path, value }: { path: readonly string[]; value: unknown },
  parent: Mapping,
  registry: Registry,
): Mapping {
  const nest = (keys: readonly string[]): unknown => keys.reduceRight((inner, key) => ({ [key]: inner }), value);
  const [section, name, ...field] = path;
  const holdsEntries = registry.sections().some((each) => each.name === section && each.holds === 'entries');
  if (!holdsEntries || field.length === 0) return nest(path) as Mapping;
  const groups = (parent[section] ?? {}) as Mapping;
  if (!Object.hasOwn(groups, name)) return nest(path) as Mapping;
  // Restating the whole section keeps groups that share a class with this one.
  return { [section]: { ...groups, [name]: merge(groups[name], nest(field)) } };
}
