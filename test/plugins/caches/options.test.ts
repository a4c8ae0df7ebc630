import { describe, expect, it } from 'vitest';
import { Random } from '../../../kernel/index.js';
import { Access } from '../../../plugins/contracts/index.js';
import { prepare } from '../../support/machines.js';
import { A, apart, B, buildHierarchy, C, D, OTHER, reads } from './harness.js';

const { Read, Write } = Access;
const writes = (byCycle) => reads(byCycle).map((access) => [...access, Write]);

describe('write policies', () => {
  it.each([
    [{ write: 'through' }, [0, 110, 200], ['0: Write 4+4', '100: Read 0+16', '200: Write 8+4']],
    [{ write: 'through', writeAllocate: true }, [10, 100, 200], ['0: Read 0+16', '0: Write 4+4', '200: Write 8+4']],
    [{ writeAllocate: false }, [0, 110, 200], ['0: Write 4+4', '100: Read 0+16', '300: Write 0+16']],
  ])('%j', (parameters, ends, sent) => {
    const { run, traffic } = buildHierarchy([{ ways: 1, ...parameters }]);
    expect(run(apart([4, Write], A, [8, Write], C))).toEqual([...ends, 310]);
    expect(traffic).toEqual([...sent, '300: Read 64+16']);
  });

  it('sends each line its own bytes of a write that crosses lines', () => {
    const { run, traffic } = buildHierarchy([{ write: 'through' }]);
    run([[0, 14, Write, 8]]);
    expect(traffic).toEqual(['0: Write 14+2', '0: Write 16+6']);
  });
});

describe('the write buffer', () => {
  it('holds up writes through when it is full, but not reads', () => {
    const { run } = buildHierarchy([{ write: 'through', writeBufferEntries: 2 }]);
    expect(run([...writes({ 0: A, 1: A, 2: A, 3: A, 4: A }), [5, B]])).toEqual([0, 1, 10, 11, 20, 15]);
  });

  it('holds up the misses of a write-back cache when it is full', () => {
    const { run } = buildHierarchy([{ ways: 1, writeBufferEntries: 1 }]);
    expect(run([[0, A, Write], ...reads({ 20: C, 21: OTHER })])).toEqual([10, 30, 40]);
  });

  it.each(['through', 'back'])('keeps a core that only stores in step with a slow memory: write %s', (write) => {
    const source = 'addi t0, sp, -2000\n1: sw t0, 0(t0)\naddi t0, t0, -16\nj 1b';
    const caches = { l1i: null, l2: null, l1d: { sizeBytes: 64, ways: 1, lineBytes: 16, write } };
    const simulation = prepare(source, { caches, memory: { bankBusyCycles: 50 } }, { maxCycles: 20_000 });
    simulation.runThrough();
    const { stats } = simulation.finish();
    // The bank takes 400 accesses in that time. The write buffer and store queue hold 16 each, and 8 reads may be out.
    expect(stats['l1d.writes']).toBeGreaterThan(150);
    expect(stats['l1d.writes']).toBeLessThanOrEqual(400 + 16 + 16 + 1);
    expect(stats['memory.reads'] + stats['memory.writes']).toBeLessThanOrEqual(400 + 16 + 8 + 1);
  });
});

describe('a victim cache', () => {
  const direct = { sizeBytes: 32, ways: 1, victimBytes: 32 };

  it('swaps lines in swapCycles, without a miss or traffic', () => {
    const { run, counts } = buildHierarchy([{ ...direct, swapCycles: 2 }]);
    expect(run(apart(A, B, A, B))).toEqual([10, 110, 202, 302]);
    expect(counts('l1')).toMatchObject({ readMisses: 2, swaps: 2 });
    expect(counts('memory').reads).toBe(2);
  });

  it('keeps a line dirty through a swap, and writes it back when it is the oldest', () => {
    const { run, traffic } = buildHierarchy([direct]);
    run(apart([A, Write], B, A, C, D, 128));
    expect(traffic.slice(-3)).toEqual(['400: Read 96+16', '500: Write 0+16', '500: Read 128+16']);
  });
});

