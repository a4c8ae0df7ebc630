import { expect, it } from 'vitest';
import { Random } from '../../../kernel/index.js';
import { builtInPlugins } from '../../../lab/machine/built-in-plugins.js';
import { PREDICTOR } from '../../../plugins/contracts/index.js';
import { describeContract } from '../../support/contracts.js';
import { PREDICTOR_PARAMETERS, randomPredictor } from '../../support/random-parts/predictors.js';

const SMALL_VARIANTS = 3;

const names = builtInPlugins()
  .all()
  .filter(({ kind }) => kind.name === PREDICTOR.name)
  .map(({ name }) => name);

const random = new Random(1);
const pick = (...choices) => choices[random.below(choices.length)];
const tools = { pick, flag: () => pick(true, false) };

/** Some settings model hardware that a wrong path is meant to damage. */
const describePredictorContract = (selection) =>
  describeContract(PREDICTOR, selection, { exactRepair: !/"repair":"(none|pointer)/.test(JSON.stringify(selection)) });

it('random machines can have every predictor', () => {
  expect(Object.keys(PREDICTOR_PARAMETERS).sort()).toEqual([...names].sort());
});

for (const name of names) {
  describePredictorContract(name);
  for (let variant = 0; variant < SMALL_VARIANTS; variant++) describePredictorContract(randomPredictor(tools, name));
}
describePredictorContract({ use: 'returnStack', entries: 3 });
