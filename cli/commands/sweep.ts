import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { TagbusError } from '../../kernel/index.js';
import { linesOf, SweepFolder } from '../../lab/host/sweep/folder.js';
import { mergeFolders } from '../../lab/host/sweep/merge.js';
import { DEFAULT_TIMEOUT_SECONDS, MAX_TIMEOUT_SECONDS, openSweep, publishSweep } from '../../lab/host/verbs/sweep.js';
import { escapeHighControls } from '../../lab/input/control-characters.js';
import type { SweepSummary } from '../../lab/studies/sweep/summary.js';
import { DEFAULT_MACHINE } from '../../plugins/machines/index.js';
import { withComparisonOptions, type ComparisonFlags } from '../comparison-options.js';
import { optionsOf, parseCount, withSimulationOptions, type SimulationFlags } from '../options.js';
import { outputs } from '../outputs.js';
import { withPartOptions } from '../part-options.js';
import { formatCount } from '../print/numbers.js';
import { formatBest, formatTimeLeft } from '../print/sweep.js';
import { Progress } from '../progress.js';
import { jobsOption, watchStop } from '../sweep-options.js';
import { plain, print, printError, printWarning, report } from '../terminal.js';

interface SweepFlags extends SimulationFlags, ComparisonFlags {
  readonly vary?: string[];
  readonly out: string;
  readonly jobs: number;
  readonly timeout: number;
  readonly shard?: string;
  readonly queue?: string;
}

const REDRAW_MILLISECONDS = 200;

export function sweepCommand(guestArguments: readonly string[]): Command {
  const command = new Command('sweep')
    .description('run programs on every combination of some settings, and find the best')
    .usage('INPUT... --vary PATH=V1,V2... --out DIR [options] [-- guest arguments]')
    .argument('<INPUT...>', 'ELF files, assembly files, scenario files, suites or bundled scenarios')
    .option(
      '--vary <PATH=VALUES>',
      'a list (1,2,4), a range (1..8, 0..100+10) or a doubling range (1024..65536x2); may be repeated',
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .requiredOption('-o, --out <DIR>', 'the folder for the results; points that it holds already are not run again');
  withPartOptions(withSimulationOptions(withComparisonOptions(command, [DEFAULT_MACHINE])))
    .addOption(jobsOption())
    .option(
      '--timeout <SECONDS>',
      'give up on a point after this long; 0 for never',
      parseTimeout,
      DEFAULT_TIMEOUT_SECONDS,
    )
    .option('--shard <I/N>', 'run only part I of N, counting from 1')
    .addOption(new Option('--queue <REDIS_URL>', 'leave the points to "tagbus worker"').conflicts('jobs'))
    .action((inputs: string[], flags: SweepFlags) => sweep(inputs, flags, guestArguments));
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

async function sweep(inputs: readonly string[], flags: SweepFlags, guestArguments: readonly string[]): Promise<void> {
  if (flags.fs !== undefined)
    throw new TagbusError(
      'A sweep cannot use --fs, because a stored result would go stale with the files. Use compare.',
    );
  const signal = watchStop();
  const progress = new Progress(signal);
  const onWarning = (message: string): void => {
    progress.makeWay();
    printWarning(message);
  };
  const opened = openSweep(inputs, { ...(await optionsOf(flags, guestArguments)), signal, onWarning }, outputs.files);
  const { points, folder } = opened;
  const { shard } = flags;

  const survey = await progress
    .display((draw) => opened.survey((seen) => draw(seen / points, `planning ${formatCount(points)} points`)))
    .catch((error: unknown) => (error === signal.reason ? process.exit(130) : Promise.reject(error)));
  const { runs, pending, notes } = survey;
  const part = shard === undefined ? '' : ` in shard ${shard}`;
  const work = `${formatCount(runs - pending.length)} stored, ${formatCount(pending.length)} to run`;
  report(`Points: ${formatCount(points)}. Distinct runs${part}: ${work}.\n`);

  let [done, failed] = [0, 0];
  if (pending.length > 0) {
    const began = performance.now();
    await progress.display(async (draw) => {
      const redrawing = setInterval(() => {
        const counts = `${formatCount(done)} of ${formatCount(pending.length)} runs${failed > 0 ? `, ${failed} failed` : ''}`;
        const left = formatTimeLeft(done, pending.length, (performance.now() - began) / 1000);
        draw(done / pending.length, `${counts}  ${left}`);
      }, REDRAW_MILLISECONDS);
      await opened
        .run(survey, (outcome) => {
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
  const summary = await publishSweep(folder);
  const { points, finished, failed, problems, notes } = summary;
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
