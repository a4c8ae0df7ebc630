/** What any whole machine must do, and so any core or observer: shown on random programs, under the checker. */
import type { Registry } from '../../kernel/index.js';
import { STAGES } from '../../plugins/contracts/index.js';
import type { MachineDescription } from '../../plugins/machines/description.js';
import { NO_FILES } from '../input/files.js';
import { instructionSetOf } from '../input/program.js';
import type { Scenario } from '../input/scenario.js';
import { resolveMachine } from '../machine/resolve.js';
import type { Conditions } from '../run/conditions.js';
import { describeRun } from '../run/description.js';
import { Simulation, type RunResult } from '../run/simulation.js';
import { checksOf, demand, demandSame, type Check } from './check.js';
import { randomProgram } from './random-program.js';

const PROGRAMS = 12;

/** Throws unless a run ended as the reference's did, and accounts for every cycle. */
export function demandAgreement(actual: RunResult, expected: RunResult): void {
  for (const key of ['exit', 'instructions', 'stdout', 'registers'] as const)
    demandSame(actual[key], expected[key], key);
  demandAccounting(actual);
}

function demandAccounting({ cycleCauses, cycles }: RunResult): void {
  let total = 0;
  for (const [cause, charged] of Object.entries(cycleCauses)) {
    demand(Number.isInteger(charged) && charged >= 0, `${charged} cycles are charged to ${cause}.`);
    total += charged;
  }
  demandSame(total, cycles, 'the sum of the cycle causes');
}

/** Runs programs on the machine under test, or on another. */
class Runner {
  constructor(
    private readonly registry: Registry,
    private readonly machine: MachineDescription,
  ) {}

  assemble({ source, xlen }: { source: string; xlen?: 32 | 64 }): Scenario {
    return { name: 'test', program: instructionSetOf(this.registry).assemble(source, { name: 'test.s', xlen }) };
  }

  start(scenario: Scenario, options: Conditions = {}, machine = this.machine): Simulation {
    const { registry } = this;
    const resolved = resolveMachine({ machine }, [], { registry, files: NO_FILES });
    return new Simulation(describeRun(scenario, resolved, options), { registry });
  }

  run(scenario: Scenario, options: Conditions = {}, machine = this.machine): RunResult {
    const simulation = this.start(scenario, options, machine);
    simulation.runThrough();
    return simulation.finish();
  }

  /** A failure names the seed, from which `randomProgram` gives the text. */
  onRandomPrograms(count: number, test: (scenario: Scenario) => void): () => void {
    return () => {
      for (let seed = 0; seed < count; seed++) {
        try {
          test(this.assemble(randomProgram(seed)));
        } catch (error) {
          throw new Error(`On randomProgram(${seed}): ${(error as Error).message}`, { cause: error });
        }
      }
    };
  }
}

const REFERENCE = { core: 'functional' };

function demandRepeat(second: RunResult, first: RunResult): void {
  demandSame({ ...second, host: 0 }, { ...first, host: 0 }, 'the second run');
}

export function machineChecks(registry: Registry, machine: MachineDescription): Check[] {
  const runner = new Runner(registry, machine);
  const agrees = (scenario: Scenario, options: Conditions = {}): void =>
    demandAgreement(runner.run(scenario, { ...options, check: true }), runner.run(scenario, options, REFERENCE));

  return checksOf({
    'computes what the reference does, and accounts for every cycle': runner.onRandomPrograms(PROGRAMS, agrees),

    'ends when a program runs off the end of its text'() {
      agrees(runner.assemble({ source: 'li x5, 3\nloop: addi x5, x5, -1\nbnez x5, loop\nsw x5, 0(sp)' }));
    },

    'gives the same result every time, whoever listens': runner.onRandomPrograms(2, (scenario) =>
      demandRepeat(runner.run(scenario, { check: true }), runner.run(scenario)),
    ),

    'gives the same result when it is woken in every cycle': runner.onRandomPrograms(3, (scenario) =>
      demandRepeat(
        runner.run(scenario, { timeline: true, stepEveryCycle: true }),
        runner.run(scenario, { timeline: true }),
      ),
    ),

    'stops exactly at an instruction limit': runner.onRandomPrograms(1, (scenario) => {
      for (const maxInstructions of [0, 1, 30, 61]) agrees(scenario, { maxInstructions });
    }),

    'can be paused in any cycle, to show its tables and its cycle causes': runner.onRandomPrograms(1, (scenario) => {
      const whole = runner.run(scenario);
      const paused = runner.start(scenario);
      while (!paused.finished) {
        paused.runThrough(paused.cycle + 7);
        for (const { name, columns, rows } of paused.tables())
          for (const row of rows) demandSame(row.length, columns.length, `the length of a row of ${name}`);
      }
      demandRepeat(paused.finish(), whole);
      for (const share of [0.1, 0.5, 0.9])
        demandAccounting(runner.run(scenario, { maxCycles: Math.floor(share * whole.cycles) }));
    }),

    'gives every instruction a whole cycle for a stage that it declares': runner.onRandomPrograms(1, (scenario) => {
      const { timeline = [], instructions } = runner.run(scenario, { timeline: true });
      demand(timeline.length >= instructions, `Only ${timeline.length} of ${instructions} instructions retired.`);
      for (const row of timeline) {
        const cycles = STAGES.flatMap((stage) => row[stage] ?? []);
        demand(cycles.length > 0 && cycles.every(Number.isInteger), `"${row.text}" has the cycles [${cycles}].`);
      }
    }),
  });
}

/** `observed` is the machine `plain` with the observer added. */
export function observerChecks(registry: Registry, observed: MachineDescription, plain: MachineDescription): Check[] {
  const runner = new Runner(registry, observed);
  return checksOf({
    'changes no result, cycle or statistic of the machine': runner.onRandomPrograms(PROGRAMS / 2, (scenario) => {
      const options = { check: true, timeline: true };
      const [watched, alone] = [runner.run(scenario, options), runner.run(scenario, options, plain)];
      const stats = Object.fromEntries(Object.keys(alone.stats).map((name) => [name, watched.stats[name]]));
      demandRepeat({ ...watched, stats, machine: alone.machine }, alone);
    }),

    'reports the same statistics every time': runner.onRandomPrograms(2, (scenario) =>
      demandSame(runner.run(scenario).stats, runner.run(scenario).stats, 'stats'),
    ),

    'copes with a run in which nothing retires': runner.onRandomPrograms(1, (scenario) =>
      demandSame(runner.run(scenario, { maxInstructions: 0 }).instructions, 0, 'instructions'),
    ),
  });
}
