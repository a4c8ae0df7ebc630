import { describe, expect, it } from 'vitest';
import { builtInPlugins } from '../../../lab/machine/built-in-plugins.js';
import { requestsOf } from '../../../lab/testing/prefetcher.js';
import { Lookup, PREFETCHER } from '../../../plugins/contracts/index.js';
import { describeContract } from '../../support/contracts.js';

const registry = builtInPlugins();
for (const { kind, name } of registry.all()) if (kind === PREFETCHER) describeContract(kind, name);

describe('nextLine', () => {
  it.each([
    ['miss', [2, 0, 0]],
    ['tagged', [2, 2, 0]],
    ['always', [2, 2, 2]],
  ])('with the trigger %s asks for %j lines on a miss, a prefetch hit and a hit', (trigger, lengths) => {
    const accesses = [Lookup.Miss, Lookup.PrefetchHit, Lookup.Hit].map((lookup) => [64, 0, lookup]);
    expect(requestsOf({ registry, selection: { use: 'nextLine', degree: 2, trigger } }, accesses)).toEqual(
      lengths.map((length) => [80, 96].slice(0, length)),
    );
  });
});

describe('stride', () => {
  const requests = (parameters, ...accesses) =>
    requestsOf(
      { registry, selection: { use: 'stride', degree: 1, ...parameters } },
      accesses.map((access) => [access].flat()),
    );

  it('starts when a stride repeats, at the given distance and degree', () => {
    expect(requests({ distance: 3, degree: 2 }, 1000, 900, 800)).toEqual([[], [], [500, 400]]);
  });

  it('steps by whole lines under a short stride, and ignores a repeated address', () => {
    expect(requests({}, 0, 4, 4, 8)).toEqual([[], [], [], [24]]);
  });

  it('keeps its stride over one jump, and learns another after that', () => {
    expect(requests({}, 0, 100, 200, 5000, 5100, 5150, 5200, 5250).flat()).toEqual([300, 5200, 5300]);
  });

  it('follows instructions separately, unless they share an entry', () => {
    const interleaved = [0, 1, 2].flatMap((step) => [
      [100 * step, 0x400],
      [9000 - 50 * step, 0x404],
    ]);
    expect(requests({}, ...interleaved).flat()).toEqual([300, 8850]);
    expect(requests({ entries: 2 }, ...interleaved).flat()).toEqual([]);
  });
});
