import { isatty } from 'node:tty';
import { Command, Option } from 'commander';
import { TagbusError } from '../../kernel/index.js';
import { FORMAT_NAMES, type FormatName } from '../../lab/studies/replay/formats.js';
import { DEFAULT_MACHINE } from '../../plugins/machines/index.js';
import { watchInterrupt } from '../interrupt.js';
import { optionsOf, withMachineOptions, type MachineFlags } from '../options.js';
import { formatCount } from '../print/numbers.js';
import { formatReplay } from '../print/replay.js';
import { fitToLine } from '../progress.js';
import { print, printJson, printWarning, write } from '../terminal.js';

interface ReplayFlags extends MachineFlags {
  readonly machine: string;
  readonly format?: FormatName;
  readonly json?: boolean;
}

const INTERRUPTED = 130;
const PROGRESS_MILLISECONDS = 500;

export function replayCommand(): Command {
  const command = new Command('replay')
    .description("stream a branch or address trace through a machine's predictor or caches, with no core")
    .argument('<TRACE>', 'a text trace, gzipped or not, or - for standard input')
    .option('-m, --machine <MACHINE>', 'a preset or a machine file', DEFAULT_MACHINE);
  return withMachineOptions(command)
    .addOption(
      new Option('--format <FORMAT>', 'the format of the trace, if not that of its first line').choices(FORMAT_NAMES),
    )
    .option('--json', 'print the results as JSON')
    .action(replay);
}

async function replay(path: string, flags: ReplayFlags): Promise<void> {
  const { replayFile } = await import('../../lab/host/verbs/replay.js');
  if (path === '-' && isatty(0))
    throw new TagbusError('Standard input is a terminal. Pipe a trace into it, or name a file.');
  const status = new StatusLine();
  const onWarning = (message: string): void => {
    status.clear();
    printWarning(message);
  };
  const options = { ...(await optionsOf(flags)), onWarning, signal: watchInterrupt() };
  const result = await replayFile(path, options, (machine, records) =>
    status.show(`${machine.name}  ${formatCount(records)} records`),
  ).finally(() => status.clear());
  if (flags.json) printJson(result);
  else print(formatReplay(result));
  if (result.interrupted) process.exitCode = INTERRUPTED;
}

/** A running count on standard error, for a terminal only. A stream does not tell its length, so there is no bar. */
class StatusLine {
  private lastDrawn = performance.now();
  private visible = false;

  show(text: string): void {
    if (performance.now() - this.lastDrawn < PROGRESS_MILLISECONDS || !isatty(2)) return;
    this.lastDrawn = performance.now();
    this.visible = true;
    write(2, `\r${fitToLine(text, process.stderr.columns || 80)}`);
  }

  clear(): void {
    if (this.visible) write(2, '\r\x1b[K');
    this.visible = false;
  }
}
