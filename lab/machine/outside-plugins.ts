/** Adds other people's plugins to a registry. They may come from plain JavaScript, so their shape is checked here. */
import { isMapping, type Plugin, quote, type Registry, suggestOrList, TagbusError } from '../../kernel/index.js';
import type { CorePlugin, CoreWidth } from '../../plugins/contracts/core-width.js';
import {
  CORE,
  type Core,
  PREDICTOR,
  type Predictor,
  REPLACEMENT,
  type Replacement,
  type ReplacementPolicy,
} from '../../plugins/contracts/index.js';
import { builtInPlugins } from './built-in-plugins.js';
import { CheckedReplacement } from '../../plugins/replacement/checked-replacement.js';

/** A missing member would otherwise show only in mid-run, as a failure in someone else's code. */
const REQUIRED_MEMBERS: Readonly<Record<string, readonly string[]>> = {
  [PREDICTOR.name]: ['predict', 'train'] satisfies (keyof Predictor)[],
  [REPLACEMENT.name]: ['touch', 'insert', 'victim'] satisfies (keyof Replacement)[],
  [CORE.name]: [
    ...(['firstCycle', 'lastCycle', 'finished', 'stages', 'unitNames'] as const),
    ...(['start', 'cycleCauses', 'tables', 'describeOldest'] as const),
  ] satisfies (keyof Core)[],
};

const outsidePlugins = new WeakMap<Registry, Plugin[]>();

/** The outside plugins that a resolved machine selects, at any depth. */
export function outsidePluginsIn(config: unknown, registry: Registry): Plugin[] {
  const plugins = outsidePlugins.get(registry);
  if (plugins === undefined || typeof config !== 'object' || config === null) return [];
  return Object.entries(config).flatMap(([key, value]) =>
    key === 'use' ? plugins.filter(({ name }) => name === value) : outsidePluginsIn(value, registry),
  );
}

/** Whether a value is meant as a plugin, rightly made or not. */
export function looksLikePlugin(value: unknown): value is Plugin {
  return isMapping(value) && ('create' in value || 'class' in value) && ('kind' in value || 'name' in value);
}

/** The built-in plugins and these. Naming one twice, or a built-in one, does no harm. */
export function registryWith(plugins: readonly Plugin[]): Registry {
  const registry = builtInPlugins();
  const builtIn = registry.all();
  for (const plugin of new Set(plugins)) if (!builtIn.includes(plugin)) addOutsidePlugin(registry, plugin);
  return registry;
}

export function addOutsidePlugin(registry: Registry, plugin: Plugin): void {
  checkDeclaration(plugin);
  outsidePlugins.set(registry, [...(outsidePlugins.get(registry) ?? []), plugin]);
  registry.add({
    ...plugin,
    create(parameters, services, context) {
      const made = blaming(() => plugin.create(parameters, services, context));
      if (plugin.kind.name !== REPLACEMENT.name) return complete(made, plugin);
      if (typeof made !== 'function')
        throw new TagbusError('"create" must return a function of (sets, ways) that makes the state of one table.');
      return (sets: number, ways: number): Replacement => {
        const state = blaming(() => (made as ReplacementPolicy)(sets, ways));
        complete(state, plugin);
        return new CheckedReplacement(state, ways, `${context.path} (${plugin.name})`);
      };
    },
  });
}

function checkDeclaration(plugin: Plugin): void {
  const refuse = (problem: string): never => {
    throw new TagbusError(`The plugin ${quote(plugin?.name)} ${problem}.`);
  };
  if (!looksLikePlugin(plugin) || typeof plugin.create !== 'function')
    refuse('has no "create" function. Declare it with definePlugin from tagbus/kernel');
  const keys = [
    'kind',
    'name',
    'summary',
    'parameters',
    'needs',
    'create',
    'compiles',
    ...(plugin.kind === CORE ? ['width'] : []),
  ];
  for (const key of Object.keys(plugin))
    if (!keys.includes(key)) throw new TagbusError(`A plugin has no key "${key}".${suggestOrList(key, keys)}`);
  if (typeof plugin.name !== 'string' || !/^[A-Za-z][\w-]*$/.test(plugin.name))
    refuse('needs a "name" of letters, digits and dashes that starts with a letter');
  if (typeof plugin.kind?.token !== 'symbol') refuse('needs a "kind" from tagbus/contracts, such as PREDICTOR');
  if (typeof plugin.summary !== 'string') refuse('needs a "summary" of one line');
  if (typeof (plugin.compiles ?? false) !== 'boolean') refuse('must give true or false for "compiles"');
  for (const [name, schema] of Object.entries(plugin.parameters ?? {})) {
    if (name === 'use') refuse('has a parameter called "use", which is the key that selects a plugin. Rename it');
    if (!isMapping(schema) || !('_zod' in schema))
      refuse(`must declare its parameter ${name} with integer, flag, choice or the like, or with a zod 4 schema`);
  }
  for (const [name, need] of Object.entries(plugin.needs ?? {}))
    if (typeof need !== 'symbol') refuse(`must give a token from tagbus/contracts, such as PROBES, for needs.${name}`);
  const { width } = plugin as CorePlugin;
  if (width !== undefined && !isWidthOf(plugin, width))
    refuse('must give as its "width" a whole number, or {parameter, proportional} with names of its own parameters');
}

function isWidthOf({ parameters = {} }: Plugin, width: CoreWidth): boolean {
  if (!isMapping(width)) return Number.isInteger(width) && Number(width) > 0;
  const { parameter, proportional = [] } = width;
  const isOwn = (name: unknown): boolean => typeof name === 'string' && Object.hasOwn(parameters, name.split('.')[0]);
  return Array.isArray(proportional) && [parameter, ...proportional].every(isOwn);
}

function complete(made: unknown, { kind, name }: Plugin): unknown {
  if (made instanceof Promise) throw new TagbusError('"create" must not be async. Await at the top of the module.');
  if (made === undefined || made === null) throw new TagbusError(`"create" must return the ${kind.name}.`);
  const missing = REQUIRED_MEMBERS[kind.name]?.filter((member) => !(member in Object(made))) ?? [];
  if (missing.length > 0) throw new TagbusError(`the ${kind.name} that ${name} makes lacks ${missing.join(', ')}.`);
  return made;
}

/** The composer puts the plugin's path and name before a `TagbusError`, so any other failure is turned into one. */
function blaming<T>(make: () => T): T {
  try {
    return make();
  } catch (error) {
    if (error instanceof TagbusError) throw error;
    const frame = error instanceof Error ? (/^ +at .*/m.exec(error.stack ?? '')?.[0].trim() ?? '') : '';
    throw new TagbusError(`it threw ${String(error)}${frame && `, ${frame}`}`, { cause: error });
  }
}
