import { Command, Option } from 'commander';
import { suggest } from '../../kernel/index.js';
import { explainComparison, type ExplainedRun } from '../../lab/analysis/explanation.js';
import { meansOf, notesOnMeans } from '../../lab/analysis/means.js';
import { SPEED_UP } from '../../lab/analysis/published.js';
import type { RunReport } from '../../lab/analysis/report/run-report.js';
import { modulesOf } from '../../lab/host/load-plugins.js';
import { hasFailed } from '../../lab/host/outputs.js';
import type { Job } from '../../lab/host/threads/job.js';
import { JobsInOrder } from '../../lab/host/threads/jobs-in-order.js';
import { filesForEachRun, openComparison, publishedIn } from '../../lab/host/verbs/compare.js';
import type { Suite } from '../../lab/input/suite.js';
import type { RunResult } from '../../lab/run/simulation.js';
import { DEFAULT_COMPARISON } from '../../plugins/machines/index.js';
import { withComparisonOptions, type ComparisonFlags } from '../comparison-options.js';
import { describeExpectations } from '../expectations.js';
import { SharedInput } from '../guest-console.js';
import { openReport, windowOf, withHtmlOptions, type HtmlFlags } from '../html.js';
import { watchInterrupt } from '../interrupt.js';
import { optionsOf, withSimulationOptions, type SimulationFlags } from '../options.js';
import { outputs } from '../outputs.js';
import { withPartOptions } from '../part-options.js';
import { formatCsv } from '../print/csv.js';
import { formatExplainedMeans, formatExplanations } from '../print/explanations.js';
import { formatMeans } from '../print/means.js';
import { formatNotes } from '../print/notes.js';
import { formatProfiles } from '../print/profile.js';
import { formatPublished } from '../print/published.js';
import { formatComparison } from '../print/results.js';
import { Progress } from '../progress.js';
import { print, printError, printJson, printWarning, write } from '../terminal.js';

interface CompareFlags extends SimulationFlags, ComparisonFlags, HtmlFlags {
  readonly csv?: boolean;
}

export function compareCommand(guestArguments: readonly string[]): Command {
  const command = new Command('compare')
    .description('run programs on several machines, side by side')
    .usage('INPUT... [options] [-- guest arguments]')
    .argument('<INPUT...>', 'ELF files, assembly files, scenario files or bundled scenarios');
  withComparisonOptions(command, DEFAULT_COMPARISON, '; the first is the baseline');
  return withHtmlOptions(withPartOptions(withSimulationOptions(command)))
    .addOption(new Option('--csv', 'print the results as CSV').conflicts('json'))
    .action((inputs: string[], flags: CompareFlags) => compare(inputs, flags, guestArguments));
}

