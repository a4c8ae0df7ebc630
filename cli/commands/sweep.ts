import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { TagbusError } from '../../kernel/index.js';
import { escapeHighControls } from '../../lab/high-controls.js';
import { resolveMachine, type Workbench } from '../../lab/machine/resolve.js';
import { Coordinator, type Runner } from '../../lab/node/sweep/coordinator.js';
import { linesOf, SweepFolder } from '../../lab/node/sweep/folder.js';
import type { Code } from '../../lab/node/sweep/identity.js';
import { mergeFolders } from '../../lab/node/sweep/merge.js';
import { writeResults } from '../../lab/node/sweep/results.js';
import { loadSuite } from '../../lab/suite.js';
import { type Axis, parseAxis } from '../../lab/sweep/axes.js';
import { SweepPlan } from '../../lab/sweep/plan.js';
import { CONDITIONS } from '../../lab/sweep/records.js';
import { parseShard, type Shard } from '../../lab/sweep/shards.js';
import type { SweepSummary } from '../../lab/sweep/summary.js';
import { DEFAULT_MACHINE } from '../../plugins/machines/index.js';
import { type ComparisonFlags, machinesFor, withComparisonOptions } from '../comparison-options.js';
import { openPage } from '../html.js';
import {
  openWorkbench,
  parseCount,
  type SimulationFlags,
  withGuestArguments,
  withSimulationOptions,
} from '../options.js';
import { checkPartOptions, withPartOptions } from '../part-options.js';
import { formatCount } from '../print/numbers.js';
import { formatBest, formatTimeLeft } from '../print/sweep.js';
import { Progress } from '../progress.js';
import { jobsOption, watchStop } from '../sweep-options.js';
import { plain, print, printError, printWarning, report } from '../terminal.js';

interface SweepFlags extends SimulationFlags, ComparisonFlags {
  readonly vary?: Axis[];
  readonly out: string;
  readonly jobs: number;
  readonly timeout: number;
  readonly shard?: Shard;
  readonly queue?: string;
}

const MAX_TIMEOUT_SECONDS = 1_000_000;
const REDRAW_MILLISECONDS = 200;

export function sweepCommand(guestArguments: readonly string[], version: string): Command {
  const command = new Command('sweep')
    .description('run programs on every combination of some settings, and find the best')
    .usage('INPUT... --vary PATH=V1,V2... --out DIR [options] [-- guest arguments]')
    .argument('<INPUT...>', 'ELF files, assembly files, scenario files, suites or bundled scenarios')
    .option(
      '--vary <PATH=VALUES>',
      'a list (1,2,4), a range (1..8, 0..100+10) or a doubling range (1024..65536x2); may be repeated',
      (text, earlier: Axis[] = []) => [...earlier, parseAxis(text)],
    )
    .requiredOption('-o, --out <DIR>', 'the folder for the results; points that it holds already are not run again');
  withPartOptions(withSimulationOptions(withComparisonOptions(command, [DEFAULT_MACHINE])))
    .addOption(jobsOption())
    .option('--timeout <SECONDS>', 'give up on a point after this long; 0 for never', parseTimeout, 3600)
    .option('--shard <I/N>', 'run only part I of N, counting from 1', parseShard)
    .addOption(new Option('--queue <REDIS_URL>', 'leave the points to "tagbus worker"').conflicts('jobs'))
    .action((inputs: string[], flags: SweepFlags) => sweep(inputs, flags, guestArguments, version));
  command.options.find(({ long }) => long === '--fs')?.hideHelp();
  return command;
}

export function mergeCommand(): Command {
  return new Command('merge')
    .description("gather the shards of a sweep, and write the whole sweep's results")
    .argument('<DIR...>', 'the folders that the shards wrote to')
    .option('-o, --out <DIR>', 'the folder to gather them in (default: the first)')
    .option('--json', 'print the results as JSON')
    .action(async (paths: string[], flags: { out?: string; json?: boolean }) => {
      const target = new SweepFolder(flags.out ?? paths[0]);
      await mergeFolders(
        paths.map((path) => new SweepFolder(path)),
        target,
      );
      const { points, finished, failed } = await publish(target, flags, []);
      if (finished + failed < points)
        throw new TagbusError('Some points have not been run. Finish their shards, or run the sweep without --shard.');
    });
}

function parseTimeout(text: string): number {
  const seconds = parseCount(text);
  if (seconds > MAX_TIMEOUT_SECONDS) throw new InvalidArgumentError(`Give at most ${MAX_TIMEOUT_SECONDS}, or 0.`);
  return seconds;
}

