/**
 * Mutants of a machine's prediction tables: each is the real plugin with one design error put into it (Utamaphethai, Blanton
 * and Shen, section 5.2). They are made through the plugin's contract alone, so an outside predictor has them too.
 */
import { type Plugin, Registry } from '../../../kernel/index.js';
import {
  type Branch,
  BranchKind,
  type CounterInspection,
  Direction,
  type Predictor,
  PREDICTOR,
} from '../../../plugins/contracts/index.js';
import { CounterMonitor } from './counter-monitor.js';
import { search } from './graph.js';
import { describeArc, type Input, type Model } from './models.js';
import { inputOf } from './table-monitor.js';
import { TargetMonitor } from './target-monitor.js';
import type { WatchedPredictor } from './watched-predictor.js';

export interface Mutant {
  /** The place of its table in the machine, such as `btb`. */
  readonly path: string;
  readonly description: string;
  /** Alters a predictor that has just been built. `built` will hold all of the machine's, by path. */
  spoil(predictor: Predictor, built: ReadonlyMap<string, Predictor>): void;
}

type Mutation = Omit<Mutant, 'path'>;

/** The mutants of each table that has a model. */
export function mutantsOf(watched: readonly WatchedPredictor[]): Mutant[] {
  return watched.flatMap(({ path, monitor }) => {
    let mutations: Mutation[] = [];
    if (monitor instanceof CounterMonitor) mutations = [...wrongArcs(monitor), ...wrongPredictions(monitor)];
    if (monitor instanceof TargetMonitor) mutations = [...lostEntries(monitor), ...wrongAllocation(monitor)];
    return mutations.map((mutation) => ({ path, ...mutation }));
  });
}

/** The same plugins, but the predictor at the mutant's place is built with its error. */
export function registryWithMutant(registry: Registry, mutant: Mutant): Registry {
  const built = new Map<string, Predictor>();
  const mutating = (plugin: Plugin): Plugin => ({
    ...plugin,
    create(parameters, services, context) {
      const predictor = plugin.create(parameters, services, context) as Predictor;
      built.set(context.path, predictor);
      if (context.path === mutant.path) mutant.spoil(predictor, built);
      return predictor;
    },
  });
  return new Registry(
    registry.all().map((plugin) => (plugin.kind.name === PREDICTOR.name ? mutating(plugin) : plugin)),
  );
}

/** A wide counter has too many wrong ends to try, so each arc gets the nearest. */
const WRONG_ENDS = 3;

/** An arc leads to another state. The counter is taken there by the outcomes that rightly lead there. */
function wrongArcs({ model, coverage }: CounterMonitor): Mutation[] {
  return model.arcs.flatMap((arc) =>
    [...model.states.keys()]
      .filter((to) => to !== arc.to)
      .sort((one, other) => Math.abs(one - arc.to) - Math.abs(other - arc.to))
      .slice(0, WRONG_ENDS)
      .sort((one, other) => one - other)
      .flatMap((to) => {
        const inputs = search(
          arc.from,
          (state) => coverage.graph.exits[state],
          (state) => state === to,
        );
        if (inputs === undefined) return [];
        return {
          description: `${describeArc(model, arc)} leads to ${model.states[to].name}`,
          spoil(predictor: Predictor): void {
            const stateAt = stateReader(predictor);
            alterTraining(predictor, (branch, train) => {
              if (stateAt(branch) !== arc.from || inputOf(branch) !== arc.input) return train(branch);
              trainWith(inputs, branch, train);
              branch.leansTaken = model.states[to].predictsTaken;
            });
          },
        };
      }),
  );
}

function wrongPredictions({ model }: CounterMonitor): Mutation[] {
  return model.states.map(({ name, predictsTaken }, state) => ({
    description: `${name} predicts ${predictsTaken ? 'not taken' : 'taken'}`,
    spoil(predictor) {
      const [predict, stateAt] = [predictor.predict.bind(predictor), stateReader(predictor)];
      predictor.predict = (branch, guess) => {
        predict(branch, guess);
        if (stateAt(branch) === state) guess.direction = predictsTaken ? Direction.NotTaken : Direction.Taken;
      };
    },
  }));
}

