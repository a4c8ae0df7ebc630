import { Command, Option } from 'commander';
import { suggest } from '../../kernel/errors.js';
import { planComparison } from '../../lab/comparison.js';
import { platformDifferences } from '../../lab/machine/platform.js';
import { resolveMachine } from '../../lab/machine/resolve.js';
import { meansOf } from '../../lab/means.js';
import { grantFolder } from '../../lab/node/granted-folder.js';
import { JobQueue } from '../../lab/node/job-queue.js';
import type { Job } from '../../lab/node/simulation-worker.js';
import type { Report, RunReport } from '../../lab/report/run-report.js';
import type { RunResult } from '../../lab/simulation.js';
import { loadSuite, type Suite } from '../../lab/suite.js';
import { DEFAULT_COMPARISON } from '../../plugins/machines/index.js';
import { type ComparisonFlags, machinesFor, withComparisonOptions } from '../comparison-options.js';
import { describeExpectations } from '../expectations.js';
import { SharedInput } from '../guest-console.js';
import { type HtmlFlags, openPage, windowOf, withHtmlOptions } from '../html.js';
import { watchInterrupt } from '../interrupt.js';
import { openWorkbench, type SimulationFlags, withGuestArguments, withSimulationOptions } from '../options.js';
import { spareEarlierOutputs } from '../outputs.js';
import { checkPartOptions, withPartOptions } from '../part-options.js';
import { formatCsv } from '../print/csv.js';
import { formatMeans } from '../print/means.js';
import { describeMeasured } from '../print/measured.js';
import { formatNotes } from '../print/notes.js';
import { formatComparison } from '../print/results.js';
import { Progress } from '../progress.js';
import { print, printError, printJson, printWarning, write } from '../terminal.js';

interface CompareFlags extends SimulationFlags, ComparisonFlags, HtmlFlags {
  readonly csv?: boolean;
}

/** `entry` is the module that worker threads run. */
export function compareCommand(guestArguments: readonly string[], entry: URL): Command {
  const command = new Command('compare')
    .description('run programs on several machines, side by side')
    .usage('INPUT... [options] [-- guest arguments]')
    .argument('<INPUT...>', 'ELF files, assembly files, scenario files or bundled scenarios');
  withComparisonOptions(command, DEFAULT_COMPARISON, '; the first is the baseline');
  return withHtmlOptions(withPartOptions(withSimulationOptions(command)))
    .addOption(new Option('--csv', 'print the results as CSV').conflicts('json'))
    .action((inputs: string[], flags: CompareFlags) => compare(inputs, flags, guestArguments, entry));
}

