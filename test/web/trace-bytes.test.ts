import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { traceBytes } from '../../web/worker/trace-bytes.js';

async function read(bytes, signal = new AbortController().signal) {
  const pieces = [];
  for await (const piece of traceBytes(new Blob([bytes]), signal)) pieces.push(piece.slice());
  return Buffer.concat(pieces);
}

it('unzips every member, wherever a member ends among the pieces that are read', async () => {
  // Random bytes are stored as they are, so these lengths move the end of a member across the end of a piece.
  for (let length = 16_384 - 45; length < 16_384 - 10; length++) {
    const members = [length, 10, 20_000].map((size) => randomBytes(size));
    const unzipped = await read(Buffer.concat(members.map((member) => gzipSync(member))));
    expect(unzipped.equals(Buffer.concat(members)), `after ${length} bytes`).toBe(true);
  }
});

it('gives what precedes a cut, and nothing after Stop', async () => {
  const bytes = Buffer.concat([gzipSync('whole'), gzipSync(randomBytes(100)).subarray(0, 30)]);
  expect(String(await read(bytes))).toMatch(/^whole/);
  expect(await read(bytes, AbortSignal.abort())).toHaveLength(0);
});
