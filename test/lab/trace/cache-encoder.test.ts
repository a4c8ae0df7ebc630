import fc from 'fast-check';
import protobuf from 'protobufjs/minimal.js';
import { expect, test } from 'vitest';
import { ACCESS_KINDS, CacheEncoder } from '../../../lab/trace/cache-encoder.js';
import { messages } from '../../../lab/trace/format.js';
import { RecordBuffer } from '../../../lab/trace/record-buffer.js';
import { Access } from '../../../plugins/contracts/index.js';

const KINDS = { read: Access.Read, write: Access.Write, fetch: Access.Fetch };
const address = fc.oneof(fc.nat(3), fc.integer({ min: 0, max: 2 ** 32 - 1 }));
const access = fc.record({
  cycleDelta: fc.oneof(fc.nat(3), fc.integer({ min: 0, max: 2 ** 40 })),
  name: fc.constantFrom('l1i', 'l1d', 'l2'),
  kind: fc.constantFrom(...Object.keys(KINDS)),
  address,
  pc: address,
  hit: fc.boolean(),
  merged: fc.boolean(),
  names: fc.boolean(),
  fetchId: fc.oneof(fc.nat(3), fc.integer({ min: 0, max: 2 ** 40 })),
});

/** The expected messages are those that the schema's comments call for. */
function expectAsProtobufjs(accesses) {
  const written = [];
  const out = new RecordBuffer({ write: (bytes) => written.push(...bytes), close() {} });
  const encoder = new CacheEncoder(out);
  const names = [...new Set(accesses.map(({ name }) => name))];
  let cycle = 0;
  const expected = accesses.flatMap(
    ({ cycleDelta, name, kind, address, pc, hit, merged, names: isNamed, fetchId }, index) => {
      cycle += cycleDelta;
      encoder.encode(
        { cache: name, kind: KINDS[kind], address: address | 0, pc: pc | 0, hit, merged, fetchId },
        cycle,
        isNamed,
      );
      const named = accesses.slice(0, index).findLast((each) => each.names);
      const before = accesses[index - 1] ?? { address: 0, pc: 0 };
      const cacheAccess = {
        cycleDelta,
        cache: names.indexOf(name),
        access: ACCESS_KINDS.indexOf(kind),
        addressDelta: address - before.address,
        pcDelta: pc - before.pc,
        hit,
        merged,
        ...(isNamed && { fetchIdDelta: fetchId - (named?.fetchId ?? 0), wrongPath: false }),
        name: accesses.findIndex((each) => each.name === name) === index ? name : undefined,
      };
      return [...messages.Record.encodeDelimited({ cacheAccess }).finish()];
    },
  );
  out.close();
  // A cache's name goes before the flag that is set later, and so out of the order of fields.
  const reader = protobuf.Reader.create(Uint8Array.from(written));
  const again = accesses.flatMap(() => [
    ...messages.Record.encodeDelimited(messages.Record.decodeDelimited(reader)).finish(),
  ]);
  expect([again, written.length]).toEqual([expected, expected.length]);
}

test('the direct encoder writes the messages that protobufjs writes, in as many bytes', () => {
  fc.assert(fc.property(fc.array(access, { minLength: 4 }), expectAsProtobufjs), { numRuns: 100, seed: 1 });
});
