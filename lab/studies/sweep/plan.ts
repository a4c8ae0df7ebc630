/**
 * The points of a sweep: every program on every design, a design being a machine with one value of each axis. Points are
 * numbered, with the program changing fastest and the machine slowest, and one is worked out only when it is asked for.
 */
import { isMapping, TagbusError } from '../../../kernel/index.js';
import type { Workspace } from '../../input/files.js';
import type { Outline } from '../../input/scenario.js';
import { resolveMachine, type MachineChoice, type Setting } from '../../machine/resolve.js';
import type { Machine, MachineConfig } from '../../machine/sections.js';
import { describeRun } from '../../run/description.js';
import { Simulation } from '../../run/simulation.js';
import { distinctlyNamed, isUnknownSetting, mostTelling } from '../comparison.js';
import type { Axis } from './axes.js';
import { describeValue } from './values.js';

export interface SweepRequest {
  /** Programs, with the machines to run them on. */
  readonly groups: readonly { readonly outlines: readonly Outline[]; readonly machines: readonly MachineChoice[] }[];
  readonly axes: readonly Axis[];
  /** Those that hold at every point. */
  readonly settings: readonly Setting[];
}

export interface Design {
  readonly machine: string;
  /** For each axis, the index of its value. */
  readonly values: readonly number[];
  /** The paths of the settings that this machine cannot use. */
  readonly leftOut: readonly string[];
  /** An error if the settings make no machine. */
  readonly config: MachineConfig | TagbusError;
}

export interface Point extends Design {
  readonly outline: Outline;
}

/** The points on one machine. */
interface Block {
  readonly name: string;
  readonly choice: MachineChoice;
  readonly outlines: readonly Outline[];
}

/** The results keep a few hundred bytes of each point in memory. */
const MAX_POINTS = 1_000_000;

export class SweepPlan {
  readonly axes: readonly Axis[];
  readonly size: number;

  private readonly blocks: Block[];
  private readonly combinations: number;
  /** By axis and value, a setting for each of the axis's paths. */
  private readonly varied: Setting[][][];
  private readonly refusers = new Map<Setting, Block[]>();
  private readonly used = new Set<Setting>();
  private readonly refusals = new Map<Setting, Map<string, TagbusError>>();
  private readonly usedOn = new Map<string, Set<string>>();
  private latest: { readonly block: Block; readonly combination: number; readonly design: Design } | undefined;

  constructor(
    private readonly request: SweepRequest,
    private readonly workspace: Workspace,
  ) {
    const { groups, axes, settings } = request;
    const fixed = new Set(settings.map(pathOf));
    axes
      .flatMap(({ paths }) => paths.map((path) => path.join('.')))
      .forEach((path, index, all) => {
        if (fixed.has(path) || all.indexOf(path) < index)
          throw new TagbusError(`${path} is given twice. Put all of its values in one --vary.`);
      });
    const programs = distinctlyNamed(groups.flatMap(({ outlines }) => outlines));
    this.blocks = groups.flatMap((group) => {
      const outlines = programs.splice(0, group.outlines.length);
      const named = group.machines.map((choice) => ({ name: resolveMachine(choice, [], workspace).name, choice }));
      return distinctlyNamed(named).map((machine) => ({ ...machine, outlines }));
    });
    this.axes = axes;
    this.combinations = axes.reduce((product, { values }) => product * values.length, 1);
    this.size = this.blocks.reduce((sum, { outlines }) => sum + outlines.length * this.combinations, 0);
    if (this.size > MAX_POINTS)
      throw new TagbusError(`This sweep has ${this.size} points, and the limit is ${MAX_POINTS}. Split it in parts.`);
    this.varied = axes.map(({ paths, values }) =>
      values.map((value) => paths.map((path) => ({ text: `${path.join('.')}=${describeValue(value)}`, path, value }))),
    );
  }

  pointAt(index: number): Point {
    for (const block of this.blocks) {
      const programs = block.outlines.length;
      const combination = Math.floor(index / programs);
      if (combination < this.combinations) {
        if (this.latest?.block !== block || this.latest.combination !== combination)
          this.latest = { block, combination, design: this.design(block, combination) };
        return { ...this.latest.design, outline: block.outlines[index % programs] };
      }
      index -= programs * this.combinations;
    }
    throw new RangeError('The sweep has no such point.');
  }

  /** Once every point has been seen: a note for each path that was left out. It throws for a setting that none could use. */
  conclude(): string[] {
    const machinesByPath = new Map<string, Set<string>>();
    for (const [setting, errors] of this.refusals) {
      if (!this.used.has(setting)) throw mostTelling([...errors.values()]);
      const path = pathOf(setting);
      machinesByPath.set(path, new Set([...(machinesByPath.get(path) ?? []), ...errors.keys()]));
    }
    return [...machinesByPath].map(([path, machines]) => {
      const names = [...machines].map((name) => (this.usedOn.get(path)?.has(name) ? `some points of ${name}` : name));
      return `${path} does not apply to ${names.join(', ')}, and is left out there.`;
    });
  }

