import { describe, expect, it } from 'vitest';
import { buildUnit } from './harness.js';

const STORED = 0x44332211;

/** Queues stores, and a load behind them, over a memory of 0xee. Store n holds `STORED` + n. */
function situation(selection, stores, load) {
  const bench = buildUnit(selection);
  bench.bytes.fill(0xee);
  const queued = stores.map(({ known = true, data = true, ...plan }, index) => {
    const store = bench.allocate({ op: 'store', value: STORED + index, ...plan });
    if (known) bench.giveAddress(store);
    if (data) bench.giveData(store);
    return store;
  });
  const record = bench.present({ op: 'load', ...load });
  const attempt = () =>
    bench.tryStart(record) ? { value: Number(bench.valueOf(record)), cacheReads: bench.cacheCount('Read') } : 'waits';
  return { ...bench, stores: queued, load: record, attempt };
}

describe('the situations in Mérigot, Parallélisme d’instructions : processeurs superscalaires et VLIW', () => {
  const three = [{ address: 0x1234 }, { address: 0x5678 }, { address: 0x90ab }];
  const unknown = (address) => [{ address: 0xabcd }, { address, known: false }, { address: 0x90ab }];
  const [byte, word] = [1, 4].map((size) => (address) => ({ address, size }));

  it.each([
    ['no match reads the cache', three, word(0xcdef), 0xeeeeeeee, 1],
    ['a match is forwarded', three, word(0x1234), STORED, 0],
    ['a byte beside a byte reads the cache', [byte(0x1238)], byte(0x1236), 0xee, 1],
    ['a byte inside a word is forwarded', [word(0x1236)], byte(0x1238), 0x33, 0],
    ['a word over a byte merges it', [byte(0x1238)], word(0x1236), 0xee11eeee, 1],
    ['a word half over a word merges two bytes', [word(0x1238)], word(0x1236), 0x2211eeee, 1],
  ])('%s', (_, stores, load, value, cacheReads) => {
    expect(situation({ use: 'forward', partialOverlap: 'merge' }, stores, load).attempt()).toEqual({
      value,
      cacheReads,
    });
  });

  it('a match with no data waits for it', () => {
    const queue = situation('forward', [{ address: 0x1234, data: false }, ...three.slice(1)], word(0x1234));
    expect(queue.attempt()).toBe('waits');
    queue.giveData(queue.stores[0]);
    expect(queue.attempt()).toEqual({ value: STORED, cacheReads: 0 });
  });

  it('an unknown address is waited for', () => {
    const queue = situation('forward', unknown(0x100), word(0xcdef));
    expect(queue.attempt()).toBe('waits');
    queue.giveAddress(queue.stores[1]);
    expect(queue.attempt()).toEqual({ value: 0xeeeeeeee, cacheReads: 1 });
  });

  it.each([
    [0x100, 0],
    [0xcdf2, 1],
  ])('or is passed, and checked later: a store to %i causes %i replays', (address, replays) => {
    const queue = situation('speculative', unknown(address), word(0xcdef));
    expect(queue.attempt()).toEqual({ value: 0xeeeeeeee, cacheReads: 1 });
    queue.giveAddress(queue.stores[1]);
    expect(queue.replays).toEqual(Array(replays).fill(queue.load));
  });
});

it.each([
  ['forward', 'covers in part', { address: 0x1002, size: 1 }, 0xee11eeee],
  ['bypass', 'covers', { address: 0x1000 }, STORED],
  ['serial', 'does not touch', { address: 0x2000 }, 0xeeeeeeee],
])('under %s a load waits until a store that %s it is written', (policy, _, store, value) => {
  const queue = situation(policy, [store], { address: 0x1000 });
  expect(queue.tryStart(queue.stores[0])).toBe(true);
  expect(queue.attempt()).toBe('waits');
  queue.commit(queue.stores[0]);
  expect(queue.attempt()).toEqual({ value, cacheReads: 1 });
});

it('does not replay a load that took its bytes from a store younger than the late one', () => {
  const queue = situation('speculative', [{ address: 0x1000, known: false }, { address: 0x1000 }], { address: 0x1000 });
  expect(queue.attempt()).toEqual({ value: STORED + 1, cacheReads: 0 });
  queue.giveAddress(queue.stores[0]);
  expect(queue.replays).toEqual([]);
});
