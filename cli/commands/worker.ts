import { Command } from 'commander';
import { loadPlugins } from '../../lab/host/load-plugins.js';
import { withQueuePackages } from '../../lab/host/sweep/queue-packages.js';
import type { JitMode } from '../../lab/run/acceleration.js';
import { jitOption, withPluginOption, type PluginFlags } from '../options.js';
import { jobsOption, watchStop } from '../sweep-options.js';
import { printWarning, report } from '../terminal.js';

interface WorkerFlags extends PluginFlags {
  readonly queue: string;
  readonly jobs: number;
  readonly jit?: JitMode;
}

export function workerCommand(): Command {
  return withPluginOption(new Command('worker'))
    .description('run the points that "sweep --queue" puts in Redis, until stopped')
    .requiredOption('--queue <REDIS_URL>', 'the Redis server, such as redis://HOST:6379')
    .addOption(jobsOption())
    .addOption(jitOption())
    .action(work);
}

async function work(flags: WorkerFlags): Promise<void> {
  const specifiers = flags.plugin ?? [];
  const { registry, digest } = await loadPlugins(specifiers);
  const { serveQueue } = await withQueuePackages(() => import('../../lab/host/sweep/queue-worker.js'));
  await serveQueue({
    url: flags.queue,
    registry,
    modules: { specifiers, folder: process.cwd(), digest },
    threads: flags.jobs,
    jit: flags.jit,
    signal: watchStop(),
    warn: printWarning,
    onReady: (address) => report(`Serving ${address}, ${flags.jobs} at a time.\n`),
    onOutcome: (key, outcome) => {
      const ending = 'failure' in outcome ? `failed: ${outcome.failure}` : `done in ${outcome.seconds.toFixed(2)} s`;
      report(`${key.slice(0, 12)} ${ending}\n`);
    },
  });
  // BullMQ's own connection would go on waiting for a Redis that is down.
  process.exit();
}
