/** Runs one point. A task is plain data, and holds all that its outcome depends on but the code. */
import { type Registry, TagbusError } from '../../kernel/index.js';
import type { MachineConfig } from '../machine/sections.js';
import type { Scenario } from '../scenario.js';
import { simulate } from '../simulation.js';
import type { Conditions, Measurement } from './records.js';

export type Workload = Pick<Scenario, 'program' | 'arguments' | 'registers' | 'memory'>;

export interface Task {
  readonly workload: Workload;
  readonly config: MachineConfig;
  readonly conditions: Conditions;
}

export type Outcome = { readonly measurement: Measurement; readonly seconds: number } | { readonly failure: string };

const MAX_WARNINGS = 10;

/** The guest has no input and no files, and its output is dropped. `explain` may turn an error into one for the user. */
export function measure(
  { workload, config, conditions }: Task,
  registry: Registry,
  explain = (error: unknown): unknown => error,
): Outcome {
  const warnings = new Set<string>();
  const warn = (message: string): void => void (warnings.size < MAX_WARNINGS && warnings.add(message));
  try {
    const { exit, measured, cycles, instructions, cycleCauses, stats, host } = simulate(
      { ...workload, name: workload.program.name },
      { name: 'the machine', config },
      { ...conditions, registry, keepOutput: false, host: { warn } },
    );
    // JSON has no way to write the others.
    const finite = Object.fromEntries(Object.entries(stats).filter(([, value]) => Number.isFinite(value)));
    const measurement = { exit, measured, cycles, instructions, cycleCauses, stats: finite, warnings: [...warnings] };
    return { measurement, seconds: host.seconds };
  } catch (caught) {
    const error = explain(caught);
    return { failure: error instanceof TagbusError ? error.message : String(error) };
  }
}
