/**
 * Validates a machine's prediction tables. A wrong predictor still computes the right results, so comparing them cannot
 * find its faults; comparing each entry with a state machine can.
 */
import { readSettings, TagbusError } from '../../../kernel/index.js';
import { BranchKind, PREDICTOR_ROLES, type Address, type AutomatonForm } from '../../../plugins/contracts/index.js';
import { automaton, Automaton } from '../../../plugins/predictors/automaton.js';
import { parseYaml, within, withNumbers } from '../../input/files.js';
import { instructionSetOf } from '../../input/program.js';
import type { Outline, Scenario } from '../../input/scenario.js';
import type { Machine } from '../../machine/sections.js';
import { CounterMonitor } from './counter-monitor.js';
import type { Coverage, CoverageReport } from './coverage.js';
import { counterTests, obstacleTo, targetTest, type GeneratedTest } from './generated-tests.js';
import { mutantsOf } from './mutants.js';
import { type MutantReport, type Sequence, tryMutant } from './mutation.js';
import { TargetMonitor } from './target-monitor.js';
import { PROLOGUE } from './test-program.js';
import type { WatchedPredictor } from './watched-predictor.js';
import { selectionAt, WatchedRun, type RunReport, type ValidationOptions, type Violation } from './watched-run.js';

export interface ValidationReport {
  readonly machine: string;
  readonly runs: readonly RunReport[];
  /** Of all the runs together. */
  readonly coverage: readonly CoverageReport[];
  /** The first that was seen. */
  readonly violation?: Violation & { readonly program: string };
  /** If they were asked for, and the machine as it is had no violation. */
  readonly mutants?: readonly MutantReport[];
  /** What was left out, and why. */
  readonly notes: readonly string[];
}

const MODELLED =
  'There are models for counters that the address alone indexes (bimodal, oneBit), for a btb with whole tags and no counters, and for any plugin that implements inspect().';

const PUBLISHED_KILLS =
  "Utamaphethai, Blanton and Shen mutate their own model of the 604. The tour of jumps kills 12 of its 18 mutants of the target buffer and none of the counters' 36, and each other sequence kills all 54.";

/** Reads an automaton, written as under a predictor's `automaton`. */
export function parseModel(text: string): AutomatonForm {
  return within('--model', () => {
    const given = { automaton: withNumbers(parseYaml(text, '--model')) };
    const form = readSettings({ automaton }, given, '', 'a model').automaton;
    // It refuses lists that make no state machine.
    new Automaton(1, form);
    return form;
  });
}

