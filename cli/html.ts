/** Self-contained pages. The build makes each from web/pages/, and leaves a place in it for its data. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { TagbusError } from '../kernel/index.js';
import { packageFolder } from '../lab/node/disk.js';
import { embed } from '../lab/report/embed.js';
import { MAX_WINDOW_INSTRUCTIONS } from '../lab/report/pipeline-window.js';
import type { TimelineRange } from '../lab/timeline.js';
import { parseCount } from './options.js';
import { openOutput } from './outputs.js';

export interface HtmlFlags {
  readonly html?: string;
  readonly window?: TimelineRange;
}

/** Unless a window is asked for, the runs of a report share this many rows, which keeps it to a few megabytes. */
const ROWS_PER_REPORT = 20_000;
const LEAST_ROWS = 100;
const MOST_ROWS = 2000;

function parseWindow(text: string): TimelineRange {
  const [first, last, ...more] = text.split('-').map(parseCount);
  if (!(first >= 1 && last >= first && last - first < MAX_WINDOW_INSTRUCTIONS) || more.length > 0)
    throw new InvalidArgumentError(`Give at most ${MAX_WINDOW_INSTRUCTIONS} instructions, such as 5000-7000.`);
  return { first, last };
}

export function withHtmlOptions(command: Command): Command {
  return command
    .option('--html <FILE>', 'also write a report: one page that works offline')
    .option(
      '--window <FIRST-LAST>',
      `the instructions in the report's pipeline diagrams (default: the first ${MOST_ROWS}, or fewer for many runs)`,
      parseWindow,
    );
}

export function windowOf({ window }: HtmlFlags, runs: number): TimelineRange {
  return window ?? { first: 1, last: Math.max(LEAST_ROWS, Math.min(MOST_ROWS, Math.floor(ROWS_PER_REPORT / runs))) };
}

export function readPage(name: string): string {
  const path = join(packageFolder(), 'dist', 'web', `${name}.html`);
  if (!existsSync(path)) throw new TagbusError(`The ${name} page has not been built. Run "npm run build".`);
  return readFileSync(path, 'utf8');
}

/** Opens the file at once, so that a bad path costs no run. The function that it returns writes the page. */
export function openPage<Data>(name: string, path: string): (data: Data) => void {
  const page = readPage(name);
  const file = openOutput(path);
  if (file.isStandardOutput) throw new TagbusError('The results go to standard output. Give --html a file.');
  return (data) => {
    file.write(embed(page, data));
    file.close();
  };
}
