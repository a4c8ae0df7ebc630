import { Argument, Command } from 'commander';
import { suggest, TagbusError } from '../../kernel/index.js';
import { VerbRequest } from '../../lab/host/verbs/options.js';
import { decodeText, parseYaml, type Workspace } from '../../lab/input/files.js';
import { describePlugin, type PluginDescription } from '../../lab/machine/describe-plugins.js';
import { PRESETS } from '../../plugins/machines/index.js';
import { optionsOf, withPluginOption, type PluginFlags } from '../options.js';
import { formatTable } from '../print/table.js';
import { colors, plain, print, printJson } from '../terminal.js';

interface Item {
  readonly kind?: string;
  readonly name: string;
  readonly summary: string;
}

const LISTS = {
  machines: (): Item[] => PRESETS.map(({ name, summary }) => ({ name, summary })),
  plugins: ({ registry }: Workspace): Item[] => registry.all().map(describePlugin),
  scenarios: ({ files }: Workspace): Item[] =>
    [...files.bundledScenarios()].map(([name, path]) => {
      const { summary = '' } = parseYaml(decodeText(files.read(path) ?? new Uint8Array(0)), path) as {
        summary?: string;
      };
      return { name, summary };
    }),
};

export function listCommand(): Command {
  return withPluginOption(new Command('list'))
    .description('list the presets, plugins or bundled scenarios')
    .addArgument(new Argument('<WHAT>').choices(Object.keys(LISTS)))
    .argument('[NAME]', 'only those of this name or kind; plugins then show their parameters')
    .option('--json', 'print the list as JSON')
    .action(async (what: keyof typeof LISTS, only: string | undefined, flags: PluginFlags & { json?: boolean }) => {
      const all = LISTS[what](new VerbRequest(await optionsOf(flags)));
      const items = all.filter(({ kind, name }) => only === undefined || only === name || only === kind);
      if (only !== undefined && items.length === 0) {
        throw new TagbusError(
          `None of the ${what} is called ${only}.${suggest(
            only,
            all.flatMap(({ kind, name }) => [name, kind ?? name]),
          )}`,
        );
      }
      if (flags.json) printJson(items);
      else if (what === 'plugins' && only !== undefined)
        print((items as PluginDescription[]).map(formatPlugin).join('\n\n'));
      else
        print(
          formatTable(
            [],
            items.map(({ kind, name, summary }) => (kind === undefined ? [name, summary] : [kind, name, summary])),
            'l',
          ),
        );
    });
}

function formatPlugin({ kind, name, summary, parameters }: PluginDescription): string {
  const lines = parameters.map((parameter) => {
    const unit = parameter.unit === undefined ? '' : ` (${parameter.unit})`;
    const initial =
      parameter.default === undefined ? '' : `; default ${JSON.stringify(parameter.default).replaceAll('"', '')}`;
    return plain(`  ${parameter.name}: ${parameter.values}${unit}${initial}\n      ${parameter.description}`);
  });
  return [colors.bold(plain(`${kind} ${name}: ${summary}`)), ...lines].join('\n');
}
