/** One program on one machine, with every prediction table that has a model held to it. */
import * as z from 'zod';
import { readSettings, TagbusError, type ResolvedSelection } from '../../../kernel/index.js';
import {
  formatAddress,
  type Address,
  type AutomatonForm,
  type Branch,
  type GuestFiles,
  type Inspection,
} from '../../../plugins/contracts/index.js';
import { within } from '../../input/files.js';
import type { Outline, Scenario } from '../../input/scenario.js';
import type { Machine } from '../../machine/sections.js';
import type { Conditions } from '../../run/conditions.js';
import { describeRun } from '../../run/description.js';
import { Simulation, type Environment, type Exit } from '../../run/simulation.js';
import { CounterMonitor } from './counter-monitor.js';
import type { Coverage, CoverageReport } from './coverage.js';
import { counterModel } from './models.js';
import { directionName, type Findings } from './table-monitor.js';
import { TargetMonitor } from './target-monitor.js';
import { watchingRegistry, type WatchedPredictor } from './watched-predictor.js';

export interface ValidationOptions extends Environment, Conditions {
  /** What the counters are meant to be, in place of what their predictor says that they are. */
  readonly model?: AutomatonForm;
  /** Gives a run its view of the guest's files, in place of the host's. */
  readonly openFiles?: () => GuestFiles;
}

/** One update that a generated program must cause. */
export interface ExpectedStep {
  readonly pc: Address;
  readonly entry: number;
  readonly predictsTaken: boolean;
}

export interface Expectation {
  /** The name of the coverage that the steps belong to. */
  readonly table: string;
  /** The branches under test. Others serve only to evict them. */
  readonly subjects: ReadonlySet<Address>;
  steps(): Iterator<ExpectedStep> & Iterable<ExpectedStep>;
}

export interface Violation {
  readonly table: string;
  readonly entry: number;
  readonly address: string;
  readonly message: string;
}

export interface RunReport {
  readonly program: string;
  readonly exit: Exit;
  readonly instructions: number;
  readonly cycles: number;
  /** Table updates by branches that were later squashed. They count towards coverage like any other. */
  readonly wrongPathUpdates: number;
  readonly coverage: readonly CoverageReport[];
  /** The first that was seen. */
  readonly violation?: Violation;
}

export class WatchedRun implements Findings {
  readonly simulation: Simulation;
  readonly watched: WatchedPredictor[] = [];
  readonly coverages: readonly Coverage[];
  private readonly steps: Iterator<ExpectedStep> | undefined;
  private violation: Violation | undefined;
  private wrongPathUpdates = 0;

  constructor(
    scenario: Scenario | Outline,
    machine: Machine,
    options: ValidationOptions,
    private readonly expectation?: Expectation,
  ) {
    const registry = watchingRegistry(options.registry, this.watched);
    this.simulation = new Simulation(describeRun(scenario, machine, options), {
      registry,
      host: { ...options.host, files: options.openFiles?.() ?? options.host?.files },
      keepOutput: false,
    });
    this.steps = expectation?.steps();
    this.attachMonitors(machine, options.model);
    this.coverages = this.watched.flatMap(({ monitor }) => monitor?.coverages ?? []);

    const { probes } = this.simulation;
    for (const { hasTrained } of this.watched) {
      probes.on('retire', ({ slot }) => (hasTrained[slot] = 0));
      probes.on('squash', ({ slot }) => {
        this.wrongPathUpdates += hasTrained[slot];
        hasTrained[slot] = 0;
      });
    }
  }

  get hasViolation(): boolean {
    return this.violation !== undefined;
  }

  updated(coverage: Coverage, branch: Branch, entry: number, predictedTaken: boolean): void {
    if (coverage.name !== this.expectation?.table || !this.expectation.subjects.has(branch.pc)) return;
    const step = this.nextStep();
    if (step?.pc !== branch.pc || step.entry !== entry) {
      const due =
        step === undefined ? 'no more updates' : `entry ${step.entry} and the branch at ${formatAddress(step.pc)}`;
      this.violated(coverage, branch, entry, `it was updated, but the test expects ${due}`);
    } else if (step.predictsTaken !== predictedTaken) {
      const message = `it predicted ${directionName(predictedTaken)}, but the test expects ${directionName(step.predictsTaken)}`;
      this.violated(coverage, branch, entry, message);
    }
  }

  violated({ name }: Pick<Coverage, 'name'>, { pc }: Pick<Branch, 'pc'>, entry: number, message: string): void {
    this.violation ??= { table: name, entry, address: formatAddress(pc), message };
  }

  /** Ends the run where it stands. */
  finish(): RunReport {
    const { program, exit, instructions, cycles } = this.simulation.finish();
    const missed = exit.reason === 'exit' ? this.nextStep() : undefined;
    if (missed && this.expectation)
      this.violated({ name: this.expectation.table }, missed, missed.entry, 'the test ended without updating it');
    const { wrongPathUpdates, violation } = this;
    const coverage = this.coverages.map((each) => each.report());
    return { program, exit, instructions, cycles, wrongPathUpdates, coverage, ...(violation && { violation }) };
  }

  private nextStep(): ExpectedStep | undefined {
    return this.steps?.next().value as ExpectedStep | undefined;
  }

  /** Counters come first, since the model of a target buffer may include the direction predictor's. */
  private attachMonitors(machine: Machine, meant: AutomatonForm | undefined): void {
    const tables = this.watched.map((predictor) => ({ predictor, table: inspect(predictor) }));
    let counters: CounterMonitor | undefined;
    for (const { predictor, table } of tables) {
      if (table.holds !== 'counters') continue;
      const model = within(predictor.path, () => counterModel(table, meant));
      const monitor = new CounterMonitor(predictor.path, table, model, this);
      if (predictor.path === 'predictor') counters = monitor;
      predictor.monitor = monitor;
    }
    for (const { predictor, table } of tables) {
      if (table.holds !== 'targets') continue;
      const { path, kinds } = predictor;
      const replacement = selectionAt(machine, `${path}.replacement`)?.use;
      const monitor = new TargetMonitor(path, { table, kinds, replacement, counters }, this);
      if (monitor.coverages.length > 0) predictor.monitor = monitor;
    }
  }
}

export function selectionAt({ config }: Machine, path: string): ResolvedSelection | undefined {
  const found = path
    .split('.')
    .reduce((part: unknown, key) => (part as Record<string, unknown> | undefined)?.[key], config);
  return found as ResolvedSelection | undefined;
}

const size = z.int({ error: 'must be a whole number' }).min(1);
const method = z.custom((value) => typeof value === 'function', { error: 'must be a function' });
const MEMBERS = {
  counters: { entries: size, counterBits: size.max(8), entryOf: method, stateOf: method },
  targets: { sets: size, ways: size, allocate: z.enum(['taken', 'all', 'likely']), setOf: method, branchAt: method },
};

/** An outside plugin may be plain JavaScript, which no compiler has held to the contract. */
function inspect({ inner, path }: WatchedPredictor): Inspection {
  const table = inner.inspect?.();
  if (table?.holds !== 'counters' && table?.holds !== 'targets')
    throw new TagbusError(`${path}: inspect() must return undefined, or a table that "holds" counters or targets.`);
  const members = MEMBERS[table.holds];
  const given = Object.keys(members).map((key) => [key, table[key as keyof Inspection]]);
  readSettings(members, Object.fromEntries(given), `${path}.inspect()`, `a table of ${table.holds}`);
  return table;
}
