#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { Command } from 'commander';
import { TagbusError } from '../kernel/index.js';
import { packageFolder } from '../lab/node/disk.js';
import { blamePlugin } from '../lab/node/load-plugins.js';
import { ReaderGone } from '../lab/node/output-file.js';
import { type Job, serveJob } from '../lab/node/simulation-worker.js';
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
import { tuneCompiler } from './compiler-tuning.js';
import { printError, report, write } from './terminal.js';

// Everything after "--" belongs to the guest.
const words = process.argv.slice(2);
const split = words.includes('--') ? words.indexOf('--') : words.length;
const guestArguments = words.slice(split + 1);

const { version } = JSON.parse(readFileSync(join(packageFolder(), 'package.json'), 'utf8')) as { version: string };

const tagbus = new Command('tagbus')
  .description('Run RISC-V programs on processor models composed from plugins, and compare them.')
  .version(version)
  .addCommand(runCommand(guestArguments))
  .addCommand(compareCommand(guestArguments, new URL(import.meta.url)))
  .addCommand(sweepCommand(guestArguments, version))
  .addCommand(mergeCommand())
  .addCommand(workerCommand(version))
  .addCommand(replayCommand())
  .addCommand(traceCommand())
  .addCommand(scheduleCommand(guestArguments))
  .addCommand(validateCommand(guestArguments))
  .addCommand(listCommand())
  .addCommand(showCommand())
  .addCommand(uiCommand());

function routeOutput(command: Command): void {
  command.configureOutput({ writeOut: (text) => write(1, text), writeErr: report, getErrHasColors: () => false });
  command.commands.forEach(routeOutput);
}
routeOutput(tagbus);
if (parentPort === null) tuneCompiler();

try {
  // A comparison runs each long simulation in a worker thread, which starts here too.
  if (parentPort === null) await tagbus.parseAsync(words.slice(0, split), { from: 'user' });
  else await serveJob(workerData as Job, parentPort);
} catch (caught) {
  if (process.env.TAGBUS_DEBUG) throw caught;
  // The reader, such as head, has seen all that it wants.
  if (caught instanceof ReaderGone) process.exit(0);
  const error = blamePlugin(caught);
  const message = error instanceof Error ? error.message : String(error);
  printError(
    error instanceof TagbusError ? message : `internal error: ${message}\nSet TAGBUS_DEBUG=1 to see where it happened.`,
  );
  process.exitCode = 1;
}
