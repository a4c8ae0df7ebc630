import { Command } from 'commander';
import { TagbusError } from '../kernel/index.js';
import { packageVersion } from '../lab/host/disk.js';
import { blamePlugin } from '../lab/host/load-plugins.js';
import { ReaderGone } from '../lab/host/output-file.js';
import { compareCommand } from './commands/compare.js';
import { listCommand } from './commands/list.js';
import { replayCommand } from './commands/replay.js';
import { runCommand } from './commands/run.js';
import { scheduleCommand } from './commands/schedule.js';
import { showCommand } from './commands/show.js';
import { mergeCommand, sweepCommand } from './commands/sweep.js';
import { traceCommand } from './commands/trace.js';
import { uiCommand } from './commands/ui.js';
import { validateCommand } from './commands/validate.js';
import { workerCommand } from './commands/worker.js';
import { printError, report, write } from './terminal.js';

function routeOutput(command: Command): void {
  command.configureOutput({ writeOut: (text) => write(1, text), writeErr: report, getErrHasColors: () => false });
  command.commands.forEach(routeOutput);
}

export async function runCommandLine(words: readonly string[]): Promise<void> {
  // Everything after "--" belongs to the guest.
  const split = words.includes('--') ? words.indexOf('--') : words.length;
  const guestArguments = words.slice(split + 1);

  const tagbus = new Command('tagbus')
    .description('Run RISC-V programs on processor models composed from plugins, and compare them.')
    .version(packageVersion())
    .addCommand(runCommand(guestArguments))
    .addCommand(compareCommand(guestArguments))
    .addCommand(sweepCommand(guestArguments))
    .addCommand(mergeCommand())
    .addCommand(workerCommand())
    .addCommand(replayCommand())
    .addCommand(traceCommand())
    .addCommand(scheduleCommand(guestArguments))
    .addCommand(validateCommand(guestArguments))
    .addCommand(listCommand())
    .addCommand(showCommand())
    .addCommand(uiCommand());

  routeOutput(tagbus);

  try {
    await tagbus.parseAsync(words.slice(0, split), { from: 'user' });
  } catch (caught) {
    if (process.env.TAGBUS_DEBUG) throw caught;
    // The reader, such as head, has seen all that it wants.
    if (caught instanceof ReaderGone) process.exit(0);
    const error = blamePlugin(caught);
    const message = error instanceof Error ? error.message : String(error);
    printError(
      error instanceof TagbusError
        ? message
        : `internal error: ${message}\nSet TAGBUS_DEBUG=1 to see where it happened.`,
    );
    process.exitCode = 1;
  }
}