export class Validation {
  /** A run that is never simulated. Its monitors describe the tables, and gather the coverage of the others. */
  private readonly survey: WatchedRun;
  private readonly base: Address;
  private readonly runs: RunReport[] = [];
  private readonly notes = new Set<string>();
  private mutants: MutantReport[] | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly options: ValidationOptions & { readonly xlen?: 32 | 64 },
  ) {
    const empty = this.assemble('survey', `${PROLOGUE}_start: nop`);
    this.base = empty.program.symbols.get('stubs') ?? 0;
    this.survey = new WatchedRun(empty, machine, options);
    const modelled = this.survey.watched.filter(({ monitor }) => monitor !== undefined);
    const others = PREDICTOR_ROLES.filter(
      (role) => machine.config[role] && !modelled.some(({ path }) => path.split('.')[0] === role),
    ).map((role) => `${role} (${machine.config[role]?.use})`);
    if (modelled.length === 0) {
      const lack = others.length === 0 ? 'has no predictor to validate' : `has no model for its ${others.join(' or ')}`;
      throw new TagbusError(`${machine.name} ${lack}. ${MODELLED} Try -m ppc604, or --set predictor=bimodal.`);
    }
    if (options.model !== undefined && !modelled.some(({ monitor }) => monitor instanceof CounterMonitor))
      throw new TagbusError(
        `--model describes counters, and ${machine.name} has none that can be validated. ${MODELLED}`,
      );
    for (const other of others) this.notes.add(`${other} has no model, and was not validated.`);
    for (const predictor of modelled) this.noteLimits(predictor);
  }

  /** Tours of every model, and checking sequences of counters. */
  generate(): GeneratedTest[] {
    const obstacles: string[] = [];
    const tests = this.survey.watched.flatMap(({ path, monitor }) => {
      if (monitor === undefined) return [];
      const obstacle =
        this.nestingObstacle(path) ?? (monitor instanceof TargetMonitor ? obstacleTo(monitor.design) : undefined);
      if (obstacle !== undefined) {
        obstacles.push(`No test can be generated for ${path}: ${obstacle}.`);
        return [];
      }
      return within(path, () =>
        monitor instanceof TargetMonitor
          ? monitor.coverages.map((coverage) => targetTest(monitor, coverage, this.base))
          : counterTests(monitor as CounterMonitor, this.base),
      );
    });
    if (tests.length === 0)
      throw new TagbusError([...this.notes, ...obstacles, 'Name programs to see what they cover.'].join(' '));
    for (const obstacle of obstacles) this.notes.add(obstacle);
    return tests;
  }

  /** The caller drives the run's simulation, and then gives it to `add`. */
  start(program: Scenario | Outline | GeneratedTest): WatchedRun {
    const sequence = this.sequenceOf(program);
    return new WatchedRun(sequence.program, this.machine, this.options, sequence.expectation);
  }

  add(run: WatchedRun): void {
    this.runs.push(run.finish());
    this.totals.forEach((total, index) => total.include(run.coverages[index]));
  }

  /** Runs the programs again on each mutant of the machine's tables. Call it once they have run on the machine itself. */
  async mutate(
    programs: readonly (Scenario | Outline | GeneratedTest)[],
    signal?: AbortSignal,
    onProgress?: (done: number, all: number) => void,
  ): Promise<void> {
    if (this.runs.some(({ violation }) => violation !== undefined)) {
      this.notes.add('No mutants were tried, since the machine fails as it is.');
      return;
    }
    const [mutants, sequences] = [mutantsOf(this.survey.watched), programs.map((each) => this.sequenceOf(each))];
    this.mutants = [];
    for (const mutant of mutants) {
      onProgress?.(this.mutants.length, mutants.length);
      const report = await tryMutant(mutant, sequences, this.machine, this.options, signal);
      if (report === undefined) {
        this.notes.add(`Only ${this.mutants.length} of ${mutants.length} mutants were tried.`);
        return;
      }
      this.mutants.push(report);
    }
    if (this.machine.name === 'ppc604' && programs.every((each) => 'steps' in each)) this.notes.add(PUBLISHED_KILLS);
  }

  report(): ValidationReport {
    const failed = this.runs.find(({ violation }) => violation !== undefined);
    return {
      machine: this.machine.name,
      runs: this.runs,
      coverage: this.totals.map((total) => total.report()),
      ...(failed?.violation && { violation: { program: failed.program, ...failed.violation } }),
      ...(this.mutants && { mutants: this.mutants }),
      notes: [...this.notes],
    };
  }

  private get totals(): readonly Coverage[] {
    return this.survey.coverages;
  }

  private sequenceOf(program: Scenario | Outline | GeneratedTest): Sequence {
    return 'steps' in program
      ? { program: this.assemble(program.name, program.source), expectation: program }
      : { program };
  }

  private assemble(name: string, source: string): Scenario {
    const { registry, xlen } = this.options;
    return { name, program: instructionSetOf(registry, this.machine.config.isa).assemble(source, { name, xlen }) };
  }

  private noteLimits({ path, monitor, kinds }: WatchedPredictor): void {
    if (monitor instanceof TargetMonitor && kinds & BranchKind.Conditional && monitor.branches === undefined)
      this.notes.add(`${path} has no model for conditional branches, since they follow a predictor that has none.`);
    if (monitor instanceof CounterMonitor && typeof monitor.table.automaton === 'object' && !this.options.model)
      this.notes.add(
        `${path} was held to its own lists of next states. To hold it to what was meant, give --model, such as --model saturating.`,
      );
  }

  /** A test expects each of its branches to train the table, which a gate or a chooser may prevent. */
  private nestingObstacle(path: string): string | undefined {
    const keys = path.split('.');
    for (let depth = 1; depth < keys.length; depth++) {
      const parent = selectionAt(this.machine, keys.slice(0, depth).join('.'));
      if (parent?.gate !== undefined && keys[depth] !== 'gate') return 'a gate hides some branches from it';
      if (parent?.train === 'chosen') return 'it trains only when it is chosen';
    }
    return undefined;
  }
}
