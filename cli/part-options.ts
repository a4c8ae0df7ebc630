/** The options that measure part of a run. */
import type { Command } from 'commander';
import { TagbusError } from '../kernel/index.js';
import { DEFAULT_SAMPLING, type PartOptions, Plan } from '../lab/sampling/plan.js';
import { parseCount } from './options.js';

export function withPartOptions(command: Command): Command {
  const { period, length, warmup } = DEFAULT_SAMPLING;
  return command
    .option('--skip <N>', 'run the first N instructions untimed', parseCount)
    .option('--region <SYMBOL>', 'measure only the first call of a function, or from START:END')
    .option('--warmup <N>', `time N instructions before measuring (default: 0; ${warmup} for each sample)`, parseCount)
    .option('--sample', 'estimate IPC from periodic samples, warming caches and predictors between them')
    .option('--sample-period <N>', `take one sample in every N instructions (default: ${period})`, parseCount)
    .option('--sample-length <N>', `measure N instructions in each sample (default: ${length})`, parseCount);
}

/** Refuses what would show timed instructions or cycles that the results leave out. */
export function checkPartOptions(flags: PartOptions & { trace?: string; html?: string; at?: unknown }): void {
  const plan = Plan.of(flags);
  const recorder = flags.trace === undefined ? flags.html !== undefined && '--html' : '--trace';
  if (recorder && plan !== undefined && (plan.warmsUntimed || plan.warmup > 0)) {
    throw new TagbusError(
      `${recorder} records every timed instruction, and --warmup, --region and --sample time some that they do not measure. Use --skip and --max-instructions instead.`,
    );
  }
  if (flags.at !== undefined && plan?.warmsUntimed)
    throw new TagbusError(
      '--at needs an unbroken count of cycles, which --region and --sample lack. Use --skip instead.',
    );
}