async function compare(
  inputs: readonly string[],
  flags: CompareFlags,
  guestArguments: readonly string[],
  entry: URL,
): Promise<void> {
  checkPartOptions(flags);
  const workbench = await openWorkbench(flags);
  const files = flags.fs === undefined ? undefined : grantFolder(flags.fs);
  const platform =
    flags.platform === undefined ? undefined : resolveMachine({ machine: flags.platform }, [], workbench);
  // Every input and machine is read before anything runs, so that a mistake in the last costs no time.
  const suites = inputs.map((input) => loadSuite(input, workbench, flags));
  const plans = suites.flatMap((suite) => {
    const [sample] = suite.scenarios;
    const plan = planComparison(
      machinesFor(sample, flags, platform, DEFAULT_COMPARISON),
      flags.set ?? [],
      sample,
      workbench,
    );
    return suite.scenarios.map((scenario) => ({
      suite,
      scenario: withGuestArguments(scenario, guestArguments),
      ...plan,
    }));
  });

  const writeReport = flags.html === undefined ? undefined : openPage<Report>('report', flags.html);
  const window = windowOf(flags, plans.flatMap(({ machines }) => machines).length);
  const reports: RunReport[][] = plans.map(() => []);

  const signal = watchInterrupt();
  const progress = new Progress(signal);
  const warned = new Set<string>();
  const warn = (message: string): void => {
    if (warned.has(message)) return;
    warned.add(message);
    progress.makeWay();
    printWarning(message);
  };
  for (const { notes } of plans) notes.forEach(warn);

  const input = new SharedInput();
  const jobs = plans.map(({ scenario, machines }) =>
    machines.map((machine): Job => ({
      scenario,
      machine,
      options: flags,
      plugins: flags.plugin ?? [],
      reportWindow: writeReport && window,
    })),
  );
  const { registry } = workbench;
  const queue = new JobQueue(jobs.flat(), { registry, entry, signal, files, openInput: () => input.reader() });
  const groups: RunResult[][] = [];
  try {
    all: for (const [group, jobsOfGroup] of jobs.entries()) {
      for (const [index, job] of jobsOfGroup.entries()) {
        const baseline = groups.at(group)?.[0];
        const instructions = baseline?.measured?.programInstructions ?? baseline?.instructions;
        const outcome = await progress.show(
          `${job.scenario.name} on ${job.machine.name} (${index + 1} of ${jobsOfGroup.length})`,
          { instructions: instructions ?? flags.maxInstructions, cycles: flags.maxCycles },
          (onProgress) => queue.outcomeOf(job, { warn, progress: onProgress }),
        );
        if (outcome === undefined) break all;
        (groups[group] ??= []).push(outcome.result);
        if (outcome.report) reports[group].push(outcome.report);
      }
    }
  } finally {
    await queue.close();
  }

  const means = meansOf(groups);
  const differences = [...new Set(plans.flatMap(({ machines }) => platformDifferences(machines)))];
  if (differences.length > 0 && platform === undefined) differences.push('--platform MACHINE puts them all on one.');
  for (const stat of flags.stat ?? []) {
    const known = groups.flat().flatMap((run) => Object.keys(run.stats));
    if (!known.includes(stat)) warn(`No machine has a statistic called ${stat}.${suggest(stat, new Set(known))}`);
  }
  // A scenario's notes and figures are about its own machines, as it gives them.
  const asWritten =
    ![flags.machines, flags.set, platform, flags.maxCycles, flags.maxInstructions, groups[0]?.[0].measured].some(
      (flag) => flag !== undefined,
    ) && !signal.aborted;
  spareEarlierOutputs(groups.flat(), signal.aborted);
  writeReport?.({
    groups: reports.slice(0, groups.length),
    means,
    notes: [...(asWritten ? suites.flatMap((suite) => suite.notes ?? []) : []), ...differences, ...warned],
  });
  if (flags.json) {
    printJson({ runs: groups.flat(), means, notes: differences });
  } else if (flags.csv) {
    differences.forEach(warn);
    write(1, formatCsv(groups, flags.stat));
  } else {
    const statsOf = (suite: Suite): string[] => [...(suite.stats ?? []), ...(flags.stat ?? [])];
    const notes = [
      ...(asWritten
        ? plans.flatMap(({ scenario, machines }) => describeExpectations(scenario, machines, workbench.registry))
        : []),
      ...(asWritten ? suites.flatMap((suite) => suite.notes ?? []) : []),
      // A suite's table of means has no room to say this.
      ...groups.flatMap(([run], index) =>
        means && plans[index].suite.declared ? describeMeasured(run).map((text) => `${run.program}: ${text}`) : [],
      ),
      ...(differences.length > 0 ? [differences.join(' ')] : []),
    ];
    const published = asWritten && suites.length === 1 ? suites[0].publishedSpeedUps : undefined;
    const sections = [
      ...groups.flatMap((runs, index) =>
        means && plans[index].suite.declared ? [] : formatComparison(runs, statsOf(plans[index].suite)),
      ),
      ...(means ? [formatMeans(groups, means, { publishedSpeedUps: published, stats: statsOf(suites[0]) })] : []),
      ...(notes.length > 0 ? [formatNotes(notes)] : []),
    ];
    print(sections.join('\n\n'));
  }
  const faults = new Set(
    groups.flat().flatMap(({ program, exit }) => (exit.message === undefined ? [] : [`${program}: ${exit.message}`])),
  );
  faults.forEach(printError);
  process.exitCode = signal.aborted ? 130 : faults.size > 0 ? 1 : 0;
}
