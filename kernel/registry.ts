import { suggest, TagbusError } from './errors.js';
import { type Nesting, nestingOf, policiesIn, type Parameters } from './parameters.js';
import type { Plugin } from './plugin.js';
import type { Section } from './section.js';
import type { ResolvedSelection } from './selection.js';
import { isMapping, quote, readSettings } from './settings.js';
import type { Token } from './token.js';

/** Plugins nest a few levels deep in real use; this bound turns a runaway into a clear error. */
const MAX_NESTING = 16;
/** Each plugin bounds its own tables, and this bounds how many of them one choice brings with it. */
const MAX_PLUGINS = 32;

interface Descent {
  readonly depth: number;
  readonly tally: { plugins: number };
}

/** The plugins that a configuration may name. */
export class Registry {
  private readonly kinds = new Map<string, Map<string, Plugin>>();

  private readonly declared = new Map<string, Section>();

  constructor(plugins: Iterable<Plugin> = []) {
    for (const plugin of plugins) this.add(plugin);
  }

  add(plugin: Plugin): this {
    const plugins = this.kinds.get(plugin.kind.name) ?? new Map<string, Plugin>();
    if (plugins.has(plugin.name)) {
      throw new TagbusError(`There is already a ${plugin.kind.name} plugin called ${plugin.name}. Rename one of them.`);
    }
    this.kinds.set(plugin.kind.name, plugins.set(plugin.name, plugin));
    for (const section of plugin.kind.sections ?? [])
      if (!this.declared.has(section.name)) this.declared.set(section.name, section);
    return this;
  }

  /** Every plugin, grouped by kind. */
  all(): Plugin[] {
    return [...this.kinds.values()].flatMap((plugins) => [...plugins.values()]);
  }

  /** The sections of the kinds that have a plugin here, in order of rank. Of two with one name, the first counts. */
  sections(): Section[] {
    return [...this.declared.values()].sort((a, b) => a.rank - b.rank);
  }

  /** @internal */
  namesOf(kind: string): string[] {
    return [...(this.kinds.get(kind)?.keys() ?? [])];
  }

  /** `path` says, in an error, where the name was found. */
  find(kind: string, name: string, path = kind): Plugin {
    const plugin = this.kinds.get(kind)?.get(name);
    if (plugin !== undefined) return plugin;
    // A near name may be another mechanism altogether, so the whole choice is given too.
    const names = this.namesOf(kind);
    const choice = names.length === 0 ? '' : ` Choose from: ${names.join(', ')}.`;
    throw new TagbusError(`${path}: there is no ${kind} plugin called ${quote(name)}.${choice}${suggest(name, names)}`);
  }

  /** Validates a choice of plugin and fills in its defaults, at every depth. `fallback` stands in for a missing `use`. */
  resolve(kind: string, selection: unknown, path: string, fallback?: string): ResolvedSelection {
    return this.resolveAt(kind, selection, path, { depth: 0, tally: { plugins: 0 } }, fallback);
  }

  private resolveAt(
    kind: string,
    selection: unknown,
    path: string,
    { depth, tally }: Descent,
    fallback?: string,
  ): ResolvedSelection {
    if (++tally.plugins > MAX_PLUGINS)
      throw new TagbusError(`${path}: one part of a machine may hold at most ${MAX_PLUGINS} plugins. Use fewer.`);
    if (depth > MAX_NESTING) throw new TagbusError(`${path}: plugins may nest at most ${MAX_NESTING} deep.`);
    const mapping = typeof selection === 'string' ? { use: selection } : selection;
    if (!isMapping(mapping)) {
      throw new TagbusError(`${path} must be the name of a ${kind} plugin or a mapping, not ${quote(selection)}.`);
    }
    const { use = fallback, ...given } = mapping;
    if (typeof use !== 'string') {
      const names = this.namesOf(kind).join(', ');
      throw new TagbusError(`${path}.use must name a ${kind} plugin: ${names}.`);
    }
    const { parameters = {} } = this.find(kind, use, path);
    const values: Record<string, unknown> = readSettings(parameters, given, path, `the ${kind} plugin ${use}`);
    for (const [name, schema] of Object.entries(parameters)) {
      const nesting = nestingOf(schema);
      const chosen = values[name] ?? nesting?.initial;
      if (nesting !== undefined && chosen !== undefined) {
        values[name] = this.resolveNested(nesting, chosen, `${path}.${name}`, { depth: depth + 1, tally });
      }
    }
    const superseded = supersededKeys(parameters, given, path);
    const declared = Object.keys(parameters).filter(
      (name) => Object.hasOwn(values, name) && !superseded.includes(name),
    );
    return { use, ...Object.fromEntries(declared.map((name) => [name, values[name]])) };
  }

  /**
   * A resolved selection, with the policies that its shorthands stand for.
   * @internal
   */
  withPolicies(kind: string, selection: ResolvedSelection, path = kind): ResolvedSelection {
    const expanded: Record<string, unknown> = {};
    for (const { name, kind: inner, shorthand } of policiesIn(this.find(kind, selection.use, path).parameters ?? {})) {
      const chosen = selection[name] === undefined ? shorthand.expand(selection) : undefined;
      if (chosen !== undefined) expanded[name] = this.resolve(inner, chosen, `${path}.${name}`);
    }
    return { ...selection, ...expanded };
  }

  /**
   * The tokens that a resolved plugin and those nested in it ask for.
   * @internal
   */
  needsOf(kind: string, resolved: ResolvedSelection): Token<unknown>[] {
    const selection = this.withPolicies(kind, resolved);
    const { parameters = {}, needs = {} } = this.find(kind, selection.use);
    const nested = Object.entries(parameters).flatMap(([name, schema]) => {
      const nesting = nestingOf(schema);
      if (nesting === undefined || selection[name] === undefined) return [];
      return ([selection[name]].flat() as ResolvedSelection[]).flatMap((child) => this.needsOf(nesting.kind, child));
    });
    return [...Object.values(needs), ...nested];
  }

  private resolveNested({ kind, many, initial }: Nesting, chosen: unknown, path: string, descent: Descent): unknown {
    if (!many) {
      // A mapping without `use` adjusts the default plugin.
      const base = typeof initial === 'string' ? { use: initial } : initial;
      const adjusts = isMapping(chosen) && chosen.use === undefined;
      return this.resolveAt(kind, adjusts ? { ...base, ...chosen } : chosen, path, descent);
    }
    if (!Array.isArray(chosen))
      throw new TagbusError(`${path} must be a list of ${kind} plugins, not ${quote(chosen)}.`);
    return chosen.map((child, index) => this.resolveAt(kind, child, `${path}.${index}`, descent));
  }
}

/** The shorthands of the policies that are given. They would have no effect, so they must not be given too. */
function supersededKeys(parameters: Parameters, given: Record<string, unknown>, path: string): string[] {
  const isGiven = (key: string): boolean => (given[key] ?? null) !== null;
  return policiesIn(parameters).flatMap(({ name, shorthand: { keys } }) => {
    if (!isGiven(name)) return [];
    const clash = keys.find(isGiven);
    if (clash === undefined) return keys;
    throw new TagbusError(`${path}.${clash} is short for ${path}.${name}, which is set too. Remove one of them.`);
  });
}
