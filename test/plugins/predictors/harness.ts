import { Composer, Registry } from '../../../kernel/index.js';
import { HART } from '../../../plugins/contracts/isa.js';
import { ORACLE } from '../../../plugins/contracts/oracle.js';
import { Branch, Direction, Guess, MAX_IN_FLIGHT, PREDICTOR } from '../../../plugins/contracts/predictor.js';
import { ValueFile } from '../../../plugins/contracts/values.js';
import { predictorPlugins } from '../../../plugins/predictors/index.js';
import { replacementPlugins } from '../../../plugins/replacement/index.js';

const registry = new Registry([...predictorPlugins, ...replacementPlugins]);

/** A predictor, and a front end's ways of calling it. `foresee` stands in for the oracle. */
export function buildPredictor(selection, foresee = () => undefined) {
  const values = new ValueFile();
  const composer = new Composer(registry).provide(ORACLE, { foresee }).provide(HART, { values });
  const predictor = composer.build(PREDICTOR, registry.resolve(PREDICTOR.name, selection, 'predictor'), 'predictor');
  let slots = 0;

  function predict(fields, guess = new Guess()) {
    const branch = new Branch(slots++ % MAX_IN_FLIGHT);
    Object.assign(branch, { fallThrough: ((fields.pc ?? 0) + 4) | 0, leansTaken: fields.taken ?? false }, fields);
    predictor.predict(branch, guess);
    return { branch, guess };
  }

  function fetch(fields) {
    const fetched = predict(fields);
    predictor.follow?.(fetched.branch);
    return fetched;
  }

  function execute(fields) {
    const fetched = fetch(fields);
    predictor.train(fetched.branch);
    return fetched;
  }

  const bits = (roles = ['table', 'history']) =>
    predictor
      .storage()
      .filter(({ role }) => roles.includes(role))
      .reduce((sum, { entries, bitsPerEntry }) => sum + entries * bitsPerEntry, 0);

  return { predictor, values, predict, fetch, execute, bits, statistics: () => composer.statistics.snapshot() };
}

/** A guessed direction: T, N, or a dash for no opinion. */
export function letter({ guess }) {
  return { [Direction.Taken]: 'T', [Direction.NotTaken]: 'N', [Direction.Unknown]: '-' }[guess.direction];
}

/** Runs one branch through outcomes such as `TTN`, and returns the guesses. */
export function guesses({ execute }, outcomes, pc = 0) {
  return [...outcomes].map((outcome) => letter(execute({ pc, taken: outcome === 'T' }))).join('');
}

export function countMisses(guessed, outcomes) {
  return [...outcomes].filter((outcome, index) => outcome !== guessed[index]).length;
}
