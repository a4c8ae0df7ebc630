import { describe, expect, it } from 'vitest';
import { State } from '../../../../plugins/cores/stations/entry.js';
import { OperandNetwork } from '../../../../plugins/cores/stations/operand-network.js';
import { Wakeup } from '../../../../plugins/cores/stations/wakeup.js';
import { ADD, STORE } from '../../../support/instructions.js';
import { bench, sequenceOf } from './harness.js';

/** x1 and x2 await instructions 0 and 1, whose results will be 10 and 20. Any other register holds its own number. */
function network() {
  const { values, entries, issued } = bench();
  const producers = [issued(ADD), issued(ADD)];
  producers.forEach(({ record }, index) => (values.signed[record.result] = BigInt(10 * (index + 1))));
  const registers = {
    read: (register, to) => producers[register - 1]?.record ?? void (values.signed[to] = BigInt(register)),
  };
  const sink = { ready: [], data: [] };
  const wakeup = new Wakeup(
    { add: (entry) => ((entry.state = State.Ready), sink.ready.push([sequenceOf(entry), entry.readyCycle])) },
    { dataArrived: (entry, cycle) => sink.data.push([sequenceOf(entry), cycle]) },
  );
  const operands = new OperandNetwork(entries.bySlot, registers, values, wakeup);
  const consume = ([source1, source2, source3 = 0], fields = ADD, gate = 0b111) => {
    const entry = issued({ ...fields, source1, source2, source3 }, { state: State.Waiting, gate, readyCycle: 3 });
    operands.capture(entry);
    return entry;
  };
  const captured = ({ record }) => [...values.signed.subarray(record.operands, record.operands + 3)].map(Number);
  return { operands, producers, sink, consume, captured };
}

describe('the operand network', () => {
  it('copies the values that exist, and takes tags for the rest', () => {
    const { operands, producers, consume, captured } = network();
    const consumer = consume([7, 2, 1]);
    expect([consumer.missing, captured(consumer)[0]]).toEqual([0b110, 7]);
    expect([0, 1, 2].map((operand) => operands.awaited(consumer, operand)?.sequence)).toEqual([undefined, 1, 0]);
    for (const producer of producers) operands.broadcast(producer, 5);
    expect([consumer.missing, captured(consumer)]).toEqual([0, [7, 20, 10]]);
  });

  it('gives a result to every operand with its tag, and to no other', () => {
    const { operands, producers, sink, consume, captured } = network();
    const consumers = [consume([1, 1]), consume([7, 1]), consume([2, 7])];
    operands.broadcast(producers[0], 5);
    expect(consumers.map((each) => captured(each).slice(0, 2).join())).toEqual(['10,10', '7,10', '0,7']);
    expect(sink.ready.map(String).sort()).toEqual(['2,5', '3,5']);
  });

  it('forgets a tag once it has been broadcast', () => {
    const { operands, producers, consume } = network();
    const consumer = consume([1, 7]);
    operands.broadcast(producers[0], 5);
    operands.broadcast(producers[0], 9);
    expect(consumer.readyCycle).toBe(5);
  });

  it('gives nothing to squashed consumers, and still serves the older', () => {
    const { operands, producers, sink, consume, captured } = network();
    const [, second, third] = [consume([1, 7]), consume([1, 2, 1]), consume([2, 1])];
    operands.withdraw(third);
    operands.withdraw(second);
    for (const producer of producers) operands.broadcast(producer, 5);
    expect([sink.ready, [...captured(second), ...captured(third)]]).toEqual([[[2, 5]], [0, 0, 0, 0, 0, 0]]);
  });
});

describe('wake-up', () => {
  it('comes with the last operand, for the latest cycle in which one can be used', () => {
    const { operands, producers, sink, consume } = network();
    consume([1, 2]);
    operands.broadcast(producers[0], 8);
    expect(sink.ready).toEqual([]);
    operands.broadcast(producers[1], 6);
    expect(sink.ready).toEqual([[2, 8]]);
  });

  it('is never for a cycle before the first that issue allows', () => {
    const { operands, producers, sink, consume } = network();
    consume([1, 7]);
    operands.broadcast(producers[0], 2);
    expect(sink.ready).toEqual([[2, 3]]);
  });

  it('of a store needs only the base, and its data later does not wake it twice', () => {
    const { operands, producers, sink, consume } = network();
    const store = consume([1, 2], STORE, 0b001);
    operands.broadcast(producers[0], 5);
    operands.broadcast(producers[1], 9);
    expect(sink).toEqual({ ready: [[2, 5]], data: [[2, 9]] });
    expect([store.readyCycle, store.dataCycle]).toEqual([5, 9]);
  });
});