function planOf(
  inputs: readonly string[],
  flags: SweepFlags,
  guestArguments: readonly string[],
  workbench: Workbench,
): { plan: SweepPlan; stats: string[] } {
  const platform =
    flags.platform === undefined ? undefined : resolveMachine({ machine: flags.platform }, [], workbench);
  const suites = inputs.map((input) => loadSuite(input, workbench, flags));
  const groups = suites.map(({ scenarios }) => ({
    scenarios: scenarios.map((scenario) => withGuestArguments(scenario, guestArguments)),
    machines: machinesFor(scenarios[0], flags, platform, [DEFAULT_MACHINE]),
  }));
  return {
    plan: new SweepPlan({ groups, axes: flags.vary ?? [], settings: flags.set ?? [] }, workbench),
    stats: [...new Set([...suites.flatMap(({ stats = [] }) => stats), ...(flags.stat ?? [])])],
  };
}

/** Each runner's libraries are loaded only if it is used. */
async function openRunner(flags: SweepFlags, code: Code, warn: (message: string) => void): Promise<Runner> {
  if (flags.queue !== undefined) {
    const { QueueRunner } = await import('../../lab/node/sweep/queue.js');
    return QueueRunner.open(flags.queue, code, warn);
  }
  const { Threads } = await import('../../lab/node/sweep/threads.js');
  return new Threads(flags.jobs, { modules: flags.plugin ?? [], digest: code.plugins });
}

async function sweep(
  inputs: readonly string[],
  flags: SweepFlags,
  guestArguments: readonly string[],
  version: string,
): Promise<void> {
  if (flags.fs !== undefined)
    throw new TagbusError(
      'A sweep cannot use --fs, because a stored result would go stale with the files. Use compare.',
    );
  checkPartOptions(flags);
  const workbench = await openWorkbench(flags);
  const { plan, stats } = planOf(inputs, flags, guestArguments, workbench);
  const { shard } = flags;
  const code = { tagbus: version, plugins: workbench.digest };
  const folder = new SweepFolder(flags.out);
  const signal = watchStop();
  const conditions = CONDITIONS.parse(flags);
  const timeoutSeconds = flags.timeout;
  const coordinator = new Coordinator(plan, folder, { code, conditions, timeoutSeconds, shard, stats, signal });
  const progress = new Progress(signal);
  const warn = (message: string): void => {
    progress.makeWay();
    printWarning(message);
  };

  const survey = await progress
    .display((draw) =>
      coordinator.survey((seen) => draw(seen / plan.size, `planning ${formatCount(plan.size)} points`)),
    )
    .catch((error: unknown) => (error === signal.reason ? process.exit(130) : Promise.reject(error)));
  const { runs, pending, notes, refused } = survey;
  notes.forEach(warn);
  if (refused) warn(`No machine can be made at ${formatCount(refused.points)} of the points. ${refused.reason}`);
  const part = shard === undefined ? '' : ` in shard ${shard.number}/${shard.count}`;
  const work = `${formatCount(runs - pending.length)} stored, ${formatCount(pending.length)} to run`;
  report(`Points: ${formatCount(plan.size)}. Distinct runs${part}: ${work}.\n`);

  let [done, failed] = [0, 0];
  if (pending.length > 0) {
    const runner = await openRunner(flags, code, warn);
    const began = performance.now();
    await progress.display(async (draw) => {
      const redrawing = setInterval(() => {
        const counts = `${formatCount(done)} of ${formatCount(pending.length)} runs${failed > 0 ? `, ${failed} failed` : ''}`;
        const left = formatTimeLeft(done, pending.length, (performance.now() - began) / 1000);
        draw(done / pending.length, `${counts}  ${left}`);
      }, REDRAW_MILLISECONDS);
      await coordinator
        .run(pending, runner, (outcome) => {
          done++;
          if ('failure' in outcome) failed++;
        })
        .finally(() => clearInterval(redrawing));
    });
  }

  await publish(folder, flags, notes);
  // A shard answers for its own runs, not for others that share its folder.
  if (shard !== undefined) process.exitCode = failed > 0 ? 1 : 0;
  if (signal.aborted) {
    report('Stopped. The same command goes on from here.\n');
    process.exitCode = 130;
  }
}

/** Writes the results of what the folder holds, and prints the gist. `told` are the notes that have been printed. */
async function publish(folder: SweepFolder, flags: { json?: boolean }, told: readonly string[]): Promise<SweepSummary> {
  const summary = await writeResults(folder);
  const { points, finished, failed, problems, notes } = summary;
  openPage<SweepSummary>('sweep', join(folder.path, 'results.html'))(summary);
  notes.filter((note) => !told.includes(note)).forEach(printWarning);
  problems.forEach(printError);
  if (problems.length > 0) process.exitCode = 1;
  if (flags.json) {
    for (const line of linesOf(join(folder.path, 'results.json'))) print(escapeHighControls(line));
  } else {
    const best = finished + failed === points ? formatBest(summary) : undefined;
    const counts = `${formatCount(finished)} of ${formatCount(points)} points finished${failed > 0 ? `, ${formatCount(failed)} failed` : ''}`;
    const where = `${plain(join(folder.path, 'results.html'))}, results.csv and results.json`;
    print(`${best === undefined ? '' : `${best}\n\n`}${counts}. See ${where}.`);
  }
  return summary;
}
