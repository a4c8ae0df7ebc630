import { it } from 'vitest';
import { checkRandomPairs, MACHINES_PER_PROGRAM } from '../../support/random-pairs.js';

it.each(Array.from({ length: 20 }, (_, seed) => seed))(
  `random program %i gives the reference's results on ${MACHINES_PER_PROGRAM} random machines`,
  (seed) => checkRandomPairs(seed),
);
