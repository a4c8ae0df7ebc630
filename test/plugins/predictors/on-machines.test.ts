import { describe, it } from 'vitest';
import { predictorPlugins } from '../../../plugins/predictors/index.js';
import { checkAgainstReference, referenceFor } from '../../support/random-pairs.js';

const reference = referenceFor(3);

describe.each(['inorder', 'ooo'])('%s computes what the reference does', (machine) => {
  it.each(predictorPlugins.map(({ name }) => name))('under the defaults of %s', (name) => {
    checkAgainstReference(reference, machine, { set: [`predictor=${name}`] });
  });
});
