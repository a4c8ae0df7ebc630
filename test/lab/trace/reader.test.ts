import protobuf from 'protobufjs/minimal.js';
import { expect, test } from 'vitest';
import { messages } from '../../../lab/trace/format.js';
import { LOOP, open, read, traced } from './harness.js';

const { bytes } = await traced(LOOP, 'inorder');
const whole = await read(bytes);
const encode = (record) => messages.Record.encodeDelimited(record).finish();
const header = encode({
  header: { format: 'tagbus.trace', formatVersion: 1, stages: [{ name: 'commit' }, { name: 'x' }] },
});

test('pieces of any size read the same', async () => {
  expect(whole.truncation).toBeUndefined();
  for (const size of [1, 7, 1000]) {
    const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
      bytes.subarray(index * size, (index + 1) * size),
    );
    expect(await read(...pieces)).toEqual(whole);
  }
});

test('batches are the retired instructions alone', async () => {
  const retired = [];
  for await (const batch of (await open(bytes)).batches()) retired.push(...batch);
  expect(retired).toEqual(whole.retired);
  expect(whole.items.length).toBeGreaterThan(retired.length);
});

test('a trace that is cut anywhere reads up to its last whole record, and says so', async () => {
  const ends = [];
  for (const reader = new protobuf.Reader(bytes); reader.pos < bytes.length;)
    ends.push({ kind: messages.Record.decodeDelimited(reader).kind, end: reader.pos });
  await expect(read(bytes.subarray(0, ends[0].end - 1))).rejects.toThrow('test.pb is cut short inside its header');
  for (let length = ends[0].end; length < ends.at(-2).end + 4; length++) {
    const expected = ends.filter(({ kind, end }) => kind === 'retired' && end <= length).length;
    const { retired, footer, truncation } = await read(bytes.subarray(0, length));
    expect(retired).toEqual(whole.retired.slice(0, expected));
    expect(footer).toBeUndefined();
    expect(truncation).toContain(`test.pb is cut short: it ends after ${expected} instructions`);
  }
});

test('records and fields that a later release adds are skipped', async () => {
  const record = protobuf.Writer.create().fork().uint32(0x7a).string('an event').ldelim().finish();
  const retired = { cycles: [2 ** 40], skippedStages: 2, $unknowns: [Uint8Array.of(0x78, 1)] };
  const trace = await read(header, record, encode({ instruction: { pc: 8 } }), record, encode({ retired }));
  expect(trace.retired).toMatchObject([{ instruction: { pc: 8 }, cycles: { commit: 2 ** 40 } }]);
});

test('a newer version is refused by name', async () => {
  await expect(read(encode({ header: { format: 'tagbus.trace', formatVersion: 2 } }))).rejects.toThrow(
    'test.pb is a trace of format version 2, and this Tagbus reads up to version 1',
  );
});

test.each([
  ['nothing', new Uint8Array(0)],
  ['a word', Buffer.from('hello')],
  ['assembly', Buffer.from(LOOP)],
  ['zeros', new Uint8Array(100)],
  ['ones', new Uint8Array(100).fill(0xff)],
  ['another format', encode({ header: { format: 'other', formatVersion: 1 } })],
])('a file of %s is no trace', async (_, contents) => {
  await expect(read(contents)).rejects.toThrow(/^test.pb is .*not a Tagbus trace/);
});

test.each([
  ['cannot be decoded', Uint8Array.of(0xff, 0xff, 0xff, 0xff, 0x0f)],
  ['cannot be decoded', Uint8Array.of(2, 0x12, 100)],
  ['undefined instruction', encode({ retired: { instruction: 9 } })],
  ['too few cycles', encode({ retired: { cycles: [1] } })],
  ['too many cycles', encode({ retired: { cycles: [1, 1, 1] } })],
  ['undefined unit', encode({ retired: { cycles: [1, 1], unit: 1 } })],
  ['undefined wait', encode({ retired: { cycles: [1, 1], waits: [0, 0, 1] } })],
  ['part of a wait', encode({ retired: { cycles: [1, 1], waits: [0] } })],
  ['part of a wait', encode({ retired: { cycles: [1, 1], lost: [0] } })],
  ['out of range', encode({ retired: { cycles: [-1, 1] } })],
  ['out of range', encode({ retired: { cycles: [1, 1], producers: [5] } })],
  ['undefined cache', encode({ cacheAccess: { cache: 1 } })],
  ['names no access', encode({ memoryOrder: { cycle: 1 } })],
  ['second header', header],
  ['after its footer', Buffer.concat([encode({ footer: {} }), header])],
])('damage is named: %s', async (fault, tail) => {
  await expect(read(header, encode({ instruction: {} }), tail)).rejects.toThrow(
    new RegExp(`^test.pb is damaged: .*${fault}`),
  );
});
