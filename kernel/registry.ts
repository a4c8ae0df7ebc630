import { suggest, TagbusError } from './errors.js';
import { type Nesting, nestingOf, type ResolvedSelection } from './parameters.js';
import type { Plugin } from './plugin.js';
import type { Token } from './token.js';
import { isMapping, quote, validate } from './validation.js';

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

  constructor(plugins: Iterable<Plugin> = []) {
    for (const plugin of plugins) this.add(plugin);
  }

  add(plugin: Plugin): this {
    const plugins = this.kinds.get(plugin.kind.name) ?? new Map<string, Plugin>();
    if (plugins.has(plugin.name)) {
      throw new TagbusError(`There is already a ${plugin.kind.name} plugin called ${plugin.name}. Rename one of them.`);
    }
    this.kinds.set(plugin.kind.name, plugins.set(plugin.name, plugin));
    return this;
  }

  /** Every plugin, grouped by kind. */
  all(): Plugin[] {
    return [...this.kinds.values()].flatMap((plugins) => [...plugins.values()]);
  }

  /** `path` says, in an error, where the name was found. */
  find(kind: string, name: string, path = kind): Plugin {
    const plugins = this.kinds.get(kind);
    const plugin = plugins?.get(name);
    if (plugin !== undefined) return plugin;
    // A near name may be another mechanism altogether, so the whole choice is given too.
    const names = [...(plugins?.keys() ?? [])];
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
      const names = [...(this.kinds.get(kind)?.keys() ?? [])].join(', ');
      throw new TagbusError(`${path}.use must name a ${kind} plugin: ${names}.`);
    }
    const { parameters = {} } = this.find(kind, use, path);
    const values: Record<string, unknown> = validate(parameters, given, path, `the ${kind} plugin ${use}`);
    for (const [name, schema] of Object.entries(parameters)) {
      const nesting = nestingOf(schema);
      const chosen = values[name] ?? nesting?.initial;
      if (nesting !== undefined && chosen !== undefined) {
        values[name] = this.resolveNested(nesting, chosen, `${path}.${name}`, { depth: depth + 1, tally });
      }
    }
    const declared = Object.keys(parameters).filter((name) => Object.hasOwn(values, name));
    return { use, ...Object.fromEntries(declared.map((name) => [name, values[name]])) };
  }

  /**
   * The tokens that a resolved plugin and those nested in it ask for.
   * @internal
   */
  needsOf(kind: string, selection: ResolvedSelection): Token<unknown>[] {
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