  private design(block: Block, combination: number): Design {
    const values: number[] = [];
    for (const { length } of this.varied.toReversed()) {
      values.unshift(combination % length);
      combination = Math.floor(combination / length);
    }
    const varied = values.flatMap((value, axis) => this.varied[axis][value]);
    let settings = this.inOrder(varied);
    const leftOut: string[] = [];
    const leaveOut = (culprit: Setting, error: TagbusError): void => {
      this.refusals.set(culprit, (this.refusals.get(culprit) ?? new Map()).set(block.name, error));
      leftOut.push(pathOf(culprit));
      settings = settings.filter((setting) => setting !== culprit);
    };
    for (const setting of settings) {
      const part = this.removedPartOf(block, setting, varied, settings);
      if (part !== undefined)
        leaveOut(setting, new TagbusError(`${setting.text} applies to no point, because --vary removes ${part}.`));
    }
    for (;;) {
      // Only building a machine finds an impossible mix, and that costs as much as a short run, so it needs a reason.
      const suspects = settings.filter((setting) => this.refusersOf(setting).includes(block));
      const outcome = this.attempt(block, settings, suspects.length > 0);
      const culprit = outcome instanceof TagbusError ? this.blame(block, settings, outcome, suspects) : undefined;
      if (culprit === undefined || !(outcome instanceof TagbusError)) {
        for (const setting of settings) {
          // An error about one setting says nothing of whether the machine knows the others.
          if (outcome instanceof TagbusError && !outcome.message.includes(pathOf(setting))) continue;
          this.used.add(setting);
          this.usedOn.set(pathOf(setting), (this.usedOn.get(pathOf(setting)) ?? new Set<string>()).add(block.name));
        }
        return {
          machine: block.name,
          values,
          leftOut,
          config: outcome instanceof TagbusError ? outcome : outcome.config,
        };
      }
      leaveOut(culprit, outcome);
    }
  }

  /** The path of a part that an axis removes at this point, and that `inner` would bring back by setting something in it. */
  private removedPartOf(block: Block, inner: Setting, varied: Setting[], settings: Setting[]): string | undefined {
    for (const outer of varied.filter((setting) => isInside(inner, setting))) {
      for (let length = outer.path.length; length < inner.path.length; length++) {
        const part = inner.path.slice(0, length);
        if (valueAt(outer.value, part.slice(outer.path.length)) !== null) continue;
        // Null gives the default of what a machine cannot do without, and that can still be adjusted.
        const outcome = this.attempt(block, settings.slice(0, settings.indexOf(outer) + 1), false);
        if (outcome instanceof TagbusError || valueAt(outcome.config, part) === undefined) return part.join('.');
      }
    }
    return undefined;
  }

  /** Choosing a plugin resets its parameters, so a setting follows any axis whose path holds its own. */
  private inOrder(varied: readonly Setting[]): Setting[] {
    const { settings } = this.request;
    const inside = settings.filter((inner) => varied.some((outer) => isInside(inner, outer)));
    const depth = ({ path }: Setting): number => path.length - Number(path.at(-1) === 'use');
    return [
      ...settings.filter((setting) => !inside.includes(setting)),
      ...[...varied, ...inside].sort((a, b) => depth(a) - depth(b)),
    ];
  }

  /** The setting to leave out. There is none if the machine has all the parts, and the values are wrong or clash. */
  private blame(block: Block, settings: Setting[], error: TagbusError, suspects: Setting[]): Setting | undefined {
    if (!isUnknownSetting(error)) return suspects[0];
    return settings.find((_, index) => {
      const outcome = this.attempt(block, settings.slice(0, index + 1), false);
      return outcome instanceof TagbusError && isUnknownSetting(outcome);
    });
  }

  /** The machines that refuse a setting by itself. If all do, the fault is not theirs, and there are none. */
  private refusersOf(setting: Setting): Block[] {
    if (this.blocks.length === 1) return [];
    let refusers = this.refusers.get(setting);
    if (refusers === undefined) {
      const outcomes = this.blocks.map((block) => this.attempt(block, [setting], true));
      refusers = this.blocks.filter((_, index) => outcomes[index] instanceof TagbusError);
      this.refusers.set(setting, (refusers = refusers.length === this.blocks.length ? [] : refusers));
    }
    return refusers;
  }

  private attempt({ choice, outlines }: Block, settings: readonly Setting[], build: boolean): Machine | TagbusError {
    try {
      const machine = resolveMachine(choice, settings, this.workspace);
      if (build) new Simulation(describeRun(outlines[0], machine), this.workspace);
      return machine;
    } catch (error) {
      if (error instanceof TagbusError) return error;
      throw error;
    }
  }
}

function pathOf({ path }: Setting): string {
  return path.join('.');
}

function isInside(inner: Setting, outer: Setting): boolean {
  return pathOf(inner).startsWith(`${pathOf(outer)}.`);
}

function valueAt(root: unknown, path: readonly string[]): unknown {
  return path.reduce((value, key) => (isMapping(value) ? value[key] : undefined), root);
}