/** A target buffer does not enter one kind of branch, or does not find it again. */
function lostEntries({ jumps, branches }: TargetMonitor): Mutation[] {
  const kinds = [
    ...(jumps ? [{ name: 'a jump', conditional: false }] : []),
    ...(branches ? [{ name: 'a conditional branch', conditional: true }] : []),
  ];
  return kinds.flatMap(({ name, conditional }): Mutation[] => {
    const isSpared = (branch: Branch): boolean => (branch.kind === BranchKind.Conditional) !== conditional;
    return [
      {
        description: `${name} is never entered`,
        spoil: (predictor) => alterTraining(predictor, (branch, train) => void (isSpared(branch) && train(branch))),
      },
      {
        description: `${name} that was entered never hits`,
        spoil(predictor) {
          const predict = predictor.predict.bind(predictor);
          // A target buffer is asked before the kind is known, so the kinds are remembered from training.
          const lost = new Set<number>();
          alterTraining(predictor, (branch, train) => {
            if (!isSpared(branch)) lost.add(branch.pc);
            train(branch);
          });
          predictor.predict = (branch, guess) => {
            predict(branch, guess);
            if (lost.has(branch.pc)) guess.clear();
          };
        },
      },
    ];
  });
}

/** The rule for which conditional branches a target buffer holds is wrong. */
function wrongAllocation({ design: { table, counters }, branches }: TargetMonitor): Mutation[] {
  if (branches === undefined) return [];
  if (table.allocate === 'likely') return counters ? wrongComparisons(counters.model) : [];
  const entersAll = table.allocate === 'all';
  return [
    {
      description: `a branch that is not taken is ${entersAll ? 'not ' : ''}entered`,
      spoil: (predictor) =>
        alterTraining(predictor, (branch, train) => {
          if (!entersAll) trainWith(['T'], branch, train);
          else if (branch.taken) train(branch);
        }),
    },
  ];
}

const COMPARISONS: Readonly<Record<string, (state: number, bound: number) => boolean>> = {
  '>=': (state, bound) => state >= bound,
  '<=': (state, bound) => state <= bound,
  '<': (state, bound) => state < bound,
  '==': (state, bound) => state === bound,
  '!=': (state, bound) => state !== bound,
};

/** The paper's Figure 8: another operator in the test `state > bound`. One that decides alike is no error, and is left out. */
function wrongComparisons({ states }: Model): Mutation[] {
  const bound = states.findIndex(({ predictsTaken }) => predictsTaken) - 1;
  return Object.entries(COMPARISONS)
    .filter(([, holds]) => states.some(({ predictsTaken }, state) => holds(state, bound) !== predictsTaken))
    .map(([operator, holds]) => ({
      description: `a branch stays if its counter ${operator} ${bound}, not > ${bound}`,
      spoil: (predictor, built) =>
        alterTraining(predictor, (branch, train) => {
          const counters = built.get('predictor');
          if (counters && branch.kind === BranchKind.Conditional)
            branch.leansTaken = holds(stateReader(counters)(branch), bound);
          train(branch);
        }),
    }));
}

type Train = (branch: Branch) => void;

function alterTraining(predictor: Predictor, altered: (branch: Branch, train: Train) => void): void {
  const train = predictor.train.bind(predictor);
  predictor.train = (branch) => altered(branch, train);
}

/** Trains as if the branch had had these outcomes. */
function trainWith(inputs: readonly Input[], branch: Branch, train: Train): void {
  const { taken } = branch;
  for (const input of inputs) {
    branch.taken = input === 'T';
    train(branch);
  }
  branch.taken = taken;
}

function stateReader(predictor: Predictor): (branch: Branch) => number {
  const table = predictor.inspect?.() as CounterInspection;
  return ({ pc }) => table.stateOf(table.entryOf(pc));
}
