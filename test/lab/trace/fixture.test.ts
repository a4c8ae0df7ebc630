/**
 * test/fixtures/release-1/trace.pb was written by the first release, and is never to be written again: every later release must
 * read it. It is HAZARDS of harness.ts, with two instructions of 64-bit arithmetic before it, on that release's `ooo`.
 * The cycles and counts of events below are a snapshot of the file; the rest follows from the program.
 */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatDiff, formatSummary } from '../../../cli/print/trace.js';
import { Random, TagbusError } from '../../../kernel/index.js';
import { diffTraces } from '../../../lab/analysis/diff.js';
import { summariseTrace } from '../../../lab/analysis/summary.js';
import { EXPORT_FORMATS } from '../../../lab/trace/export/formats.js';
import { exported, ofKind, open, read } from './harness.js';

const bytes = readFileSync('test/fixtures/release-1/trace.pb');

test('a version 1 trace reads whole', async () => {
  const { header, footer, items, retired, truncation } = await read(bytes);
  expect(truncation).toBeUndefined();
  expect(header).toMatchObject({ formatVersion: 1, machineName: 'ooo', xlen: 64 });
  expect(footer).toMatchObject({ instructions: 74, cycles: retired.at(-1).cycle, exit: { reason: 'end' } });
  expect(retired.map(({ number }) => number)).toEqual(Array.from({ length: 74 }, (_, index) => index + 1));
  expect(retired[1]).toMatchObject({
    instruction: { text: 'srli x11, x10, 1' },
    producers: [1],
    value: 2n ** 63n - 1n,
  });
  expect(retired[8]).toMatchObject({ instruction: { symbol: 'loop', symbolOffset: 8 }, memoryProducer: 8, value: 6n });
  expect(ofKind(items, 'event')).toMatchObject([
    {
      name: 'example.event',
      subject: { fetchId: 0 },
      fields: { text: 'a', most: 2n ** 64n - 1n, less: -1, half: 0.5, flag: true },
    },
  ]);
  expect(ofKind(items, 'interval').map(({ instructions }) => instructions)).toEqual([50]);
  expect(ofKind(items, 'squashed')).toHaveLength(footer.stats['fetch.squashed']);
  expect(ofKind(items, 'tables')[0].tables.map(({ name }) => name)).toContain('memoryQueue');
  expect(new Set(ofKind(items, 'memoryOrder').map(({ action }) => action))).toEqual(
    new Set(['forward', 'holdBack', 'replay']),
  );
  const counts = Object.fromEntries(
    [...new Set(items.map(({ kind }) => kind))].map((kind) => [kind, ofKind(items, kind).length]),
  );
  expect({ ...counts, cycles: footer.cycles }).toEqual({
    cacheAccess: 40,
    squashed: 41,
    memoryOrder: 25,
    retired: 74,
    event: 1,
    tables: 1,
    interval: 1,
    cycles: 342,
  });
});

test('a damaged trace gives a result or an error of ours, whatever is done with it', async () => {
  const random = new Random(1);
  const uses = [
    async (input) => formatSummary(await summariseTrace(await open(input))),
    async (input) => formatDiff(await diffTraces(await open(bytes), await open(input))),
    ...EXPORT_FORMATS.map((format) => (input) => exported(input, format)),
  ];
  const outcomes = new Set();
  for (let round = 0; round < 120; round++) {
    const input = Uint8Array.from(bytes);
    const at = random.below(input.length);
    const from = random.below(input.length);
    if (round % 3 === 0) input.copyWithin(at, from, from + 8);
    else input[at] = round % 3 === 1 ? random.below(256) : input[at] ^ (1 << random.below(8));
    try {
      await uses[round % uses.length](input);
      outcomes.add('result');
    } catch (error) {
      if (!(error instanceof TagbusError)) throw error;
      outcomes.add('error');
    }
  }
  expect(outcomes.size).toBe(2);
});
