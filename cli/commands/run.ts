import { Command, InvalidArgumentError, Option } from 'commander';
import { TagbusError } from '../../kernel/index.js';
import { describeWindow } from '../../lab/analysis/coverage.js';
import { ReportCollector } from '../../lab/analysis/report/collector.js';
import { OutputTail } from '../../lab/analysis/report/output-tail.js';
import { isStandardOutput } from '../../lab/host/output-file.js';
import { openRun, type RunOptions } from '../../lab/host/verbs/run.js';
import type { TraceChoices } from '../../lab/host/verbs/trace-options.js';
import type { TrapOptions } from '../../lab/run/injected-traps.js';
import type { RunResult } from '../../lab/run/simulation.js';
import type { TimelineRange } from '../../lab/run/timeline.js';
import type { StageLabels, Table } from '../../plugins/contracts/index.js';
import { DEFAULT_MACHINE } from '../../plugins/machines/index.js';
import { describeExpectations } from '../expectations.js';
import { GuestOutput, SharedInput } from '../guest-console.js';
import { openReport, windowOf, withHtmlOptions, type HtmlFlags } from '../html.js';
import { interrupted, watchInterrupt } from '../interrupt.js';
import { optionsOf, parseCount, withSimulationOptions, type SimulationFlags } from '../options.js';
import { outputs } from '../outputs.js';
import { withPartOptions } from '../part-options.js';
import { formatNotes } from '../print/notes.js';
import { formatProfile } from '../print/profile.js';
import { formatRun } from '../print/results.js';
import { formatDiagram, formatMachineTables, formatStatusTable } from '../print/timeline.js';
import { formatTrap } from '../print/traps.js';
import { Progress } from '../progress.js';
import { print, printError, printJson, printWarning, terminalWidth } from '../terminal.js';
import { withTraceOptions } from '../trace-options.js';

interface RunFlags extends SimulationFlags, HtmlFlags, TraceChoices, TrapOptions {
  readonly machine?: string;
  readonly timeline?: boolean;
  readonly rows?: TimelineRange;
  readonly at?: number[];
  readonly folded?: string;
  readonly quiet?: boolean;
}

const PRINTED_ROWS: TimelineRange = { first: 1, last: 100 };
const MAX_PRINTED_ROWS = 5000;

function parseRange(text: string): TimelineRange {
  const [first, last = first + PRINTED_ROWS.last - 1, ...more] = text.split('-').map(parseCount);
  if (first < 1 || last < first || more.length > 0)
    throw new InvalidArgumentError('Give instruction numbers from 1, such as 200-260.');
  return { first, last };
}

function parseCounts(list: string, earlier: number[] = []): number[] {
  return [...earlier, ...list.split(',').map(parseCount)];
}

export function runCommand(guestArguments: readonly string[]): Command {
  const command = new Command('run')
    .description('run a program on one machine')
    .usage('INPUT [options] [-- guest arguments]')
    .argument('<INPUT>', 'an ELF file, an assembly file, a scenario file or a bundled scenario')
    .option(
      '-m, --machine <MACHINE>',
      `a preset or a machine file (default: the scenario's first, else ${DEFAULT_MACHINE})`,
    );
  return withTraceOptions(withHtmlOptions(withPartOptions(withSimulationOptions(command))))
    .option('--folded <FILE>', 'write the cycles by call stack, for a flame graph')
    .option('--timeline', 'show when each instruction passed each stage, and why it waited')
    .addOption(
      new Option(
        '--rows <FIRST-LAST>',
        `the instructions that the timeline shows (default: 1-${PRINTED_ROWS.last}; with --json, all)`,
      )
        .argParser(parseRange)
        .implies({ timeline: true }),
    )
    .option('--at <CYCLE>', "show the machine's tables at the end of a cycle; may be a list, or repeated", parseCounts)
    .option(
      '--interrupt-at <CYCLE>',
      'interrupt the program, and show what a handler would find; may be a list',
      parseCounts,
    )
    .option('--drain', 'let all that has issued finish before an interrupt is taken')
    .option('--fault-at <N>', 'make the N-th instruction fault once, and show the same; may be a list', parseCounts)
    .option('-q, --quiet', 'print no summary after what the guest writes')
    .action((input: string, flags: RunFlags) => run(input, flags, guestArguments));
}

