import { describe, expect, it } from 'vitest';
import { withAltered } from '../../support/broken-plugins.js';
import { run, scenarioOf } from '../../support/machines.js';
import { checkAgainstReference, referenceFor } from '../../support/random-pairs.js';
import { cyclesOf, statsOf, times } from './harness.js';

const silva = (detector, core = {}) => ({ extends: 'silva-8', core: { detector, ...core } });

describe('a dependence cache', () => {
  it('spares more in each mode, and changes no cycle', () => {
    const reference = referenceFor(7);
    const runs = ['none', 'simple', 'intelligent', 'advanced'].map((mode) =>
      checkAgainstReference(reference, silva({ mode })),
    );
    const comparisons = runs.map(({ stats }) => stats['core.detector.comparisons']);
    expect(comparisons.slice(1).map((count, index) => count < comparisons[index])).toEqual([true, true, true]);
    expect(new Set(runs.map(({ cycles }) => cycles)).size).toBe(1);
  });

  // Each pass is one group of four. Without the cache its sources cost 0 + 1 + 2 + 3; with it the last three are internal.
  const LOOP = ['loop: addi x5, x5, 1', 'slti x6, x5, 5', 'mv x7, x6', 'bnez x7, loop'];

  it.each([
    ['unlimited', 0, 0],
    [16, 1, 6],
  ])('with %s entries misses a loop %i times', (entries, misses, comparisons) => {
    expect(statsOf(LOOP, silva({ mode: 'simple', entries }, { issueWidth: 4 }))).toMatchObject({
      'core.detector.misses': misses,
      'core.detector.hits': 5 - misses,
      'core.detector.comparisons': comparisons,
    });
  });

  it('always misses when two blocks take turns in one line', () => {
    const machine = silva({ mode: 'advanced', entries: 1, blockInstructions: 2 }, { issueWidth: 4 });
    expect(statsOf(LOOP, machine)).toMatchObject({ 'core.detector.hits': 0, 'core.detector.comparisons': 5 * 6 });
  });

  it('ends a group when its comparators are spent', () => {
    const lines = times(8, 'mv x6, x1');
    expect(cyclesOf('allocate', lines, silva({ comparators: 3 }))).toEqual([3, 3, 3, 4, 4, 4, 5, 5]);
    expect(cyclesOf('allocate', lines, silva({ comparators: 3, mode: 'intelligent' }))).toEqual(times(8, 3));
  });

  it('forgets a block that fence.i has changed', () => {
    const source = `
          .option norvc
          la    x10, patch
          lw    x11, new
    loop: li    x5, 3
    patch:mv    x6, x1
          bnez  x12, done
          sw    x11, 0(x10)
          li    x12, 1
          fence.i
          j     loop
    new:  mv    x6, x5
    done:`;
    expect(run(scenarioOf(source), silva({ mode: 'advanced', leaders: true })).registers.x6).toBe(3);
  });
});

describe('a detector broken on purpose', () => {
  it.each([
    ['misses a dependence', -1, /source 1 of ".*x7, x6.*".*names no slot.*waits on slot 2/],
    ['takes the farthest writer', 0, /names slot 1 of the group, and the operand waits on slot 2/],
  ])('is caught when it %s', (_, answer, message) => {
    const options = withAltered(
      'dependenceDetector',
      'dependenceCache',
      (detector) => (detector.compare = () => answer),
    );
    expect(() => run('li x6, 1\n li x6, 2\n addi x7, x6, 0', silva('broken'), options)).toThrow(message);
  });
});
