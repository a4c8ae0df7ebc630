import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { TagbusError } from '../../kernel/index.js';
import { fileFailure } from '../../lab/host/disk.js';
import { OutputFile } from '../../lab/host/output-file.js';
import { filesForEachRun } from '../../lab/host/verbs/compare.js';
import { guestFilesOf, VerbRequest } from '../../lab/host/verbs/options.js';
import type { CoverageReport } from '../../lab/studies/predictor-coverage/coverage.js';
import type { GeneratedTest } from '../../lab/studies/predictor-coverage/generated-tests.js';
import type { ValidationReport } from '../../lab/studies/predictor-coverage/study.js';
import { formatAddress } from '../../plugins/contracts/index.js';
import { watchInterrupt } from '../interrupt.js';
import { optionsOf, withSimulationOptions, type SimulationFlags } from '../options.js';
import { formatMutants } from '../print/mutants.js';
import { formatNotes } from '../print/notes.js';
import { formatCount } from '../print/numbers.js';
import { formatTable } from '../print/table.js';
import { Progress } from '../progress.js';
import { print, printError, printJson, printWarning } from '../terminal.js';

interface ValidateFlags extends SimulationFlags {
  readonly machine: string;
  readonly model?: string;
  readonly emit?: string;
  readonly arcs?: boolean;
  readonly mutants?: boolean;
}

const LINES_PER_WRITE = 10_000;

export function validateCommand(guestArguments: readonly string[]): Command {
  const command = new Command('validate')
    .description("check a machine's predictor tables against state machines, and report the transitions covered")
    .usage('[INPUT...] [options] [-- guest arguments]')
    .argument('[INPUT...]', 'programs, scenarios or suites to run in place of the generated tests')
    .option('-m, --machine <MACHINE>', 'a preset or a machine file', 'ppc604');
  return withSimulationOptions(command)
    .option(
      '--model <AUTOMATON>',
      'what the counters are meant to be: saturating, jump or {taken: [...], notTaken: [...]}',
    )
    .option('--emit <DIR>', 'write each generated program, and the list of what it must do, to DIR')
    .option('--arcs', 'show how many entries took each arc')
    .option('--mutants', 'put one design error at a time into the tables, and show which test finds which')
    .action((inputs: string[], flags: ValidateFlags) => validate(inputs, flags, guestArguments));
}

async function validate(inputs: string[], flags: ValidateFlags, guestArguments: readonly string[]): Promise<void> {
  if (flags.emit !== undefined && inputs.length > 0)
    throw new TagbusError(
      '--emit writes the generated tests, which do not run when programs are named. Drop one or the other.',
    );
  const { parseModel, Validation } = await import('../../lab/studies/predictor-coverage/study.js');
  const options = await optionsOf(flags, guestArguments);
  const request = new VerbRequest(options);
  const machine = request.machine({ machine: flags.machine });
  const warned = new Set<string>();
  const warn = (message: string): void => {
    if (!warned.has(message)) printWarning(message);
    warned.add(message);
  };
  const validation = new Validation(machine, {
    ...flags,
    registry: request.registry,
    model: flags.model === undefined ? undefined : parseModel(flags.model),
    // Every mutant must meet the files that the machine itself met.
    ...(flags.mutants
      ? { host: { warn }, openFiles: filesForEachRun(options, warn) }
      : { host: { warn, files: guestFilesOf(options) } }),
  });
  const tests = inputs.length === 0 ? validation.generate() : [];
  if (flags.emit !== undefined) emit(tests, flags.emit);
  const outlines = inputs.flatMap((input) => request.suites(input)[0].outlines);
  // A mistake in the last program should cost no time.
  for (const outline of outlines) outline.workloadFor(machine.config.isa);

  const signal = watchInterrupt();
  const progress = new Progress(signal);
  for (const program of [...tests, ...outlines]) {
    const run = validation.start(program);
    await progress.run(run.simulation, program.name, { instructions: flags.maxInstructions, cycles: flags.maxCycles });
    validation.add(run);
    if (signal.aborted) break;
  }
  if (flags.mutants && !signal.aborted) {
    await progress.display((draw) =>
      validation.mutate([...tests, ...outlines], signal, (done, all) =>
        draw(done / all, `mutant ${done + 1} of ${all}`),
      ),
    );
  }

  const report = validation.report();
  if (flags.json) printJson(report);
  else print(formatValidation(report, flags.arcs === true));
  const broken = report.runs.filter(({ exit }) => exit.reason === 'fault' || exit.reason === 'interrupted');
  for (const { program, exit } of broken) printError(`${program}: ${exit.message ?? exit.reason}`);
  if (report.violation !== undefined) {
    const { table, entry, address, program, message } = report.violation;
    printError(`violation in ${table}, entry ${entry}, at the branch at ${address} of ${program}: ${message}.`);
  }
  process.exitCode = report.violation === undefined ? (broken.at(-1)?.exit.code ?? (signal.aborted ? 130 : 0)) : 1;
}

