import fc from 'fast-check';
import { expect, test } from 'vitest';
import { messages } from '../../../lab/trace/format.js';
import { Derived, MAX_RETIRED_BYTES, RetiredEncoder } from '../../../lab/trace/retired-encoder.js';
import { Before, Hold, InFlight, NEVER, STAGES, Wait, WAIT_COUNT } from '../../../plugins/contracts/index.js';
import { MOST_HOLDS } from '../../../plugins/parts/hold-list.js';

const LARGEST = 2 ** 51;
const amount = fc.oneof(fc.nat(200), fc.nat(), fc.integer({ min: 0, max: LARGEST }));
const reason = fc.nat(WAIT_COUNT - 1);
const each = (keys, arbitrary) => Object.fromEntries(keys.map((key) => [key, arbitrary]));
const DERIVED = ['producers', 'memoryProducer', 'useful', 'lost', 'fetchGap', 'value', 'omitted', 'levelDelta'];
const DELAYS = ['earlierDelay', 'allocateDelay', 'operandDelay', 'startDelay', 'missDelay', 'writeDelay'];
const REASONS = ['fetchWait', 'earlierWait', 'allocateWait', 'startWait', 'writeWait'];
const CYCLES = STAGES.map((stage) => `${stage}Cycle`);

const inFlight = fc.record({
  ...each(CYCLES, fc.oneof(fc.constant(NEVER), amount)),
  ...each(DELAYS, fc.oneof(fc.constant(0), amount)),
  ...each(REASONS, reason),
  ...each(['taken', 'mispredicted', 'trapped'], fc.boolean()),
  unit: fc.integer({ min: -1, max: 300 }),
  ...each(['memoryProducer', 'omitted'], fc.oneof(fc.constant(0), amount)),
  useful: fc.boolean(),
  levelDelta: fc.integer({ min: -3, max: 3 }),
  producers: fc.array(amount, { maxLength: 3 }),
  lost: fc.array(fc.tuple(reason, amount), { maxLength: 4 }).map((pairs) => pairs.flat()),
  fetchGap: fc.integer({ min: -3, max: 300 }),
  value: fc.oneof(fc.constant(0), amount),
  instructionId: fc.nat(),
  addressDelta: fc.oneof(fc.integer({ min: -70, max: 70 }), fc.integer({ min: -(2 ** 32), max: 2 ** 32 })),
});

/** Checks each record against the message that the schema's comments call for, as protobufjs encodes and decodes it. */
function expectAsProtobufjs(stages, records) {
  const encoder = new RetiredEncoder(stages);
  let base = 0;
  for (const record of records) {
    const all = stages.map((stage) => record[`${stage}Cycle`]);
    const passed = all.filter((cycle) => cycle !== NEVER);
    const retired = {
      instruction: record.instructionId,
      cycles: passed.map((cycle, index) => cycle - (passed[index - 1] ?? base)),
      skippedStages: all.reduce((mask, cycle, index) => mask + (cycle === NEVER ? 2 ** index : 0), 0),
      unit: record.unit + 1,
      waits: [
        [0, record.fetchWait, 0],
        [1, record.earlierWait, record.earlierDelay],
        [1, record.allocateWait, record.allocateDelay],
        [2, Wait.Operand, record.operandDelay],
        [2, record.startWait, record.startDelay],
        [3, Wait.DataMiss, record.missDelay],
        [4, record.writeWait, record.writeDelay],
      ]
        .filter(([before, why, cycles]) => why !== Wait.None && (cycles > 0 || before === 0))
        .flat(),
      waitDetails: [],
      addressDelta: record.addressDelta,
      taken: record.taken,
      mispredicted: record.mispredicted,
      trapped: record.trapped,
      ...Object.fromEntries(DERIVED.map((key) => [key, record[key]])),
    };
    const derived = {
      ...record,
      producerCount: record.producers.length,
      charges: { useful: record.useful, lost: record.lost, lostCount: record.lost.length },
      hasValue: record.value !== 0,
      value: new Uint8Array(BigUint64Array.of(BigInt(record.value)).buffer),
    };
    base = passed[0] ?? base;
    const buffer = new Uint8Array(5 + MAX_RETIRED_BYTES).fill(0xff);
    const bytes = buffer.subarray(5, encoder.encode(buffer, 5, record, derived));
    const decoded = messages.Record.decodeDelimited(bytes).retired;
    expect(messages.Retired.toObject(decoded, { longs: Number, defaults: true })).toEqual(retired);
    expect([...bytes]).toEqual([...messages.Record.encodeDelimited({ retired }).finish()]);
  }
}

test('the direct encoder writes the bytes that protobufjs writes', () => {
  fc.assert(fc.property(fc.subarray([...STAGES]), fc.array(inFlight, { maxLength: 4 }), expectAsProtobufjs), {
    numRuns: 200,
    seed: 1,
  });
});

test('records around and beyond 127 bytes get longer lengths', () => {
  for (let bytes = 0; bytes < 40; bytes++) {
    const delay = (index) => 128 ** Math.max(0, Math.min(7, bytes - 7 * index));
    const record = {
      ...Object.fromEntries(CYCLES.map((key, index) => [key, index % 2 === 0 ? LARGEST : 0])),
      ...Object.fromEntries(DELAYS.map((key, index) => [key, delay(index)])),
      ...each(REASONS, Wait.Bus),
      ...each(['taken', 'mispredicted', 'trapped'], true),
      ...each(['memoryProducer', 'fetchGap', 'value', 'omitted'], bytes < 39 ? 0 : LARGEST),
      ...each(['producers', 'lost'], bytes < 39 ? [] : [LARGEST, LARGEST]),
      useful: false,
      levelDelta: 0,
      unit: 300,
      instructionId: 2 ** 31,
      addressDelta: -(2 ** 32),
    };
    expectAsProtobufjs(STAGES, [record]);
  }
});

test('the most holds that an instruction can have fit, with lists of more than 127 bytes', () => {
  const [far, id] = [2 ** 40, 2 ** 41];
  const items = Array.from({ length: MOST_HOLDS }, (_, index) => {
    const hold = new Hold().begin(Before.Start, Wait.Unit, far * (index + 1), far, 500);
    for (let holder = 1; holder <= 4; holder++) hold.nameById(id + holder * far);
    return hold;
  });
  const record = Object.assign(new InFlight(0, 0, { source1: 0, source2: 0, source3: 0 }), { id, fetchCycle: 0 });
  const encoder = new RetiredEncoder(['fetch'], { holdsOf: () => ({ items, length: items.length }) });
  const buffer = new Uint8Array(MAX_RETIRED_BYTES);
  const end = encoder.encode(buffer, 0, record, new Derived());
  expect(end).toBeLessThanOrEqual(MAX_RETIRED_BYTES);
  const { retired } = messages.Record.decodeDelimited(buffer.subarray(0, end));
  const { waits, waitDetails } = messages.Retired.toObject(retired, { longs: Number });
  expect(waits).toEqual(items.flatMap(() => [Before.Start, Wait.Unit, far]));
  expect(waitDetails).toEqual(items.flatMap(({ from }) => [from, 500, 4, -far, -2 * far, -3 * far, -4 * far]));
});
