/** The trace modules are imported on demand, so that other commands need not load protobufjs. */
import { Command, Option } from 'commander';
import { TagbusError } from '../../kernel/index.js';
import { caveatOf } from '../../lab/analysis/coverage.js';
import { EXPORT_FORMATS, type ExportFormat } from '../../lab/trace/export/formats.js';
import type { TraceReader } from '../../lab/trace/reader.js';
import type { TraceFilter } from '../../lab/trace/selection.js';
import { outputs } from '../outputs.js';
import { formatDiff, formatSummary } from '../print/trace.js';
import { print, printJson, printWarning, write } from '../terminal.js';
import { parseKinds, parsePositive, parseSpan } from '../trace-options.js';

interface ReportFlags {
  readonly top: number;
  readonly json?: boolean;
}

interface ExportFlags extends TraceFilter {
  readonly format: ExportFormat | 'folded';
  readonly output: string;
}

export function traceCommand(): Command {
  const trace = new Command('trace').description('summarise, compare or export the traces of run --trace');
  const report = (name: string, description: string): Command =>
    trace
      .command(name)
      .description(description)
      .option('--top <N>', 'the length of each list', parsePositive, 10)
      // A summary and a difference always have a profile, but one who has learnt run's option may well give it.
      .addOption(new Option('--profile').hideHelp())
      .option('--json', 'print the results as JSON');
  report('summary', 'show where the cycles went, and the functions, lines and instructions that cost most')
    .argument('<FILE...>', 'traces')
    .action(summary);
  report('diff', 'show where the second of two runs of one program won and lost cycles')
    .argument('<FIRST>', 'a trace')
    .argument('<SECOND>', 'a trace of the same program')
    .action(diff);
  trace
    .command('export')
    .description("write a trace in another tool's format")
    .argument('<FILE>', 'a trace')
    .addOption(
      new Option('-f, --format <FORMAT>', 'the format').choices([...EXPORT_FORMATS, 'folded']).makeOptionMandatory(),
    )
    .option('-o, --output <FILE>', 'where to write it, gzipped if the name ends in .gz', '/dev/stdout')
    .option('--kinds <LIST>', 'export only these kinds of record, as for run --trace-kinds', parseKinds)
    .option('--cycles <FIRST-LAST>', 'export only these cycles', parseSpan)
    .option('--instructions <FIRST-LAST>', 'export only these instructions, counted from 1', parseSpan)
    .action(exportFile);
  return trace;
}

/** Lends the opened trace to `use`, and warns afterwards if it was cut short. */
async function withTrace<T>(path: string, use: (reader: TraceReader) => Promise<T>): Promise<T> {
  const { openTraceFile } = await import('../../lab/host/trace-file.js');
  const reader = await openTraceFile(path);
  try {
    return await use(reader);
  } finally {
    await reader.close();
    if (reader.truncation !== undefined) printWarning(reader.truncation);
  }
}

async function summary(paths: string[], { top, json }: ReportFlags): Promise<void> {
  const { summariseTrace } = await import('../../lab/analysis/summary.js');
  const summaries = [];
  for (const path of paths) summaries.push(await withTrace(path, (reader) => summariseTrace(reader, top)));
  if (json) printJson(summaries.length === 1 ? summaries[0] : { traces: summaries });
  else print(summaries.map((each) => formatSummary(each, top)).join('\n\n'));
}

async function diff(first: string, second: string, { top, json }: ReportFlags): Promise<void> {
  const { diffTraces } = await import('../../lab/analysis/diff.js');
  const result = await withTrace(first, (a) => withTrace(second, (b) => diffTraces(a, b, top)));
  if (json) printJson(result);
  else print(formatDiff(result));
}

async function exportFile(path: string, { format, output, ...filter }: ExportFlags): Promise<void> {
  if (/\.(xz|bz2|zst)$/.test(output))
    throw new TagbusError(`${output} would not be compressed as its name says. End the name in .gz, or use a pipe.`);
  const { exportTrace } = await import('../../lab/trace/export/index.js');
  const { sinkOf } = await import('../../lab/host/trace-file.js');
  outputs.noteInput(path);
  const file = outputs.open(output);
  // Leaving by way of exit removes the unfinished file.
  process.once('SIGINT', () => process.exit(130));
  if (file.isStandardOutput && process.stdout.isTTY && (format === 'perfetto' || format === 'champsim'))
    throw new TagbusError(`The ${format} format is binary. Give -o a file, or use a pipe.`);
  // Standard output goes the way of all printing, so that a reader such as head may leave early.
  const sink = file.isStandardOutput
    ? { write: (bytes: Uint8Array) => write(1, bytes), close: () => file.close() }
    : sinkOf(file);
  if (format === 'folded') {
    const { foldTrace } = await import('../../lab/analysis/profile/fold-trace.js');
    return withTrace(path, async (reader) => {
      const stacks = await foldTrace(reader, filter);
      if (stacks.isEmpty) printWarning(`${path} has nothing to export in that range.`);
      // The format has no place for this.
      const caveat = reader.footer?.exit ? caveatOf(reader.footer) : undefined;
      if (caveat !== undefined) printWarning(`${path}: ${caveat}.`);
      stacks.writeFolded(sink);
    });
  }
  const count = await withTrace(path, (reader) => exportTrace(reader, format, sink, filter));
  if (count === 0) printWarning(`${path} has nothing to export in that range or of those kinds.`);
}