function emit(tests: readonly GeneratedTest[], folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileFailure(`The folder ${folder} cannot be made`, error);
  }
  for (const test of tests) {
    const program = new OutputFile(join(folder, `${test.name}.s`));
    program.write(test.source);
    program.close();
    const list = new OutputFile(join(folder, `${test.name}.csv`));
    const lines = ['address,entry,prediction\n'];
    for (const { pc, entry, predictsTaken } of test.steps()) {
      lines.push(`${formatAddress(pc)},${entry},${+predictsTaken}\n`);
      if (lines.length === LINES_PER_WRITE) list.write(lines.splice(0).join(''));
    }
    list.write(lines.join(''));
    list.close();
  }
}

/** Rounded down, so that 100% means all. */
function formatPercent({ covered, transitions }: CoverageReport): string {
  return `${(Math.floor((1000 * covered) / transitions) / 10).toFixed(1)}%`;
}

function formatValidation(report: ValidationReport, showArcs: boolean): string {
  const { machine, runs, coverage, violation, mutants = [], notes } = report;
  const byRun = formatTable(
    [`On ${machine}`, 'instructions', 'cycles', ...coverage.map(({ name }) => name), 'check'],
    runs.map((run) => [
      run.program,
      formatCount(run.instructions),
      formatCount(run.cycles),
      ...run.coverage.map(formatPercent),
      run.violation === undefined ? 'ok' : 'FAILED',
    ]),
    'lr',
  );
  const together = formatTable(
    ['Together', 'entries', 'arcs', 'transitions', 'covered', 'coverage'],
    coverage.map((table) => [
      table.name,
      ...[table.entries, table.arcs.length, table.transitions, table.covered].map(formatCount),
      formatPercent(table),
    ]),
    'lr',
  );
  const byArc = (showArcs ? coverage : []).map(({ name, arcs }) =>
    formatTable(
      [name, 'entries', 'first missing'],
      arcs.map(({ arc, covered, firstMissing }) => [arc, formatCount(covered), firstMissing.join(' ')]),
      'lrl',
    ),
  );
  const wrongPath = runs.reduce((sum, run) => sum + run.wrongPathUpdates, 0);
  const aliases = coverage.reduce((sum, table) => sum + table.aliases, 0);
  const remarks = [
    ...notes,
    ...(wrongPath > 0 ? [`Updates made on wrong paths, which count: ${formatCount(wrongPath)}.`] : []),
    ...(aliases > 0 ? [`Steps from a state outside the model, which do not count: ${formatCount(aliases)}.`] : []),
    ...(violation === undefined ? ['No violation.'] : []),
  ];
  const kills =
    mutants.length > 0
      ? formatMutants(
          mutants,
          runs.map(({ program }) => program),
        )
      : [];
  return [byRun, together, ...byArc, ...kills, formatNotes(remarks)].filter(Boolean).join('\n\n');
}
