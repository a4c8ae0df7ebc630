/** The pipeline front end between a made-up program and a sink that takes instructions as a core would. */
import { Probes, Registry, Statistics } from '../../../kernel/index.js';
import { Direction, FRONT_END } from '../../../plugins/contracts/index.js';
import { pipeline } from '../../../plugins/frontends/pipeline.js';
import { stubWindow } from '../../support/instructions.js';

const registry = new Registry([pipeline]);

/**
 * `program` gives instructions by address; the rest are adds. `takes` is how many the sink accepts in a cycle, and
 * `settings` are the plugin's own.
 */
export function frontEndOf(shape, { program = {}, cache, predictors = {}, takes, decoders, ...settings } = {}) {
  const { hart, window } = stubWindow(program);
  const statistics = new Statistics();
  const services = { hart, window, cache, predictors, probes: new Probes(), machineStatistics: statistics };
  const values = { ...registry.resolve(FRONT_END.name, settings, 'fetch', 'pipeline'), decoders };
  const frontEnd = pipeline.create(values, services, { path: 'fetch', statistics: statistics.scope('fetch') });
  const bench = { frontEnd, window, statistics, wakes: 0, cycle: 0, runTo, column };
  frontEnd.attach(shape, () => bench.wakes++);

  /** Runs through `last`. Returns, for each of those cycles, the addresses that the sink took. */
  function runTo(last) {
    const groups = [];
    while (bench.cycle < last) {
      const cycle = ++bench.cycle;
      const group = [];
      frontEnd.advance(cycle);
      while (group.length < (takes?.(cycle) ?? shape.width) && window.allocated < frontEnd.delivered)
        group.push(window.at(window.allocated++).instruction.pc);
      frontEnd.refill(cycle);
      groups.push(group);
    }
    return groups;
  }

  /** One field of each instruction that has been fetched and not squashed. */
  function column(field) {
    return window.records.slice(0, window.tail).map((record) => record[field]);
  }

  return bench;
}

/** Guesses every conditional branch taken. With a `target` it is a target buffer too. `calls` are what it was told. */
export function takenPredictor(target = undefined) {
  const calls = [];
  const note = (what) => (branch) => calls.push(`${what} ${branch.pc} ${branch.taken ? 'taken' : 'untaken'}`);
  return {
    ...{ calls, follow: note('follow'), undo: note('undo'), train: note('train') },
    predict(_, guess) {
      guess.direction = Direction.Taken;
      if (target !== undefined) Object.assign(guess, { recognised: true, hasTarget: true, target });
    },
  };
}
