/** The verb `run`: one program on one machine. */

import * as z from 'zod';
import { TagbusError } from '../../../kernel/errors.js';
import { Registry } from '../../../kernel/registry.js';
import { quote } from '../../../kernel/settings.js';
import type { MachineEvents } from '../../../plugins/contracts/core.js';
import type { Host } from '../../../plugins/contracts/host.js';
import type { Table } from '../../../plugins/contracts/tables.js';
import { DEFAULT_MACHINE } from '../../../plugins/machines/index.js';
import type { Outline } from '../../input/scenario.js';
import { checkRecorder, CONDITIONS, must } from '../../run/conditions.js';
import { describeRun } from '../../run/description.js';
import type { TrapOptions } from '../../run/injected-traps.js';
import { Plan } from '../../run/sampling/plan.js';
import { Simulation, type RunResult } from '../../run/simulation.js';
import { attachAnalyses } from '../analyses.js';
import { FROM_NODE } from '../environment.js';
import { hasFailed, Outputs } from '../outputs.js';
import type { recordTrace } from '../trace-file.js';
import {
  GUEST_OPTIONS,
  guestFilesOf,
  MACHINE_INPUT,
  VerbRequest,
  type GuestOptions,
  type Input,
  type MachineInput,
} from './options.js';
import { TRACE_CHOICES, traceOptionsOf, type TraceChoices } from './trace-options.js';

export interface RunOptions extends GuestOptions, TrapOptions, TraceChoices {
  /** By default the scenario's first, else `ooo`. */
  readonly machine?: MachineInput;
  /** A file for the cycles by call stack, from which a flame graph is drawn. It appears when the run is finished. */
  readonly folded?: string;
}

/** @internal */
export const RUN_OPTIONS = {
  ...GUEST_OPTIONS,
  ...CONDITIONS,
  ...TRACE_CHOICES,
  machine: MACHINE_INPUT.optional(),
  folded: z.string(must('the path of a file')).optional(),
};

/** A run that its caller steps. */
export interface Run {
  /** The last cycle that has been simulated. */
  readonly cycle: number;
  readonly finished: boolean;
  /** Listens until the returned function is called. Payloads are reused: copy what you keep. */
  on<Name extends keyof MachineEvents>(event: Name, listener: (payload: MachineEvents[Name]) => void): () => void;
  /** Simulates through the end of a cycle, or by default to the end of the run. */
  runThrough(cycle?: number): void;
  /** The machine's structures as they stand. */
  tables(): Table[];
  /** Ends the run where it stands. */
  finish(): RunResult;
}

/**
 * What differs between a terminal and a calling program. None of it changes the result.
 * @internal
 */
export interface Surroundings {
  readonly outputs: Outputs;
  /** It is passed in so that the command line need not load the codec unless there is a trace. */
  readonly recordTrace?: typeof recordTrace;
  /** Cycles whose tables the caller will ask for. */
  readonly tableCycles?: readonly number[];
  readonly console?: Pick<Host, 'read' | 'write'>;
  readonly keepOutput?: boolean;
}

/** @internal */
export interface OpenRun {
  readonly run: Run;
  readonly outline: Outline;
  readonly registry: Registry;
  readonly simulation: Simulation;
}

/**
 * Builds the machine and loads the program, but simulates nothing yet.
 * @internal
 */
export function openRun(input: Input, options: RunOptions, surroundings: Surroundings): OpenRun {
  const { outputs, tableCycles, keepOutput } = surroundings;
  const { trace: tracePath, onWarning: warn } = options;
  if (typeof tracePath === 'string') checkRecorder('--trace', options);
  if (tableCycles !== undefined && Plan.of(options)?.warmsUntimed)
    throw new TagbusError(
      '--at needs an unbroken count of cycles, which --region and --sample lack. Use --skip instead.',
    );
  const traceOptions = traceOptionsOf(options, tableCycles);
  const request = new VerbRequest(options, outputs.files);
  const { registry } = request;
  const outline = request.outline(input);
  const named = options.machine === undefined || options.machine === null ? undefined : { machine: options.machine };
  const machine = request.machine(named ?? outline.machines?.[0] ?? { machine: DEFAULT_MACHINE });
  const host = { ...surroundings.console, warn, files: guestFilesOf(options) };
  const simulation = new Simulation(describeRun(outline, machine, options), {
    registry,
    host,
    keepOutput,
    jit: options.jit,
    ...FROM_NODE,
  });

  /** A calling program goes on after an error, and must not be left with half a file. */
  const tidily = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      outputs.discard();
      throw error;
    }
  };
  const trace =
    typeof tracePath === 'string'
      ? tidily(() => surroundings.recordTrace?.(simulation, outputs.open(tracePath), traceOptions))
      : undefined;
  const { folded: foldedPath } = options;
  const folded = typeof foldedPath === 'string' ? tidily(() => outputs.open(foldedPath)) : undefined;
  const analyses = attachAnalyses(simulation, { withStacks: folded !== undefined });
  const conclude = (): RunResult => {
    const { result: ending } = analyses.finish();
    if (hasFailed(ending)) outputs.spareEarlier(warn);
    trace?.finish(ending);
    if (folded !== undefined) analyses.stacks?.writeFolded(folded);
    return ending;
  };
  let result: RunResult | undefined;
  const run: Run = {
    get cycle() {
      return simulation.cycle;
    },
    get finished() {
      return result !== undefined || simulation.finished;
    },
    on: (event, listener) => simulation.probes.on(event, listener),
    runThrough(cycle) {
      if (result !== undefined) throw new TagbusError('This run has been finished. Start another.');
      if (cycle !== undefined && cycle !== Infinity && !Number.isInteger(cycle))
        throw new TagbusError(`runThrough takes a whole number of cycles, not ${quote(cycle)}.`);
      tidily(() => simulation.runThrough(cycle));
    },
    tables: () => simulation.tables(),
    finish: () => (result ??= tidily(conclude)),
  };
  return { run, outline, registry, simulation };
}
