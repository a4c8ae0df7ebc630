import { describe, expect, it } from 'vitest';
import { definePlugin, Random, TagbusError } from '../../../kernel/index.js';
import { Access, PENDING, REPLACEMENT } from '../../../plugins/contracts/index.js';
import { A, B, buildHierarchy, C, D, OTHER, reads } from './harness.js';

const { Fetch, Read, Write } = Access;

describe('timing', () => {
  it('holds a line from the cycle in which it arrives', () => {
    const { run, counts } = buildHierarchy([{}]);
    expect(run(reads({ 1: A, 10: A + 4, 11: A + 12 }))).toEqual([11, 11, 11]);
    expect(counts('l1')).toMatchObject({
      reads: 3,
      writes: 0,
      readMisses: 1,
      writeMisses: 0,
      mergedMisses: 1,
      writebacks: 0,
    });
  });

  it('adds its latency to hits and misses, so that merging is never quicker than a hit', () => {
    const { run } = buildHierarchy([{ latencyCycles: 3 }]);
    expect(run(reads({ 0: A, 9: A, 12: A }))).toEqual([13, 13, 15]);
  });

  it('returns 0 from a miss that takes no time', () => {
    const { port, scheduler, counts } = buildHierarchy([{ missRegisters: 1 }, {}], { latencyCycles: 0 });
    const requester = { filled: () => expect.unreachable() };
    expect([A, B, C, A].map((address) => port.access(address, 4, Read, 0, requester, 0))).toEqual([0, 0, 0, 0]);
    scheduler.run();
    expect(counts('l1').readMisses).toBe(4);
  });

  it('takes only its own latency over an instant memory', () => {
    expect(buildHierarchy([{ latencyCycles: 3 }], { latencyCycles: 0 }).run([[1, A]])).toEqual([4]);
  });

  it('sums the latencies of the levels that an access reaches', () => {
    const { run } = buildHierarchy([{}, { sizeBytes: 256, latencyCycles: 12 }], { latencyCycles: 5000 });
    expect(run(reads({ 0: A, 1: B, 6000: C, 12000: A, 13000: A }))).toEqual([5012, 5013, 11012, 12012, 13000]);
  });

  it('fills a line for a requester that does not wait', () => {
    const { port, run } = buildHierarchy([{}]);
    expect(port.access(A, 4, Write, 0, undefined, 0)).toBe(PENDING);
    expect(run(reads({ 5: A, 20: A }))).toEqual([10, 20]);
  });

  it('lets a requester make its next access from within an answer', () => {
    const { port, scheduler } = buildHierarchy([{ missRegisters: 1 }]);
    const ends = [];
    const requester = {
      filled(ticket) {
        ends.push([ticket, scheduler.now]);
        if (ticket === A) port.access(C, 4, Read, 0, requester, C);
      },
    };
    for (const address of [A, B]) port.access(address, 4, Read, 0, requester, address);
    scheduler.run();
    expect(ends.flat()).toEqual([A, 10, B, 20, C, 30]);
  });
});

describe('stalls', () => {
  it('queues misses in order for a miss register, while hits and merges go on', () => {
    const { run, counts } = buildHierarchy([{ missRegisters: 1 }]);
    const ends = run(reads({ 0: OTHER, 20: A, 21: B, 22: C, 23: OTHER, 24: A, 25: C }));
    expect(ends).toEqual([10, 30, 40, 50, 23, 30, 50]);
    expect(counts('l1')).toMatchObject({ reads: 7, readMisses: 4, mergedMisses: 2 });
  });

  it('queues a miss whose whole set awaits fills, but not one to another set', () => {
    expect(buildHierarchy([{}]).run(reads({ 0: A, 1: B, 2: C, 3: OTHER }))).toEqual([10, 11, 20, 13]);
  });

  it('makes even hits wait when it is blocking', () => {
    const { run, counts } = buildHierarchy([{ blocking: true }]);
    expect(run(reads({ 0: A, 20: B, 21: A, 22: OTHER, 23: B }))).toEqual([10, 30, 30, 40, 40]);
    expect(counts('l1')).toMatchObject({ reads: 5, readMisses: 3, mergedMisses: 0 });
  });
});

describe('replacement and writing', () => {
  it('evicts the least recently used line, writing it back first if it is dirty', () => {
    const { run, traffic, counts } = buildHierarchy([{}]);
    run([
      [0, A, Write],
      [20, B, Fetch],
      [40, A],
      [60, C],
      [80, D],
      [100, A],
      [120, B],
    ]);
    expect(traffic).toEqual([
      '0: Read 0+16',
      '20: Fetch 32+16',
      '60: Read 64+16',
      '80: Write 0+16',
      '80: Read 96+16',
      '100: Read 0+16',
      '120: Read 32+16',
    ]);
    expect(counts('l1')).toMatchObject({
      reads: 6,
      writes: 1,
      readMisses: 5,
      writeMisses: 1,
      mergedMisses: 0,
      writebacks: 1,
    });
  });

  it.each([
    ['merges', 5],
    ['hits', 15],
  ])('dirties a line by a write that %s', (_, cycle) => {
    const { run, traffic } = buildHierarchy([{ ways: 1 }]);
    run([
      [0, 0xfffffff0],
      [cycle, 0xfffffff4, Write],
      [20, 48],
    ]);
    expect(traffic).toEqual([`0: Read ${0xfffffff0}+16`, `20: Write ${0xfffffff0}+16`, '20: Read 48+16']);
  });

  it('passes over a victim that awaits its fill, for the next least recently used', () => {
    const { run } = buildHierarchy([{ sizeBytes: 48, ways: 3 }]);
    const ends = run(reads({ 0: A, 1: B, 20: C, 21: B, 22: A, 23: D, 40: A, 41: C, 42: B }));
    expect(ends).toEqual([10, 11, 30, 21, 22, 33, 40, 41, 52]);
  });

  it('fills invalid ways first and spares awaited lines, whatever the policy says', () => {
    const create = () => () => ({ bitsPerSet: 0, touch() {}, insert() {}, victim: () => 0 });
    const firstWay = definePlugin({ kind: REPLACEMENT, name: 'firstWay', summary: 'Evicts way 0', create });
    const { run } = buildHierarchy([{ replacement: 'firstWay' }], undefined, [firstWay]);
    expect(run(reads({ 0: A, 20: B, 40: A, 41: C, 42: D, 60: C, 61: D }))).toEqual([10, 30, 40, 51, 52, 60, 61]);
  });
});

