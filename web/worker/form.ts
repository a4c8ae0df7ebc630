/** The form for a machine, made from the parameters that its plugins declare. */
import { stringify } from 'yaml';
import type { Registry, ResolvedSelection } from '../../kernel/index.js';
import { nestingOf, type Parameters } from '../../kernel/parameters.js';
import { describeParameters, jsonSchemaOf } from '../../lab/describe-plugins.js';
import { STATION_PARAMETERS, UNIT_PARAMETERS } from '../../lab/machine/resource-groups.js';
import { type MachineConfig, resolveSections, SECTION_NAMES, SECTIONS } from '../../lab/machine/sections.js';
import { CLASS_NAMES } from '../../plugins/contracts/resources.js';
import type { Choice, FormField } from './protocol.js';

type Mapping = Readonly<Record<string, unknown>>;

const NOT_SET: Choice = { name: '', summary: '' };
const CACHE_NAMES = ['l1i', 'l1d', 'l2', 'l3'];

export function formOf(config: MachineConfig, registry: Registry): FormField[] {
  const { used } = resolveSections({ ...config }, registry);
  return SECTION_NAMES.filter((name) => used.has(name)).map((name) => {
    const { kind, absent } = SECTIONS[name];
    if (kind !== undefined && name !== 'caches' && name !== 'observers') {
      const optional = name !== 'core' && absent === undefined;
      return pluginField([name], kind.name, config[name] as ResolvedSelection | undefined, optional, registry);
    }
    const entries = (config[name] ?? {}) as Record<string, ResolvedSelection>;
    const parameters = name === 'units' ? UNIT_PARAMETERS : STATION_PARAMETERS;
    const fields = Object.entries(entries).map(([key, entry]) => ({
      ...(kind === undefined
        ? group([name, key], parameterFields([name, key], parameters, entry, registry))
        : pluginField([name, key], kind.name, entry, false, registry)),
      removable: true,
    }));
    const plugins = kind && pluginsOf(kind.name, registry).map((choice) => choice.name);
    const names = name === 'caches' ? CACHE_NAMES : (plugins ?? [...CLASS_NAMES.keys()]);
    return { ...group([name], fields), additions: names.filter((key) => !Object.hasOwn(entries, key)) };
  });
}

function group(path: string[], fields: FormField[]): FormField {
  return { path, control: 'group', value: '', description: '', fields };
}

function pluginsOf(kind: string, registry: Registry): Choice[] {
  return registry.all().flatMap(({ kind: own, name, summary }) => (own.name === kind ? { name, summary } : []));
}

function pluginField(
  path: string[],
  kind: string,
  chosen: ResolvedSelection | undefined,
  optional: boolean,
  registry: Registry,
): FormField {
  const choices = pluginsOf(kind, registry);
  const plugin = chosen && registry.find(kind, chosen.use);
  return {
    path,
    control: 'choice',
    value: chosen?.use ?? '',
    description: plugin?.summary ?? '',
    choices: optional ? [NOT_SET, ...choices] : choices,
    fields: parameterFields(path, plugin?.parameters ?? {}, chosen ?? {}, registry),
  };
}

function parameterFields(parent: string[], parameters: Parameters, settings: Mapping, registry: Registry): FormField[] {
  return describeParameters(parameters).map(({ name, description, values, unit, default: initial }): FormField => {
    const path = [...parent, name];
    const setting = settings[name];
    const nesting = nestingOf(parameters[name]);
    if (nesting !== undefined && !nesting.many) {
      const chosen = setting as ResolvedSelection | undefined;
      return { ...pluginField(path, nesting.kind, chosen, initial === undefined, registry), description };
    }
    const schema = jsonSchemaOf(parameters[name]);
    const words = (schema.anyOf ?? [schema]).flatMap((each) => each.enum ?? []);
    const choices = words.map((word) => ({ name: String(word), summary: '' }));
    const value =
      setting === undefined
        ? ''
        : stringify(setting, { collectionStyle: 'flow', flowCollectionPadding: false, lineWidth: 0 }).trim();
    const field = { path, value, description, values, unit };
    if (schema.type === 'boolean' && setting !== undefined) return { ...field, control: 'flag' };
    if (schema.enum)
      return { ...field, control: 'choice', choices: initial === undefined ? [NOT_SET, ...choices] : choices };
    if (schema.type === 'integer') return { ...field, control: 'number', least: schema.minimum, most: schema.maximum };
    return { ...field, control: 'text', choices };
  });
}
