/** Plans a comparison, and works out what its results say. */
import { TagbusError } from '../kernel/index.js';
import { type MachineChoice, resolveMachine, type Setting, type Workbench } from './machine/resolve.js';
import type { Machine } from './machine/sections.js';
import type { Scenario } from './scenario.js';
import { type RunResult, Simulation } from './simulation.js';

export interface Plan {
  readonly machines: readonly Machine[];
  /** What the user should know about settings that were left out. */
  readonly notes: readonly string[];
}

/**
 * Resolves the machines of a comparison. A setting that some machine cannot use is left out there, with a note; one that
 * none can use is an error. `sample` is any of the scenarios: building a machine is what finds an impossible mix.
 */
export function planComparison(
  choices: readonly MachineChoice[],
  settings: readonly Setting[],
  sample: Scenario,
  workbench: Workbench,
): Plan {
  const refusals = new Map<Setting, { name: string; error: TagbusError }[]>(settings.map((setting) => [setting, []]));
  const attempt = (choice: MachineChoice, applied: readonly Setting[]): Machine | TagbusError => {
    try {
      const machine = resolveMachine(choice, applied, workbench);
      new Simulation(sample, machine, workbench);
      return machine;
    } catch (error) {
      if (error instanceof TagbusError) return error;
      throw error;
    }
  };

  const machines = choices.map((choice) => {
    const withAll = attempt(choice, settings);
    if (!(withAll instanceof TagbusError)) return withAll;
    let machine = attempt(choice, []);
    if (machine instanceof TagbusError) throw machine;
    const applied: Setting[] = [];
    for (const setting of settings) {
      const next = attempt(choice, [...applied, setting]);
      if (next instanceof TagbusError) {
        refusals.get(setting)?.push({ name: machine.name, error: next });
      } else {
        applied.push(setting);
        machine = next;
      }
    }
    return machine;
  });

  const notes = [...refusals].flatMap(([setting, refused]) => {
    if (refused.length === choices.length) throw refused[refused.length - 1].error;
    return refused.length === 0
      ? []
      : [`${setting.text} does not apply to ${refused.map(({ name }) => name).join(', ')}, and is left out there.`];
  });
  return { machines: distinctlyNamed(machines), notes };
}

function distinctlyNamed(machines: readonly Machine[]): Machine[] {
  return machines.map((machine, index) => {
    const earlier = machines.slice(0, index).filter(({ name }) => name === machine.name).length;
    return earlier === 0 ? machine : { ...machine, name: `${machine.name}-${earlier + 1}` };
  });
}

/** The figures of one run that a comparison shows. A figure is undefined where the machine lacks the part. */
export interface Figures {
  /** Over the baseline, in cycles for each instruction, so that it also holds when a limit cut the runs short. */
  readonly speedUp: number;
  readonly mispredictions: number | undefined;
  /** By cache name. */
  readonly misses: Readonly<Record<string, number>>;
}

export function figuresOf(run: RunResult, baseline: RunResult): Figures {
  const { stats } = run;
  const misses = Object.keys(run.machine.config.caches ?? {}).map((name) => [
    name,
    (stats[`${name}.readMisses`] ?? 0) + (stats[`${name}.writeMisses`] ?? 0),
  ]);
  return {
    speedUp: baseline.ipc === 0 ? 1 : run.ipc / baseline.ipc,
    mispredictions: stats['predictor.mispredictions'],
    misses: Object.fromEntries(misses),
  };
}
