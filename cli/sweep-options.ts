/** What `sweep` and `worker` share. */
import { availableParallelism } from 'node:os';
import { InvalidArgumentError, Option } from 'commander';
import { MAX_JOBS } from '../lab/host/verbs/sweep.js';
import { watchInterrupt } from './interrupt.js';
import { parseCount } from './options.js';

export function jobsOption(): Option {
  return new Option('-j, --jobs <N>', 'run N points at a time')
    .default(availableParallelism(), 'one for each core')
    .argParser((text) => {
      const jobs = parseCount(text);
      if (jobs < 1 || jobs > MAX_JOBS) throw new InvalidArgumentError(`Give a number from 1 to ${MAX_JOBS}.`);
      return jobs;
    });
}

/** Ctrl-C, or the SIGTERM with which a batch system ends a job. */
export function watchStop(): AbortSignal {
  const stop = new AbortController();
  watchInterrupt().addEventListener('abort', () => stop.abort());
  process.once('SIGTERM', () => stop.abort());
  return stop.signal;
}
