import { Command } from 'commander';
import { openWorkbench, type PluginFlags, withPluginOption } from '../options.js';
import { jobsOption, watchStop } from '../sweep-options.js';
import { printWarning, report } from '../terminal.js';

interface WorkerFlags extends PluginFlags {
  readonly queue: string;
  readonly jobs: number;
}

export function workerCommand(version: string): Command {
  return withPluginOption(new Command('worker'))
    .description('run the points that "sweep --queue" puts in Redis, until stopped')
    .requiredOption('--queue <REDIS_URL>', 'the Redis server, such as redis://HOST:6379')
    .addOption(jobsOption())
    .action((flags: WorkerFlags) => work(flags, version));
}

async function work(flags: WorkerFlags, version: string): Promise<void> {
  const { registry, digest } = await openWorkbench(flags);
  const { serveQueue } = await import('../../lab/node/sweep/queue-worker.js');
  await serveQueue({
    url: flags.queue,
    code: { tagbus: version, plugins: digest },
    registry,
    modules: flags.plugin ?? [],
    threads: flags.jobs,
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
