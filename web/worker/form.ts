/** The form for a machine, made from the parameters that its plugins declare. */
import { stringify } from 'yaml';
import type { Registry, ResolvedSelection, Section } from '../../kernel/index.js';
import { nestingOf, type Parameters } from '../../kernel/parameters.js';
import { describeParameters, jsonSchemaOf } from '../../lab/machine/describe-plugins.js';
import { type MachineConfig, resolveSections } from '../../lab/machine/sections.js';
import type { Choice, FormField } from './protocol.js';

type Mapping = Readonly<Record<string, unknown>>;

const NOT_SET: Choice = { name: '', summary: '' };

export function formOf(config: MachineConfig, registry: Registry): FormField[] {
  const values: Mapping = { ...config };
  const { used } = resolveSections(values, registry);
  // The page loads no outside plugins, so the one instruction set is not worth a field.
  const hasChoice = ({ name, holds, kind, presence }: Section): boolean =>
    holds !== 'plugin' || presence !== 'optional' || name in values || pluginsOf(kind, registry).length > 1;
  return registry
    .sections()
    .filter((section) => used.has(section.name) && hasChoice(section))
    .map((section) => sectionField(section, values[section.name], registry));
}

function sectionField(
  { name, holds, kind, absent, entryKeys = {}, entryNames }: Section,
  value: unknown,
  registry: Registry,
): FormField {
  if (holds === 'plugin')
    return pluginField([name], kind, value as ResolvedSelection | undefined, absent === undefined, registry);
  const entries = (value ?? {}) as Record<string, ResolvedSelection>;
  const fields = Object.entries(entries).map(([key, entry]) => {
    const own = parameterFields([name, key], entryKeys, entry, registry);
    const field = holds === 'entries' ? group([name, key], []) : pluginField([name, key], kind, entry, false, registry);
    return { ...field, fields: [...(field.fields ?? []), ...own], removable: true };
  });
  const names = entryNames ?? pluginsOf(kind, registry).map((choice) => choice.name);
  return { ...group([name], fields), additions: names.filter((key) => !Object.hasOwn(entries, key)) };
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
