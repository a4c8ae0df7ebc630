import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatTimeLeft } from '../../../../cli/print/sweep.js';
import { markBest, ranked } from '../../../../lab/studies/sweep/ranking.js';
import { storageBitsOf } from '../../../../lab/studies/sweep/storage-cost.js';
import { matching, trendsOf } from '../../../../lab/studies/sweep/trends.js';

const sample = (values, ipc, storageBits = 0, machine = 'a') => ({ machine, values, ipc, storageBits, best: false });

test('a point is best when its cost is known and no point of its machine dominates it', () => {
  const point = fc.record({
    machine: fc.constantFrom('a', 'b'),
    ipc: fc.nat(4),
    storageBits: fc.option(fc.nat(4), { nil: undefined }),
  });
  const dominates = (a, b) =>
    a.machine === b.machine &&
    a.storageBits <= b.storageBits &&
    a.ipc >= b.ipc &&
    (a.storageBits < b.storageBits || a.ipc > b.ipc);
  fc.assert(
    fc.property(fc.array(point), (points) => {
      const samples = points.map((each) => ({ ...each, best: false }));
      markBest(samples);
      expect(samples.map(({ best }) => best)).toEqual(
        points.map((each) => each.storageBits !== undefined && !points.some((rival) => dominates(rival, each))),
      );
    }),
  );
});

test('several programs are ranked by the geometric mean of the designs that ran them all', () => {
  const [mean] = ranked([
    { program: 'p', samples: [sample([0], 1), sample([1], 2), sample([2], 9)] },
    { program: 'q', samples: [sample([0], 4), sample([1], 1)] },
  ]);
  expect(mean.samples).toMatchObject([
    { ipc: expect.closeTo(2), best: true },
    { ipc: expect.closeTo(Math.SQRT2), best: false },
  ]);
});

test('storage is predictor bits and cache data, and is unknown if a part is silent', () => {
  const config = {
    predictor: {},
    btb: {},
    caches: { l1d: { sizeBytes: 100, victimBytes: 10 }, l2: { sizeBytes: 1000 } },
  };
  const stats = { 'predictor.storageBits': 5, 'btb.storageBits': 2 };
  expect(storageBitsOf(config, stats)).toBe(7 + 8 * 1110);
  expect(storageBitsOf(config, { 'btb.storageBits': 2 })).toBeUndefined();
  expect(storageBitsOf({ ...config, caches: { l1d: {} } }, stats)).toBeUndefined();
});

test('a trend takes the fastest of the free settings, and is flat for a machine that left its axis out', () => {
  const samples = [sample([0, 0], 1), sample([0, 1], 3), sample([1, 0], 2), sample([null, 0], 7, 0, 'b')];
  const ipcs = (held) => trendsOf(matching(samples, held), 0, 2).map((trend) => trend.samples.map((each) => each?.ipc));
  expect(ipcs([undefined, undefined])).toEqual([
    [3, 2],
    [7, 7],
  ]);
  expect(ipcs([undefined, 1])).toEqual([[3, undefined]]);
});

test('the time left follows the pace so far', () => {
  expect([0, 50, 10, 1].map((done) => formatTimeLeft(done, 100, 60))).toEqual([
    '',
    '60 s left',
    '9 min left',
    '1 h 39 min left',
  ]);
});
