import fc from 'fast-check';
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
});

/** The expected messages are those that the schema's comments call for. */
function expectAsProtobufjs(accesses) {
  const written = [];
  const out = new RecordBuffer({ write: (bytes) => written.push(...bytes), close() {} });
  const encoder = new CacheEncoder(out);
  const names = [...new Set(accesses.map(({ name }) => name))];
  let cycle = 0;
  const expected = accesses.flatMap(({ cycleDelta, name, kind, address, pc, hit }, index) => {
    cycle += cycleDelta;
    encoder.encode({ cache: name, kind: KINDS[kind], address: address | 0, pc: pc | 0, hit }, cycle);
    const before = accesses[index - 1] ?? { address: 0, pc: 0 };
    const cacheAccess = {
      cycleDelta,
      cache: names.indexOf(name),
      access: ACCESS_KINDS.indexOf(kind),
      addressDelta: address - before.address,
      pcDelta: pc - before.pc,
      hit,
      name: accesses.findIndex((each) => each.name === name) === index ? name : undefined,
    };
    return [...messages.Record.encodeDelimited({ cacheAccess }).finish()];
  });
  out.close();
  expect(written).toEqual(expected);
}

test('the direct encoder writes the bytes that protobufjs writes', () => {
  fc.assert(fc.property(fc.array(access, { minLength: 4 }), expectAsProtobufjs), { numRuns: 100, seed: 1 });
});
