/** The options that ask for a report. */
import { InvalidArgumentError, type Command } from 'commander';
import { MAX_WINDOW_INSTRUCTIONS } from '../lab/analysis/report/pipeline-window.js';
import type { Report } from '../lab/analysis/report/run-report.js';
import { openPage } from '../lab/host/pages.js';
import { checkRecorder, type CommonConditions } from '../lab/run/conditions.js';
import type { TimelineRange } from '../lab/run/timeline.js';
import { parseCount } from './options.js';
import { outputs } from './outputs.js';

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

/** Opens the report's file, if the flags ask for one. The function that it returns writes the page. */
export function openReport(flags: HtmlFlags & CommonConditions): ((report: Report) => void) | undefined {
  if (flags.html === undefined) return undefined;
  // A report can leave out the one warm-up before its instructions.
  checkRecorder('--html', { ...flags, warmup: undefined });
  return openPage<Report>('report', flags.html, outputs);
}