describe('lines', () => {
  it.each([
    [2, 10],
    [1, 20],
  ])('with %i miss registers, ends an access across two absent lines in cycle %i', (missRegisters, end) => {
    const { run, counts } = buildHierarchy([{ missRegisters }]);
    expect(run(reads({ 0: 14, 30: 14, 40: 30 }))).toEqual([end, 30, 50]);
    expect(counts('l1')).toMatchObject({ reads: 6, readMisses: 3 });
  });

  it('crosses the sign boundary and the end of the address space', () => {
    const { run, traffic } = buildHierarchy([{}]);
    expect(run(reads({ 0: 0x7ffffffe, 1: 0xfffffffe }))).toEqual([10, 11]);
    expect(traffic).toEqual([
      `0: Read ${2 ** 31 - 16}+16`,
      `0: Read ${2 ** 31}+16`,
      `1: Read ${2 ** 32 - 16}+16`,
      '1: Read 0+16',
    ]);
  });

  it('merges short lines into one long line below', () => {
    const { run, traffic } = buildHierarchy([{}, { sizeBytes: 256, lineBytes: 64, latencyCycles: 2 }]);
    expect(run(reads({ 0: 16, 1: 0, 20: 48 }))).toEqual([12, 12, 22]);
    expect(traffic).toEqual(['0: Read 0+64']);
  });

  it('gathers a long line from short lines below', () => {
    const { run, traffic } = buildHierarchy([
      { sizeBytes: 128, lineBytes: 64 },
      { missRegisters: 2, latencyCycles: 2 },
    ]);
    expect(run([[0, 40]])).toEqual([22]);
    expect(traffic).toEqual(['0: Read 0+16', '0: Read 16+16', '10: Read 32+16', '10: Read 48+16']);
  });
});

it('reports each lookup to the probe, a merge as no hit', () => {
  const { run, probes } = buildHierarchy([{}]);
  const seen = [];
  probes.on('cacheAccess', (payload) => seen.push({ ...payload }));
  run([
    [0, 4, Fetch],
    [1, 8, Write],
    [20, 12, Read],
  ]);
  expect(seen).toEqual([
    { cache: 'l1', address: 4, kind: Fetch, pc: 0x400, hit: false, merged: false, fetchId: -1 },
    { cache: 'l1', address: 8, kind: Write, pc: 0x401, hit: false, merged: true, fetchId: -1 },
    { cache: 'l1', address: 12, kind: Read, pc: 0x402, hit: true, merged: false, fetchId: -1 },
  ]);
});

it.each([
  [{ sizeBytes: 16 }, /l1 \(setAssociative\): 16 bytes cannot hold 2 ways.*Raise sizeBytes to 32/],
  [{ sizeBytes: 96 }, /Set sizeBytes to 64 or 128/],
  [{ sizeBytes: 65 }, /Set sizeBytes to 64 or 128/],
  [{ sizeBytes: 1 << 28 }, /Lower sizeBytes or raise lineBytes/],
  [{ victimBytes: 24 }, /Set victimBytes to a multiple of 16/],
  [{ sizeBytes: 48, ways: 3, replacement: 'plru' }, /l1.*plru needs.*power of two, not 3/],
  [{ lineBytes: 24 }, /l1.lineBytes must be a power of two/],
])('refuses the geometry %j', (parameters, message) => {
  expect(() => buildHierarchy([parameters])).toThrow(TagbusError);
  expect(() => buildHierarchy([parameters])).toThrow(message);
});

it('answers every access of a random burst once, and passes down exactly its misses and write-backs', () => {
  const random = new Random(7);
  const anyCache = () => ({
    sizeBytes: 128,
    ways: 1 << random.below(3),
    lineBytes: 8 << random.below(3),
    latencyCycles: random.below(3),
    missRegisters: 1 + random.below(4),
    blocking: random.below(4) === 0,
  });
  for (let trial = 0; trial < 100; trial++) {
    const [upper, lower] = [anyCache(), anyCache()];
    const { run, counts } = buildHierarchy([upper, lower], { latencyCycles: 3 * random.below(3) });
    const accesses = Array.from({ length: 200 }, () => [random.below(600), random.below(400), random.below(3), 8]);
    const ends = run(accesses);
    expect(accesses.filter(([cycle], index) => !(ends[index] >= cycle + upper.latencyCycles))).toEqual([]);
    const [l1, l2] = [counts('l1'), counts('l2')];
    const parts = Math.max(1, upper.lineBytes / lower.lineBytes);
    expect(l2).toMatchObject({ reads: parts * (l1.readMisses + l1.writeMisses), writes: parts * l1.writebacks });
    expect(counts('memory')).toEqual({ reads: l2.readMisses + l2.writeMisses, writes: l2.writebacks });
  }
});
