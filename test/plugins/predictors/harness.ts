import { buildPredictor as buildBench } from '../../../lab/testing/predictor-bench.js';
import { Direction } from '../../../plugins/contracts/index.js';
import { workspace } from '../../support/machines.js';

/** A built-in predictor on its bench. `foresee` stands in for the oracle. */
export function buildPredictor(selection, foresee = () => undefined) {
  const bench = buildBench({ registry: workspace.registry, selection }, foresee);
  const bits = (roles = ['table', 'history']) =>
    bench.predictor
      .storage()
      .filter(({ role }) => roles.includes(role))
      .reduce((sum, { entries, bitsPerEntry }) => sum + entries * bitsPerEntry, 0);
  return { ...bench, bits };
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
