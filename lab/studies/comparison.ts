/** Plans a comparison: which machines it runs, and which settings each of them takes. */
import { TagbusError } from '../../kernel/index.js';
import { PRESETS } from '../../plugins/machines/index.js';
import type { Workspace } from '../input/files.js';
import type { Outline, Scenario } from '../input/scenario.js';
import { resolveMachine, type MachineChoice, type Setting } from '../machine/resolve.js';
import type { Machine } from '../machine/sections.js';
import { describeRun } from '../run/description.js';
import { Simulation } from '../run/simulation.js';

export interface Plan {
  readonly machines: readonly Machine[];
  /** What the user should know about settings that were left out. */
  readonly notes: readonly string[];
  /** A sentence for each machine that could not take the width that was asked for. */
  readonly ownWidths: readonly string[];
}

/**
 * Resolves the machines of a comparison. A setting that some machine cannot use is left out there, with a note; one that
 * none can use is an error. `sample` is any of the scenarios: building a machine is what finds an impossible mix.
 */
export function planComparison(
  choices: readonly MachineChoice[],
  settings: readonly Setting[],
  sample: Scenario | Outline,
  workspace: Workspace,
): Plan {
  const refusals = new Map<Setting, { name: string; error: TagbusError }[]>(settings.map((setting) => [setting, []]));
  const attempt = (choice: MachineChoice, applied: readonly Setting[]): Machine | TagbusError => {
    try {
      const machine = resolveMachine(choice, applied, workspace);
      if (applied.length > 0 || !isPlainPreset(choice)) new Simulation(describeRun(sample, machine), workspace);
      return machine;
    } catch (error) {
      if (error instanceof TagbusError) return error;
      throw error;
    }
  };

  const withSettings = (choice: MachineChoice): { machine: Machine; taken: readonly Setting[] } => {
    const withAll = attempt(choice, settings);
    if (!(withAll instanceof TagbusError)) return { machine: withAll, taken: settings };
    let machine = attempt(choice, []);
    if (machine instanceof TagbusError) throw machine;
    // Settings may need each other, as a small cache needs few ways. So those of a section are tried together first,
    // and one that was refused is tried again after any other is taken.
    const sections = new Set(settings.map(({ path }) => path[0]));
    const trials = [
      ...[...sections].map((section) => settings.filter(({ path }) => path[0] === section)),
      ...settings.map((setting) => [setting]),
    ];
    const applied = new Set<Setting>();
    const errors = new Map<Setting, TagbusError>();
    for (let before = -1; before < applied.size;) {
      before = applied.size;
      for (const trial of trials) {
        if (trial.every((setting) => applied.has(setting))) continue;
        const next = attempt(
          choice,
          settings.filter((setting) => applied.has(setting) || trial.includes(setting)),
        );
        if (next instanceof TagbusError) {
          errors.set(trial[0], next);
        } else {
          for (const setting of trial) applied.add(setting);
          machine = next;
        }
      }
    }
    for (const [setting, error] of errors) {
      if (!applied.has(setting)) refusals.get(setting)?.push({ name: machine.name, error });
    }
    return { machine, taken: settings.filter((setting) => applied.has(setting)) };
  };

  const ownWidths: string[] = [];
  const machines = choices.map((choice) => {
    const { machine, taken } = withSettings({ ...choice, width: undefined });
    const scaled = choice.width === undefined ? machine : attempt(choice, taken);
    if (!(scaled instanceof TagbusError)) return scaled;
    ownWidths.push(`${machine.name} cannot follow --width ${choice.width}, and keeps its own: ${firstCause(scaled)}`);
    return machine;
  });

  const notes = [...refusals].flatMap(([setting, refused]) => {
    if (refused.length === 0) return [];
    if (refused.length === choices.length) throw mostTelling(refused.map(({ error }) => error));
    return [`${setting.text} does not apply to ${refused.map(({ name }) => name).join(', ')}, and is left out there.`];
  });
  return { machines: distinctlyNamed(machines), notes, ownWidths };
}

/** The message without the places that were put before it. */
function firstCause(error: Error): string {
  return error.cause instanceof TagbusError ? firstCause(error.cause) : error.message;
}

/** Such a machine is known to build, so it needs no trial. */
function isPlainPreset({ machine, platform, width }: MachineChoice): boolean {
  return platform === undefined && width === undefined && PRESETS.some(({ name }) => name === machine);
}

/** Whether a machine refused a setting because it has no such part, whatever the value. */
export function isUnknownSetting({ message }: TagbusError): boolean {
  return /has no (such setting|use for)/.test(message);
}

/** A machine that knows the setting, or one spelled much like it, says more than one that has never heard of it. */
export function mostTelling(errors: readonly TagbusError[]): TagbusError {
  return (
    errors.find((error) => !isUnknownSetting(error)) ??
    errors.find(({ message }) => message.includes('Did you mean')) ??
    errors[errors.length - 1]
  );
}

export function distinctlyNamed<Named extends { readonly name: string }>(machines: readonly Named[]): Named[] {
  const taken = new Set(machines.map(({ name }) => name));
  return machines.map((machine, index) => {
    if (machines.findIndex(({ name }) => name === machine.name) === index) return machine;
    let copy = 2;
    while (taken.has(`${machine.name}-${copy}`)) copy++;
    taken.add(`${machine.name}-${copy}`);
    return { ...machine, name: `${machine.name}-${copy}` };
  });
}