describe('inclusion', () => {
  it.each([
    [false, 200, []],
    [true, 210, ['100: Write 0+16']],
  ])('inclusive: %s decides whether a line that leaves l2 leaves l1', (inclusive, end, written) => {
    const { run, traffic, counts } = buildHierarchy([{}, { ways: 1, inclusive }]);
    expect(run(apart([A, Write], C, A))[2]).toBe(end);
    expect(traffic.filter((entry) => entry.includes('Write'))).toEqual(written);
    expect(counts('l1').invalidations).toBe(inclusive ? 2 : 0);
  });

  it('reaches every short line, past a level in between and into a victim cache', () => {
    const { run, counts, traffic } = buildHierarchy([
      { sizeBytes: 16, ways: 1, victimBytes: 48 },
      { sizeBytes: 256 },
      { ways: 1, lineBytes: 32, inclusive: true },
    ]);
    run(apart([A, Write], OTHER, B, C));
    expect([counts('l1').invalidations, counts('l2').invalidations]).toEqual([2, 2]);
    expect(traffic.slice(-2)).toEqual(['300: Write 0+32', '300: Read 64+32']);
  });

  it('lets a line that is on its way up serve its accesses, and then takes it', () => {
    const { run, traffic } = buildHierarchy([{}, { ways: 1, inclusive: true, latencyCycles: 5 }]);
    expect(run([[0, A, Write], ...reads({ 12: C })])).toEqual([15, 27]);
    expect(traffic.slice(0, 3)).toEqual(['0: Read 0+16', '12: Read 64+16', '22: Read 0+16']);
  });

  it('refuses lines that are longer above', () => {
    expect(() => buildHierarchy([{ lineBytes: 32 }, { inclusive: true }])).toThrow(/l1.*32-byte lines do not fit/);
  });
});

describe('prefetching', () => {
  const ahead = { sizeBytes: 256, prefetcher: 'nextLine' };

  it('counts prefetches that are used and those that are late, and none as a miss at any level', () => {
    const { run, counts } = buildHierarchy([ahead, { sizeBytes: 256 }]);
    expect(run(reads({ 0: 0, 20: 16, 24: 32, 50: 20 }))).toEqual([10, 20, 30, 50]);
    expect(counts('l1')).toMatchObject({
      readMisses: 1,
      'prefetcher.issued': 3,
      'prefetcher.useful': 2,
      'prefetcher.late': 1,
    });
    expect(counts('l2')).toMatchObject({ reads: 1, readMisses: 1, prefetchReads: 3, prefetchMisses: 3 });
  });

  it('drops a prefetch that finds no miss register', () => {
    const { run, traffic, counts } = buildHierarchy([{ ...ahead, missRegisters: 1 }]);
    run([[0, A]]);
    expect(traffic).toEqual(['0: Read 0+16']);
    expect(counts('l1')).toMatchObject({ 'prefetcher.issued': 0, 'prefetcher.dropped': 1 });
  });

  it('blocks a blocking cache only once an access waits for the prefetched line', () => {
    const { run } = buildHierarchy([{ ...ahead, blocking: true }]);
    expect(run(reads({ 0: 0, 20: 16, 21: 0, 22: 32, 23: 0 }))).toEqual([10, 20, 21, 30, 30]);
  });

  it('hides all but the first three misses of a strided walk', () => {
    const { run, counts } = buildHierarchy([{ ...ahead, prefetcher: 'stride' }]);
    run(apart(...Array.from({ length: 20 }, (_, step) => [80 * step, Read, 4, 0x400])));
    expect(counts('l1')).toMatchObject({ readMisses: 3, 'prefetcher.useful': 17 });
  });
});

describe('classes of miss', () => {
  function classes(parameters, addresses) {
    const { run, counts } = buildHierarchy([{ classifyMisses: true, ...parameters }]);
    run(apart(...addresses));
    const { coldMisses, capacityMisses, conflictMisses } = counts('l1');
    return [coldMisses, capacityMisses, conflictMisses];
  }

  it('tells cold, capacity and conflict misses apart', () => {
    expect(classes({}, [A, B, C, A, B, C])).toEqual([3, 0, 3]);
    expect(classes({}, [A, B, C, OTHER, 48, A])).toEqual([5, 1, 0]);
    expect(classes({ write: 'through' }, [[A, Write], A])).toEqual([2, 0, 0]);
  });

  it.each([1, 5, 16])('finds no conflict in a fully associative LRU cache of %i lines', (ways) => {
    const random = new Random(ways);
    const addresses = Array.from({ length: 2000 }, () => (random.below(2 * ways) - ways) << 20);
    const [cold, capacity, conflict] = classes({ ways, sizeBytes: 16 * ways }, addresses);
    expect([cold, conflict]).toEqual([2 * ways, 0]);
    // Half of the lines fit, so half of the accesses miss.
    expect(Math.abs(capacity - 1000)).toBeLessThan(100);
  });

  it('matches a list in order of use, on a direct-mapped cache', () => {
    const random = new Random(5);
    const lines = Array.from({ length: 2000 }, () => random.below(14));
    const [order, frames, expected] = [[], [], [0, 0, 0]];
    for (const line of lines) {
      const depth = order.indexOf(line);
      if (frames[line % 8] !== line) expected[depth < 0 ? 0 : depth >= 8 ? 1 : 2]++;
      frames[line % 8] = line;
      if (depth >= 0) order.splice(depth, 1);
      order.unshift(line);
    }
    const addresses = lines.map((line) => 16 * line);
    expect(classes({ ways: 1, sizeBytes: 128 }, addresses)).toEqual(expected);
  });
});