async function run(input: string, flags: RunFlags, guestArguments: readonly string[]): Promise<void> {
  const tracesToOutput = flags.trace !== undefined && isStandardOutput(flags.trace);
  if (tracesToOutput && (flags.json || flags.timeline || flags.at))
    throw new TagbusError(
      'A trace needs standard output to itself. Give --trace a file, or drop --json, --timeline and --at.',
    );
  const textStream = tracesToOutput ? 2 : 1;
  const rows = flags.rows ?? (flags.json ? undefined : PRINTED_ROWS);
  if (!flags.json && rows !== undefined && rows.last - rows.first >= MAX_PRINTED_ROWS) {
    throw new TagbusError(
      `A printed timeline has at most ${MAX_PRINTED_ROWS} rows. Narrow --rows, or use --json or --trace.`,
    );
  }
  const outputTail = flags.html === undefined ? undefined : new OutputTail();
  const progress = new Progress(interrupted);
  const output = new GuestOutput();
  const options: RunOptions = {
    ...(await optionsOf(flags, guestArguments)),
    timeline: flags.timeline && (rows ?? true),
    onWarning(message) {
      progress.makeWay();
      printWarning(message);
    },
  };
  const {
    run: started,
    outline,
    registry,
    simulation,
  } = openRun(input, options, {
    outputs,
    recordTrace: flags.trace === undefined ? undefined : (await import('../../lab/host/trace-file.js')).recordTrace,
    tableCycles: flags.at,
    keepOutput: flags.json === true,
    console: {
      read: new SharedInput().soleReader(),
      write(stream, bytes) {
        outputTail?.add(bytes);
        if (flags.json) return;
        progress.makeWay(bytes.at(-1) !== 0x0a);
        output.write(stream === 1 ? textStream : stream, bytes);
      },
    },
  });
  const { machine } = simulation;
  const writeReport = openReport(flags);
  // Opening a FIFO blocks, so that comes before Ctrl-C is caught.
  watchInterrupt();

  const collector = writeReport && ReportCollector.attach(simulation, windowOf(flags, 1));
  const extent = { instructions: flags.maxInstructions, cycles: flags.maxCycles };
  const snapshots: { cycle: number; tables: Table[] }[] = [];
  for (const cycle of [...new Set(flags.at)].sort((a, b) => a - b)) {
    await progress.run(simulation, machine.name, extent, cycle);
    if (simulation.cycle === cycle) snapshots.push({ cycle, tables: simulation.tables() });
    else printWarning(`There is no cycle ${cycle} to show: the run ended with cycle ${simulation.cycle}.`);
  }
  await progress.run(simulation, machine.name, extent);
  const result = started.finish();
  if (collector) writeReport({ groups: [[collector.finish(result, outputTail?.text)]], notes: [] });

  if (flags.window && flags.window.first > result.instructions && collector)
    printWarning(`The report's diagram is empty. ${describeWindow(result, flags.window)}`);

  const { reason, code, message } = result.exit;
  if (flags.json) {
    printJson({ ...result, ...(flags.at && { snapshots }) });
  } else if (textStream === 1) {
    const asPublished =
      flags.set === undefined &&
      !result.traps &&
      !result.measured &&
      !reason.endsWith('Limit') &&
      reason !== 'interrupted';
    const notes = asPublished && !flags.quiet ? describeExpectations(outline, [machine], registry) : [];
    const sections = [
      ...formatTimeline(result, simulation.core.stages, rows?.first ?? 1),
      ...snapshots.map(({ cycle, tables }) => formatMachineTables(cycle, tables)),
      ...(result.traps ?? []).map(formatTrap),
      ...(flags.quiet ? [] : [formatRun(result)]),
      ...(result.profile ? formatProfile(result.profile, result.cycles) : []),
      ...(notes.length > 0 ? [formatNotes([...notes, outline.notes ?? ''].filter(Boolean))] : []),
    ];
    if (sections.length > 0) print(`${output.midLine ? '\n' : ''}${output.wrote ? '\n' : ''}${sections.join('\n\n')}`);
  }
  if (message !== undefined) printError(message);
  process.exitCode = flags.json && reason !== 'fault' && reason !== 'interrupted' ? 0 : code;
}

function formatTimeline({ timeline, instructions }: RunResult, labels: StageLabels, first: number): string[] {
  if (timeline === undefined) return [];
  if (timeline.length === 0) return [`The timeline is empty: ${instructions} instructions ran.`];
  const part = `These are instructions ${first} to ${first + timeline.length - 1} of ${instructions}; --rows shows others.`;
  return [
    formatStatusTable(timeline, labels, first),
    formatDiagram(timeline, labels, first, terminalWidth()),
    ...(timeline.length < instructions ? [part] : []),
  ];
}
