/** The options that measure part of a run. */
import type { Command } from 'commander';
import { DEFAULT_SAMPLING } from '../lab/run/sampling/plan.js';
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