async function compare(
  inputs: readonly string[],
  flags: CompareFlags,
  guestArguments: readonly string[],
): Promise<void> {
  const options = await optionsOf(flags, guestArguments);
  const comparison = openComparison(inputs, options, outputs.files);
  const { registry, suites, groups: plans } = comparison;
  const openFiles = filesForEachRun(options, (message) => warn(message));
  const writeReport = openReport(flags);
  const reportWindow = writeReport && windowOf(flags, plans.flatMap(({ runs }) => runs).length);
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
  comparison.leftOut.forEach(warn);

  const input = new SharedInput();
  const jobs = plans.map(({ runs }) =>
    runs.map((description): Job => ({
      description,
      keepOutput: true,
      jit: flags.jit,
      reportWindow,
      byFunction: runs.length > 1 && !flags.csv,
    })),
  );
  const modules = modulesOf(options.plugins ?? []);
  const queue = new JobsInOrder(jobs.flat(), { registry, modules, signal, openFiles, openInput: () => input.reader() });
  const groups: RunResult[][] = [];
  const explained: ExplainedRun[][] = [];
  try {
    all: for (const [group, jobsOfGroup] of jobs.entries()) {
      for (const [index, job] of jobsOfGroup.entries()) {
        const baseline = groups.at(group)?.[0];
        const instructions = baseline?.measured?.programInstructions ?? baseline?.instructions;
        const outcome = await progress.show(
          `${job.description.name} on ${job.description.machine.name} (${index + 1} of ${jobsOfGroup.length})`,
          { instructions: instructions ?? job.description.conditions.maxInstructions, cycles: flags.maxCycles },
          (onProgress) => queue.completionOf(job, { warn, progress: onProgress }),
        );
        if (outcome === undefined) break all;
        (groups[group] ??= []).push(outcome.result);
        (explained[group] ??= []).push({ ...outcome.result, functions: outcome.functions });
        if (outcome.report) reports[group].push(outcome.report);
      }
    }
  } finally {
    await queue.close();
  }

  const means = meansOf(groups);
  const differences = [...comparison.differences];
  if (differences.length > 0 && flags.platform === undefined)
    differences.push('--platform MACHINE puts them all on one.');
  differences.unshift(...comparison.ownWidths);
  for (const stat of flags.stat ?? []) {
    const known = groups.flat().flatMap((run) => Object.keys(run.stats));
    if (!known.includes(stat)) warn(`No machine has a statistic called ${stat}.${suggest(stat, new Set(known))}`);
  }
  // A scenario's notes and figures are about its own machines, as it gives them.
  const asWritten = comparison.asWritten && !signal.aborted;
  const beside = signal.aborted ? {} : publishedIn(comparison, groups);
  if (signal.aborted || groups.flat().some(hasFailed)) outputs.spareEarlier(printWarning);
  writeReport?.({
    groups: reports.slice(0, groups.length),
    means,
    notes: [
      ...(asWritten ? suites.flatMap((suite) => suite.notes ?? []) : []),
      ...(means ? [] : notesOnMeans(groups)),
      ...differences,
      ...warned,
    ],
  });
  if (flags.json) {
    printJson({
      runs: groups.flat(),
      means,
      explanations: explainComparison(explained),
      notes: [...differences, ...notesOnMeans(groups)],
      ...beside,
    });
  } else if (flags.csv) {
    differences.forEach(warn);
    write(1, formatCsv(groups, flags.stat));
  } else {
    const statsOf = (suite: Suite): string[] => [...(suite.stats ?? []), ...(flags.stat ?? [])];
    const notes = [
      ...notesOnMeans(groups),
      ...(asWritten ? plans.flatMap(({ outline, machines }) => describeExpectations(outline, machines, registry)) : []),
      ...(asWritten ? suites.flatMap((suite) => suite.notes ?? []) : []),
      ...(differences.length > 0 ? [differences.join(' ')] : []),
      ...(flags.width === undefined && suites.every(({ outlines }) => !outlines[0].machines) && widthsDiffer(groups)
        ? ['The machines differ in width. --width N gives them all one.']
        : []),
    ];
    const published = asWritten && suites.length === 1 ? suites[0].publishedSpeedUps : undefined;
    const hasSection = (index: number): boolean => !means || !plans[index].suite.declared;
    const whys = explained.map((runs) => explainComparison([runs]));
    const sections = [
      ...groups.flatMap((runs, index) => [
        ...(hasSection(index)
          ? [formatComparison(runs, statsOf(plans[index].suite)), ...formatExplanations(whys[index])]
          : []),
        ...formatProfiles(runs),
      ]),
      ...(means ? [formatMeans(groups, means, { publishedSpeedUps: published, stats: statsOf(suites[0]) })] : []),
      // The table of means has the published speed-ups.
      ...formatPublished(beside.published?.filter(({ figure }) => !means || figure !== SPEED_UP) ?? []),
      ...formatExplainedMeans(explainComparison(explained), whys.filter((_, index) => !hasSection(index)).flat()),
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

function widthsDiffer(groups: readonly (readonly RunResult[])[]): boolean {
  return groups.some((runs) => new Set(runs.flatMap(({ width }) => width ?? [])).size > 1);
}
