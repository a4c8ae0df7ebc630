import { describe, expect, test } from 'vitest';
import { Probes, Random, Statistics } from '../../kernel/index.js';

describe('probes', () => {
  test('a probe is active while it has a listener, whichever came first', () => {
    const probes = new Probes();
    const heard = [];
    const other = probes.probe('other');
    const stop = probes.on('constructor', (payload) => heard.push(payload));
    const probe = probes.probe('constructor');
    expect([probe.active, other.active]).toEqual([true, false]);
    probe.emit(1);
    other.emit(2);
    stop();
    probe.emit(3);
    expect([heard, probe.active]).toEqual([[1], false]);
  });

  test('ending one subscription, even twice, leaves another of the same function', () => {
    const probes = new Probes();
    const heard = [];
    const listener = (payload) => heard.push(payload);
    const stop = probes.on('event', listener);
    probes.on('event', listener);
    stop();
    stop();
    probes.probe('event').emit(1);
    expect([heard, probes.probe('event').active]).toEqual([[1], true]);
  });
});

describe('statistics', () => {
  test('a snapshot has the whole tree, by dotted name, in the order of registration', () => {
    const root = new Statistics();
    const cache = root.scope('chip').scope('cache');
    const misses = cache.counter('misses');
    root.gauge('twice', () => 2 * misses.value);
    const depth = cache.histogram('depth', 1);
    misses.value += 3;
    depth.add(0, 4);
    depth.add(1);
    depth.add(9);
    expect(Object.entries(cache.snapshot())).toEqual([
      ['chip.cache.misses', 3],
      ['twice', 6],
      ['chip.cache.depth.0', 4],
      ['chip.cache.depth.1', 2],
    ]);
    expect(() => root.counter('chip.cache.misses')).toThrow('exists already');
  });

  test('a figure that is not finite reads as 0', () => {
    const statistics = new Statistics();
    statistics.gauge('rate', () => 0 / 0);
    statistics.group('rates', () => [['a', 1 / 0]]);
    expect(statistics.snapshot()).toEqual({ rate: 0, 'rates.a': 0 });
  });
});

describe('random numbers', () => {
  const draws = (seed, count) => {
    const random = new Random(seed);
    return Array.from({ length: count }, () => random.below(10));
  };

  test('the seed decides the stream', () => {
    expect(draws(7, 20)).toEqual(draws(7, 20));
    expect(draws(7, 20)).not.toEqual(draws(8, 20));
  });

  // 27.88 is the 0.1% point of chi-squared with nine degrees of freedom.
  test.each([-1, 0, 1])('seed %i gives uniform digits', (seed) => {
    const counts = Array(10).fill(0);
    for (const digit of draws(seed, 10_000)) counts[digit]++;
    expect(counts.reduce((sum, count) => sum + (count - 1000) ** 2 / 1000, 0)).toBeLessThan(27.88);
  });
});
