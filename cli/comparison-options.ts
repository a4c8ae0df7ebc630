/** The options of the commands that run several machines. */
import type { Command } from 'commander';

export interface ComparisonFlags {
  readonly machines?: string[];
  readonly platform?: string;
  readonly stat?: string[];
}

export function withComparisonOptions(command: Command, defaults: readonly string[], remark = ''): Command {
  return command
    .option(
      '-m, --machines <A,B,C>',
      `presets or machine files${remark} (default: the scenario's, else ${defaults.join(',')})`,
      (list, earlier: string[] = []) => [...earlier, ...list.split(',').map((name) => name.trim())],
    )
    .option('--platform <MACHINE>', "give every machine this one's caches, memory and operation latencies")
    .option(
      '--stat <NAME>',
      'also show this statistic, such as fetch.squashed; may be repeated',
      (name, earlier: string[] = []) => [...earlier, name],
    );
}
