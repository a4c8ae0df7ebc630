/** Every verb gives one answer. test/external/sweep-queue.test.ts holds a queue worker to the same. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as library from '../../../lab/host/index.js';
import { INPUT_KINDS, REQUESTS, requestOf, scratch } from '../../support/verbs.js';

const folder = scratch();

test.each(Object.keys(INPUT_KINDS))('run, compare, sweep and the library agree on %s', async (kind) => {
  const agree = fc.asyncProperty(REQUESTS, async (choices) => {
    const request = await requestOf(kind, choices, folder);
    const expected = request.libraryRun(library);
    expect(expected.exit.reason).not.toBe('fault');
    if (request.written) expect(expected.stats['core.code.translations']).toBe(0);
    expect(request.libraryCompare(library)).toEqual(expected);
    const others = [request.run(), request.compare(), request.sweep(), request.librarySweep(library)];
    expect(await Promise.all(others)).toEqual(Array(4).fill(expected));
  });
  // Each takes several processes, so there is one here and the external suite has more.
  await fc.assert(agree, { numRuns: 1, endOnFailure: true });
});
