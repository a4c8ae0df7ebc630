import { it } from 'vitest';
import { predictorPlugins } from '../../../plugins/predictors/index.js';
import { checkAgainstReference, referenceFor } from '../../support/random-pairs.js';

const reference = referenceFor(3);

it.each(predictorPlugins.map(({ name }) => name))('a machine runs correctly with the defaults of %s', (name) => {
  checkAgainstReference(reference, 'ooo', { set: [`predictor=${name}`] });
});
