import { Command, InvalidArgumentError, Option } from 'commander';
import { TagbusError } from '../../kernel/index.js';
import type { TrapOptions } from '../../lab/injected-traps.js';
import { resolveMachine } from '../../lab/machine/resolve.js';
import { grantFolder } from '../../lab/node/granted-folder.js';
import { ReportCollector } from '../../lab/report/collector.js';
import { OutputTail } from '../../lab/report/output-tail.js';
import type { Report } from '../../lab/report/run-report.js';
import { loadScenario } from '../../lab/scenario.js';
import { type RunResult, Simulation } from '../../lab/simulation.js';
import { type TimelineRange } from '../../lab/timeline.js';
import { type StageLabels } from '../../plugins/contracts/core.js';
import { type Table } from '../../plugins/contracts/tables.js';
import { DEFAULT_MACHINE } from '../../plugins/machines/index.js';
import { describeExpectations } from '../expectations.js';
import { GuestOutput, SharedInput } from '../guest-console.js';
import { type HtmlFlags, openPage, windowOf, withHtmlOptions } from '../html.js';
import { watchInterrupt } from '../interrupt.js';
import {
  openWorkbench,
  parseCount,
  type SimulationFlags,
  withGuestArguments,
  withSimulationOptions,
} from '../options.js';
import { openOutput, spareEarlierOutputs } from '../outputs.js';
import { checkPartOptions, withPartOptions } from '../part-options.js';
import { formatNotes } from '../print/notes.js';
import { formatRun } from '../print/results.js';
import { formatDiagram, formatMachineTables, formatStatusTable } from '../print/timeline.js';
import { formatTrap } from '../print/traps.js';
import { Progress } from '../progress.js';
import { print, printError, printJson, printWarning, terminalWidth } from '../terminal.js';
import { type TraceFlags, traceOptionsOf, withTraceOptions } from '../trace-options.js';

interface RunFlags extends SimulationFlags, HtmlFlags, TraceFlags, TrapOptions {
  readonly machine?: string;
  readonly timeline?: boolean;
  readonly rows?: TimelineRange;
  readonly at?: number[];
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
  checkPartOptions(flags);
  const workbench = await openWorkbench(flags);
  const scenario = withGuestArguments(loadScenario(input, workbench, flags), guestArguments);
  const choice = flags.machine === undefined ? scenario.machines?.[0] : { machine: flags.machine };
  const machine = resolveMachine(choice ?? { machine: DEFAULT_MACHINE }, flags.set ?? [], workbench);
  const traceOptions = traceOptionsOf(flags, flags.at);
  // Opening a FIFO blocks, so it comes before Ctrl-C is caught.
  const traceFile = flags.trace === undefined ? undefined : openOutput(flags.trace);
  if (traceFile?.isStandardOutput && (flags.json || flags.timeline || flags.at))
    throw new TagbusError(
      'A trace needs standard output to itself. Give --trace a file, or drop --json, --timeline and --at.',
    );
  const textStream = traceFile?.isStandardOutput ? 2 : 1;
  const rows = flags.rows ?? (flags.json ? undefined : PRINTED_ROWS);
  if (!flags.json && rows !== undefined && rows.last - rows.first >= MAX_PRINTED_ROWS) {
    throw new TagbusError(
      `A printed timeline has at most ${MAX_PRINTED_ROWS} rows. Narrow --rows, or use --json or --trace.`,
    );
  }
  const writeReport = flags.html === undefined ? undefined : openPage<Report>('report', flags.html);
  const outputTail = writeReport && new OutputTail();
  const progress = new Progress(watchInterrupt());
  const output = new GuestOutput();
  const simulation = new Simulation(scenario, machine, {
    ...flags,
    registry: workbench.registry,
    timeline: flags.timeline && (rows ?? true),
    keepOutput: flags.json === true,
    host: {
      read: new SharedInput().soleReader(),
      write(stream, bytes) {
        outputTail?.add(bytes);
        if (flags.json) return;
        progress.makeWay(bytes.at(-1) !== 0x0a);
        output.write(stream === 1 ? textStream : stream, bytes);
      },
      warn(message) {
        progress.makeWay();
        printWarning(message);
      },
      files: flags.fs === undefined ? undefined : grantFolder(flags.fs),
    },
  });

  const trace =
    traceFile &&
    (await (await import('../../lab/node/trace-file.js')).traceToFile(simulation, traceFile, traceOptions));
  const collector = writeReport && ReportCollector.attach(simulation, windowOf(flags, 1));
  const extent = { instructions: flags.maxInstructions, cycles: flags.maxCycles };
  const snapshots: { cycle: number; tables: Table[] }[] = [];
  for (const cycle of [...new Set(flags.at)].sort((a, b) => a - b)) {
    await progress.run(simulation, machine.name, extent, cycle);
    if (simulation.cycle === cycle) snapshots.push({ cycle, tables: simulation.tables() });
    else printWarning(`There is no cycle ${cycle} to show: the run ended with cycle ${simulation.cycle}.`);
  }
  await progress.run(simulation, machine.name, extent);
  const result = simulation.finish();
  spareEarlierOutputs([result]);
  trace?.finish(result);
  if (collector) writeReport({ groups: [[collector.finish(result, outputTail?.text)]], notes: [] });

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
    const notes = asPublished && !flags.quiet ? describeExpectations(scenario, [machine], workbench.registry) : [];
    const sections = [
      ...formatTimeline(result, simulation.core.stages, rows?.first ?? 1),
      ...snapshots.map(({ cycle, tables }) => formatMachineTables(cycle, tables)),
      ...(result.traps ?? []).map(formatTrap),
      ...(flags.quiet ? [] : [formatRun(result)]),
      ...(notes.length > 0 ? [formatNotes([...notes, scenario.notes ?? ''].filter(Boolean))] : []),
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
