/** The reference page: every plugin and every key of a file, from their declarations. */
import type { Plugin, Registry } from '../../kernel/index.js';
import type { Parameters } from '../../kernel/parameters.js';
import { EXPECTATION_KEYS } from '../../lab/analysis/expectations.js';
import { SCENARIO_KEYS } from '../../lab/input/scenario.js';
import { SUITE_KEYS } from '../../lab/input/suite.js';
import { describeParameters } from '../../lab/machine/describe-plugins.js';
import { CLASS_NAMES, nameOfClass } from '../../plugins/contracts/index.js';

const OPENING = `# Plugin reference

Every built-in plugin, and every key of a machine or scenario file. \`npm run generate\` writes this page from the
declarations in the source, so edit those. \`tagbus list plugins NAME\` prints the same for one plugin, yours included.

An editor can check and complete these files from the JSON Schemas, which know the built-in plugins. For one that uses
the YAML language server, start a file with this line, or with the same for \`scenario.schema.json\`:

\`\`\`yaml
# yaml-language-server: $schema=node_modules/tagbus/schemas/machine.schema.json
\`\`\``;

const code = (text: string): string => `\`${text}\``;
const link = (kind: string): string => `[${kind}](#${kind.toLowerCase()}-plugins)`;
const sentence = (text: string): string => text.replace(/\.?$/, '.');

function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replace(/[|<*]/g, '\\$&')).join(' | ')} |`;
  return [headings, headings.map(() => '---'), ...rows].map(line).join('\n');
}

function parameterTable(parameters: Parameters): string {
  const rows = describeParameters(parameters).map(({ name, values, unit, default: initial, description }) => [
    code(name),
    unit === undefined ? values : `${values} (${unit})`,
    initial === undefined ? '' : code(JSON.stringify(initial).replaceAll('"', '').replace(/[:,]/g, '$& ')),
    sentence(description),
  ]);
  return rows.length === 0 ? 'It has no parameters.' : table(['Key', 'Values', 'Default', 'Meaning'], rows);
}

function kindSection(plugins: readonly Plugin[]): string[] {
  const [{ kind }] = plugins;
  return [
    `## ${kind.name} plugins`,
    sentence(kind.summary),
    ...plugins.flatMap(({ name, summary, parameters = {} }) => [
      `### ${kind.name}: ${name}`,
      sentence(summary),
      parameterTable(parameters),
    ]),
  ];
}

export function referencePage(registry: Registry): string {
  const plugins = registry.all();
  const byKind = [...new Set(plugins.map(({ kind }) => kind.name))].map((name) =>
    plugins.filter(({ kind }) => kind.name === name),
  );
  const sections = registry
    .sections()
    .map(({ name, holds, kind, fallback, summary }) => [
      code(name),
      holds === 'entries' ? '' : link(kind),
      fallback ? code(fallback) : '',
      summary,
    ]);
  const groups = [...CLASS_NAMES].filter(([, classes]) => classes.length > 1);
  const grouped = new Set(groups.flatMap(([, classes]) => classes));
  const alone = [...CLASS_NAMES].filter(([, classes]) => !grouped.has(classes[0]));
  const blocks = [
    OPENING,
    table(
      ['Kind', 'Plugins'],
      byKind.map((ofKind) => [link(ofKind[0].kind.name), ofKind.map(({ name }) => code(name)).join(', ')]),
    ),
    '## Machine files',
    'Besides these sections, `extends` names a parent, and `name` and `summary` describe the machine.',
    table(['Section', 'Kind of plugin', 'Without `use` or a parent', 'Meaning'], sections),
    ...registry
      .sections()
      .flatMap(({ name, entryKeys }) =>
        entryKeys ? [`### An entry of ${code(name)}`, parameterTable(entryKeys)] : [],
      ),
    '### Classes of operation',
    `\`serves\` and \`timing\` take a group or a class. ${alone.map(([name]) => code(name)).join(' and ')} are in no group.`,
    table(
      ['Group', 'Classes'],
      groups.map(([name, classes]) => [code(name), classes.map(nameOfClass).map(code).join(', ')]),
    ),
    ...['## Scenario files', parameterTable(SCENARIO_KEYS)],
    ...['### An entry of `expect`', parameterTable(EXPECTATION_KEYS)],
    ...['### Suites', 'A scenario file with `programs` is a suite.', parameterTable(SUITE_KEYS)],
    ...byKind.flatMap(kindSection),
  ];
  return `${blocks.join('\n\n')}\n`;
}
