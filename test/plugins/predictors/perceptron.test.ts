import { describe, expect, it } from 'vitest';
import { Random } from '../../../kernel/index.js';
import { buildPredictor, countMisses, guesses } from './harness.js';

describe('perceptron', () => {
  it('follows the rule of Jiménez and Lin', () => {
    // Bias and weight go (0, 0), (−1, 1), (0, 0), (−1, −1), and the sums are 0, −2, 0, 0.
    expect(guesses(buildPredictor({ use: 'perceptron', historyBits: 1 }), 'NTNT')).toBe('TNTT');
  });

  // A run of N takes bias and weight to (−k, k). Each T after an N then raises the sum of the two by 2.
  it.each([
    [{}, 8],
    [{ threshold: 3 }, 2],
    [{ weightBits: 3 }, 4],
  ])('with %j stops strengthening its weights, and is turned by %i misses', (parameters, misses) => {
    const predictor = buildPredictor({ use: 'perceptron', historyBits: 1, ...parameters });
    guesses(predictor, 'N'.repeat(20));
    let guessed = '';
    for (let turn = 0; turn < 12; turn++) {
      guessed += guesses(predictor, 'T');
      guesses(predictor, 'N', 4);
    }
    expect(guessed).toBe('N'.repeat(misses).padEnd(12, 'T'));
  });

  it.each([
    [40, 0, 0],
    [24, 15, 50],
  ])(
    'with %i bits of history misses %i to %i of 50 branches that repeat the one 36 before',
    (historyBits, least, most) => {
      const predictor = buildPredictor({ use: 'perceptron', historyBits });
      const random = new Random(1);
      let [guessed, outcomes] = ['', ''];
      for (let round = 0; round < 400; round++) {
        const noise = Array.from({ length: 36 }, () => 'NT'[random.below(2)]);
        guesses(predictor, noise, 4);
        guessed += guesses(predictor, noise[0]);
        outcomes += noise[0];
      }
      const misses = countMisses(guessed.slice(-50), outcomes.slice(-50));
      expect(misses).toBeGreaterThanOrEqual(least);
      expect(misses).toBeLessThanOrEqual(most);
    },
  );

  it('stores its weights and its history', () => {
    expect(buildPredictor('perceptron').bits()).toBe(51224);
  });
});
