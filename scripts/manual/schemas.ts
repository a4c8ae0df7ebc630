/**
 * JSON Schemas of machine and scenario files, for editors. They accept all that Tagbus accepts of the registry's
 * plugins. What depends on a parent machine, or on two settings together, is left for Tagbus itself to refuse.
 */
import * as z from 'zod';
import type { Plugin, Registry, Section } from '../../kernel/index.js';
import { nestingOf, type Parameters } from '../../kernel/parameters.js';
import { SIZE } from '../../kernel/text.js';
import { EXPECTATION_KEYS } from '../../lab/analysis/expectations.js';
import { VALUE_TYPES } from '../../lab/input/scenario-values.js';
import { SCENARIO_KEYS } from '../../lab/input/scenario.js';
import { SUITE_KEYS } from '../../lab/input/suite.js';
import { CLASS_NAMES } from '../../plugins/contracts/index.js';
import { PRESETS } from '../../plugins/machines/index.js';

type Schema = Record<string, unknown>;

/** The draft that editors know best. */
const DRAFT = 'http://json-schema.org/draft-07/schema#';

const reference = (name: string): Schema => ({ $ref: `#/definitions/${name}` });
const mappingOf = (value: Schema): Schema => ({ type: 'object', additionalProperties: value });
const SCALAR = { anyOf: ['string', 'number', 'boolean'].map((type) => ({ type })) };

/** Null removes a key, or asks for its default. An editor shows only the outermost description. */
function orNull({ description, default: initial, ...schema }: Schema): Schema {
  return { description, default: initial, anyOf: [...((schema.anyOf as Schema[]) ?? [schema]), { type: 'null' }] };
}

function schemaOf(parameter: z.ZodType): Schema {
  const { $schema, ...schema } = z.toJSONSchema(parameter, {
    target: 'draft-7',
    io: 'input',
    unrepresentable: 'any',
    override({ jsonSchema }) {
      if (jsonSchema.unit !== undefined) jsonSchema.description += ` (${jsonSchema.unit})`;
      delete jsonSchema.unit;
      delete jsonSchema.powerOfTwo;
    },
  });
  if (parameter.meta()?.unit === 'bytes') {
    const { description, default: initial, ...number } = schema;
    return { description, default: initial, anyOf: [number, { type: 'string', pattern: SIZE.source }] };
  }
  const nesting = nestingOf(parameter);
  if (nesting === undefined) return schema;
  const child = reference(nesting.kind);
  return { ...schema, default: nesting.initial, ...(nesting.many ? { type: 'array', items: child } : child) };
}

/** `exact` replaces the schemas of keys whose contents are checked by hand, after their declaration. */
function objectOf(parameters: Parameters, exact: Record<string, Schema> = {}): Schema {
  const declared = Object.entries(parameters).map(([name, parameter]) => [
    name,
    Object.hasOwn(exact, name) ? { description: parameter.description, ...exact[name] } : schemaOf(parameter),
  ]);
  const all: Record<string, Schema> = { ...exact, ...Object.fromEntries(declared) };
  const properties = Object.fromEntries(Object.entries(all).map(([name, schema]) => [name, orNull(schema)]));
  return { type: 'object', properties, additionalProperties: false };
}

/** `use` is not required, because a mapping without it adjusts whichever plugin the parent chose. */
function selectionOf(plugins: readonly Plugin[], entryKeys: Parameters = {}): Schema {
  const mappings = plugins.map(({ name, summary, parameters = {} }) =>
    objectOf({ ...entryKeys, ...parameters }, { use: { const: name, description: summary } }),
  );
  return { anyOf: [{ enum: plugins.map(({ name }) => name) }, ...mappings] };
}

function sectionOf({ holds, kind, summary: description, entryKeys = {} }: Section): Schema {
  if (holds === 'entries') {
    const className = { enum: [...CLASS_NAMES.keys()] };
    const serves = { anyOf: [className, { type: 'array', items: className, minItems: 1 }] };
    const entry = objectOf(entryKeys, { serves });
    return { description, ...mappingOf(orNull(entry)) };
  }
  const selection = reference(kind);
  return { description, ...(holds === 'plugins' ? mappingOf(orNull(selection)) : selection) };
}

const machineName = (): Schema => ({ type: 'string', examples: PRESETS.map(({ name }) => name) });

export function machineSchema(registry: Registry): Schema {
  const plugins = registry.all();
  const sections = registry.sections();
  const entryKeysOf = (kind: string): Parameters | undefined =>
    sections.find((section) => section.kind === kind && section.holds === 'plugins')?.entryKeys;
  const kinds = [...new Set(plugins.map(({ kind }) => kind.name))];
  return {
    $schema: DRAFT,
    title: 'A Tagbus machine',
    ...objectOf(
      {},
      {
        extends: { description: 'The preset or machine file that it is laid over.', ...machineName() },
        name: { description: 'What results call it.', ...SCALAR },
        summary: { description: 'One line for lists.', type: 'string' },
        ...Object.fromEntries(sections.map((section) => [section.name, sectionOf(section)])),
      },
    ),
    definitions: Object.fromEntries(
      kinds.map((name) => [
        name,
        selectionOf(
          plugins.filter(({ kind }) => kind.name === name),
          entryKeysOf(name),
        ),
      ]),
    ),
  };
}

export function scenarioSchema(): Schema {
  const machines = { type: 'array', minItems: 1, items: { anyOf: [machineName(), { $ref: 'machine.schema.json' }] } };
  const plain = [{ type: 'number' }, { type: 'string' }];
  const typed = {
    ...mappingOf({ anyOf: plain }),
    propertyNames: { enum: VALUE_TYPES },
    minProperties: 1,
    maxProperties: 1,
  };
  const value = { anyOf: [...plain, typed] };
  const scenario = objectOf(SCENARIO_KEYS, {
    arguments: { type: 'array', items: orNull(SCALAR) },
    init: { ...mappingOf(value), properties: { mem: orNull(mappingOf(value)) } },
    machines,
    expect: mappingOf(objectOf(EXPECTATION_KEYS)),
  });
  const given = (key: string): Schema => ({ required: [key], properties: { [key]: { not: { type: 'null' } } } });
  return {
    $schema: DRAFT,
    title: 'A Tagbus scenario or suite',
    type: 'object',
    if: { required: ['programs'], properties: { programs: true } },
    then: objectOf(SUITE_KEYS, { machines }),
    else: { ...scenario, oneOf: [given('program'), given('source')] },
  };
}
