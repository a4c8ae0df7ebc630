/** A worker of the workbench: the same kernel, plugins and library as the command line's, away from the page's thread. */
import './no-eval.js';
import scenarios from 'bundled:scenarios';
import { TagbusError } from '../../kernel/index.js';
import { reportOfTrace } from '../../lab/analysis/report/from-trace.js';
import { MAX_WINDOW_INSTRUCTIONS } from '../../lab/analysis/report/pipeline-window.js';
import { fileName } from '../../lab/input/files.js';
import { instructionSetOf } from '../../lab/input/program.js';
import { builtInPlugins } from '../../lab/machine/built-in-plugins.js';
import { formatMachine } from '../../lab/machine/format.js';
import { describeRun } from '../../lab/run/description.js';
import type { DriveOptions } from '../../lab/run/drive.js';
import { completeHost } from '../../lab/run/guest-host.js';
import type { TimelineRange } from '../../lab/run/timeline.js';
import { PRESETS } from '../../plugins/machines/index.js';
import { openFiles, openScenario, outlineOf, readYaml } from './documents.js';
import { formOf } from './form.js';
import { editMachine, machineOf } from './machine-text.js';
import { memoryFiles } from './memory-files.js';
import type { Problem, Reply, Request, Update, WorkerMethods } from './protocol.js';
import { progressOf, Session } from './session.js';
import { traceBytes } from './trace-bytes.js';

/** A program is run this far as soon as it is loaded, so that a short one's diagram follows the typing. */
const LOOK_AHEAD_CYCLES = 5000;

const registry = builtInPlugins();
const examples = new Map(
  Object.keys(scenarios).flatMap((path) =>
    path.endsWith('.yaml') ? [[fileName(path).slice(0, -5), path] as const] : [],
  ),
);
let session: Session | undefined;
let stopper = new AbortController();

const reply = (message: Reply): void => postMessage(message);
const rangeFrom = (first: number): TimelineRange => ({ first, last: first + MAX_WINDOW_INSTRUCTIONS - 1 });

function messageOf(error: unknown): string {
  return error instanceof TagbusError
    ? error.message
    : `internal error: ${error instanceof Error ? error.message : error}`;
}

async function move(go: (moving: Session, options: DriveOptions) => Promise<void>): Promise<Update> {
  if (session === undefined) return {};
  stopper = new AbortController();
  let problem: Problem | undefined;
  try {
    await go(session, {
      signal: stopper.signal,
      onProgress: (simulation) => reply({ progress: progressOf(simulation) }),
    });
  } catch (error) {
    problem = { where: 'run', message: messageOf(error) };
  }
  return { state: session.state(), report: session.freshReport(), problem };
}

const methods: WorkerMethods = {
  catalogue: () => ({
    presets: PRESETS.map(({ name, summary }) => ({ name, summary })),
    examples: [...examples].flatMap(([name, path]) => {
      const { summary = '', programs } = readYaml(scenarios[path], path) as { summary?: string; programs?: unknown };
      return programs === undefined ? { name, summary, folder: path.split('/')[0] } : [];
    }),
  }),
  example: (name) =>
    openScenario(examples.get(name) ?? name, { registry, files: memoryFiles(Object.entries(scenarios)) }),
  open: (files) => openFiles(files, registry),
  form(text) {
    const { name, config } = machineOf(text, registry);
    return { name, fields: formOf(config, registry), resolved: formatMachine(config) };
  },
  edit: (text, path, value) => editMachine(text, path, value, registry),

  load(program, text, first) {
    session = undefined;
    let where: Problem['where'] = 'program';
    try {
      const outline = outlineOf(program, registry);
      where = 'machine';
      const machine = machineOf(text, registry);
      where = 'program';
      const description = describeRun(outline, machine);
      // Starting the program alone tells a mistake in its setup from one in the machine.
      const { workload } = description;
      const host = completeHost({}, undefined, undefined);
      instructionSetOf(registry, machine.config.isa).start(workload.program, { ...workload, host });
      where = 'machine';
      session = new Session(description, rangeFrom(first), registry);
      where = 'run';
      session.lookAhead(LOOK_AHEAD_CYCLES);
      return { state: session.state(), report: session.freshReport() };
    } catch (error) {
      return { state: session?.state(), report: session?.freshReport(), problem: { where, message: messageOf(error) } };
    }
  },
  goTo: (cycle) => move((moving, options) => moving.goTo(cycle, options)),
  nextRetirement: () => move((moving, options) => moving.nextRetirement(options)),

  async readTrace(file, first) {
    session = undefined;
    stopper = new AbortController();
    const { report, warning } = await reportOfTrace(traceBytes(file, stopper.signal), file.name, rangeFrom(first));
    const message = stopper.signal.aborted && warning ? `${file.name} was read only as far as Stop.` : warning;
    return { report, problem: message === undefined ? undefined : { where: 'run', message } };
  },
};

addEventListener('message', async ({ data }: MessageEvent<Request>) => {
  if (data === 'stop') return stopper.abort();
  const { id, method, values } = data;
  try {
    reply({ id, result: await (methods[method] as (...given: unknown[]) => unknown)(...values) });
  } catch (error) {
    reply({ id, error: messageOf(error) });
  }
});
