/** The options of the commands that run several machines. */
import { InvalidArgumentError, type Command } from 'commander';
import { MAX_WIDTH } from '../lab/machine/width.js';
import { parseCount } from './options.js';

export interface ComparisonFlags {
  readonly machines?: string[];
  readonly platform?: string;
  readonly width?: number;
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
    .option('--width <N>', 'give every machine this issue width, and scale its front end, units and buses', parseWidth)
    .option(
      '--stat <NAME>',
      'also show this statistic, such as fetch.squashed; may be repeated',
      (name, earlier: string[] = []) => [...earlier, name],
    );
}

function parseWidth(text: string): number {
  const width = parseCount(text);
  if (width < 1 || width > MAX_WIDTH) throw new InvalidArgumentError(`Give a number from 1 to ${MAX_WIDTH}.`);
  return width;
}
