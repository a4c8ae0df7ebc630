import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { TagbusError } from '../../../kernel/index.js';
import { resolveMachine } from '../../../lab/machine/resolve.js';
import { run, scenarioOf, workspace } from '../../support/machines.js';

/** A pipeline that freezes for the whole of a miss, so that misses simply add up. */
const machineWith = (caches, latencyCycles = 50) => ({ extends: 'five-stage', caches, memory: { latencyCycles } });
const cache = (sizeBytes, latencyCycles = 0, links = {}) => ({
  sizeBytes,
  ways: 1,
  lineBytes: 16,
  latencyCycles,
  ...links,
});
const small = (links = {}) => cache(64, 1, links);

/** Twice over 256 bytes, adding 1 to a word in each line. */
const WALK = scenarioOf(`
     li x8, 2
  1: addi x5, sp, -256
  2: lw x6, 0(x5)
     addi x6, x6, 1
     sw x6, 0(x5)
     add x7, x7, x6
     addi x5, x5, 16
     bne x5, sp, 2b
     addi x8, x8, -1
     bnez x8, 1b`);

/** The cycles that the caches add to loads at these offsets. */
function stalls(caches, ...offsets) {
  const source = offsets.map((offset) => `lw x5, ${offset - 1024}(sp)`).join('\n');
  return run(source, machineWith(caches)).cycles - (offsets.length + 4);
}

describe('caches with names of their own', () => {
  const standard = { l1i: cache(32), l1d: cache(64), l2: cache(128, 4), l3: cache(1024, 9) };

  it.each([
    [
      'all renamed, and listed from memory inward',
      {
        last: cache(1024, 9),
        middle: cache(128, 4, { next: 'last' }),
        data: cache(64, 0, { next: 'middle' }),
        code: cache(32, 0, { next: 'middle', port: 'instructions' }),
      },
      { l1i: 'code', l1d: 'data', l2: 'middle', l3: 'last' },
    ],
    [
      'the last renamed',
      { l1i: cache(32), l1d: cache(64), l2: cache(128, 4, { next: 'last' }), last: cache(1024, 9) },
      { l3: 'last' },
    ],
  ])('give the cycles and statistics of the standard ones: %s', (_, caches, names) => {
    const [expected, renamed] = [standard, caches].map((each) => run(WALK, machineWith(each)));
    const rename = (key) => key.replace(/^\w+/, (name) => names[name] ?? name);
    expect(renamed.cycles).toBe(expected.cycles);
    expect(renamed.stats).toEqual(Object.fromEntries(Object.entries(expected.stats).map(([k, n]) => [rename(k), n])));
    // The 16 lines of data, and two or three of code, are each read from memory at least once.
    expect(renamed.stats['memory.reads']).toBeGreaterThanOrEqual(18);
  });

  it('serve both sides with port: both, as a unified first level does', () => {
    const cycles = (caches) => run(WALK, machineWith(caches)).cycles;
    expect(cycles({ only: cache(64, 0, { port: 'both' }) })).toBe(cycles({ l1: cache(64) }));
    expect(cycles({ only: cache(64) })).toBe(cycles({ l1d: cache(64) }));
  });

  // Direct mapped, so a line 64 bytes on displaces the first from a alone, one 128 on from b too, and so on.
  const four = {
    a: cache(64, 0, { next: 'b' }),
    b: cache(128, 3, { next: 'c' }),
    c: cache(256, 7, { next: 'd' }),
    d: cache(512, 15),
  };
  const COLD = 3 + 7 + 15 + 50;

  it.each([
    ['the first', 16, 0],
    ['the second', 64, 3],
    ['the third', 128, 3 + 7],
    ['the fourth', 256, 3 + 7 + 15],
    ['none', 512, COLD],
  ])('in four levels charge a load that hits in %s for each level that it reaches', (_, other, cycles) => {
    expect(stalls(four, 0, other, 0)).toBe(2 * COLD + cycles);
  });

  it('stand before the level that they lead to, if nothing leads to them', () => {
    const caches = { l1d: cache(256, 2), filter: cache(16, 0, { next: 'l1d' }) };
    expect(stalls(caches, 0, 0, 16, 0)).toBe(52 + 0 + 52 + 2);
  });

  it('can come between two levels, and a level can skip the next', () => {
    expect(
      stalls({ l1d: cache(64, 0, { next: 'extra' }), extra: cache(64, 2, { next: 'l2' }), l2: cache(64, 4) }, 0),
    ).toBe(56);
    expect(stalls({ l1d: cache(64, 0, { next: 'l3' }), l3: cache(64, 9) }, 0)).toBe(59);
    expect(stalls({ l1d: cache(64, 0, { next: 'memory' }) }, 0)).toBe(50);
  });

  const chain = (length) =>
    Object.fromEntries(Array.from({ length }, (_, n) => [`c${n}`, small(n + 1 < length ? { next: `c${n + 1}` } : {})]));

  it('may number 64', () => {
    expect(stalls(chain(64), 0)).toBe(64 + 50);
  });

  it.each([
    ['a link to itself', { a: small({ next: 'a' }) }, 'caches.a: "next" goes round in a circle: a, a.'],
    [
      'a circle of two',
      { l1d: small({ next: 'a' }), a: small({ next: 'b' }), b: small({ next: 'a' }) },
      'circle: l1d, a, b, a.',
    ],
    ['a circle closed by the order of levels', { l1d: small(), l2: small({ next: 'l1d' }) }, 'circle: l1d, l2, l1d.'],
    [
      'a dangling link',
      { l1d: small({ next: 'lsat' }), last: small() },
      'caches.l1d.next: there is no cache "lsat". Did you mean last?',
    ],
    ['a link to a removed level', { l1d: small({ next: 'l2' }), l2: null }, 'there is no cache "l2".'],
    [
      'a link that is no name',
      { l1d: small({ next: 2 }) },
      'caches.l1d.next must be the name of a cache, or memory, not 2.',
    ],
    ['an unknown port', { a: small({ port: 'code' }) }, 'caches.a.port must be one of data, instructions, both'],
    ['a cache that nothing leads to', { l1d: small(), spare: small() }, 'caches.spare: nothing leads to it.'],
    ['two first caches', { a: small(), b: small() }, 'caches.b: a is the first cache for data already.'],
    [
      'two claims on a port',
      { a: small({ port: 'instructions' }), b: small({ port: 'both' }) },
      'a is the first cache for instructions already.',
    ],
    ['a name that is taken', { memory: small() }, 'caches.memory: another part of a machine has that name.'],
    ['a name with a dot', { 'a.b': small() }, "a cache's name is letters, digits, dashes"],
    [
      'a level that the links lead past',
      { l1d: small({ next: 'memory' }), l2: small() },
      'caches.l2: the links lead past it.',
    ],
    [
      'a first cache that another displaces',
      { l1d: small(), x: small({ port: 'data' }) },
      'caches.l1d: the links lead past it.',
    ],
    ['a mistyped level', { l1dd: small() }, 'Did you mean l1d?'],
    ['a level in capitals', { L2: small() }, 'Did you mean l2?'],
    ['a level both unified and split', { l1: small(), l1d: small() }, 'level 1 is both unified and split.'],
    ['the removal of a name that is not there', { lats: null }, 'caches.lats: there is no such cache to remove.'],
    ['65 caches', chain(65), 'caches has 65 entries, and the limit is 64.'],
  ])('refuse %s', (_, caches, message) => {
    const resolve = () => resolveMachine({ machine: machineWith(caches) }, [], workspace);
    expect(resolve).toThrow(TagbusError);
    expect(resolve).toThrow(message);
  });
});

describe('any names and links', () => {
  const name = fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom('l1i', 'l1d', 'l1', 'l2', 'l2i', 'l2d', 'l3', 'a', 'b', 'c') },
    {
      weight: 1,
      arbitrary: fc.constantFrom('memory', 'core', 'constructor', '__proto__', 'next', 'l0', 'L1', '', '7'),
    },
  );
  const sometimes = (arbitrary) => fc.option(arbitrary, { freq: 2, nil: undefined });
  const entry = fc.record({
    name,
    // A number is a place in the list, so that most links lead somewhere.
    next: sometimes(fc.oneof({ weight: 6, arbitrary: fc.nat(4) }, { weight: 1, arbitrary: name })),
    port: sometimes(sometimes(fc.constantFrom('data', 'instructions', 'both'))),
    lineBytes: fc.constantFrom(16, 32),
    inclusive: fc.boolean(),
  });

  it('either run the program correctly, and resolve to themselves, or are explained', () => {
    const outcomes = { ran: 0, refused: 0 };
    const property = fc.property(fc.array(entry, { minLength: 1, maxLength: 5 }), fc.boolean(), (entries, wide) => {
      const link = (next) => (typeof next === 'number' ? (entries[next]?.name ?? 'memory') : next);
      const caches = Object.fromEntries(
        entries.map(({ name, next, ...rest }) => [name, small({ ...rest, next: link(next) })]),
      );
      const machine = {
        ...machineWith(caches, 5),
        ...(wide && { extends: undefined, core: { use: 'stations', issueWidth: 2, commitWidth: 2 } }),
      };
      let result;
      try {
        result = run(WALK, machine);
      } catch (error) {
        // A stuck machine and the checker throw this class too, but do not blame a cache's description.
        expect(error).toBeInstanceOf(TagbusError);
        expect(error.message).toMatch(/\bcaches\b|\(setAssociative\)/);
        return void outcomes.refused++;
      }
      // Each of 16 words is 1 on the first pass and 2 on the second.
      expect(result.registers.x7).toBe(16 * (1 + 2));
      const { config } = result.machine;
      expect(resolveMachine({ machine: config }, [], workspace).config).toEqual(config);
      outcomes.ran++;
    });
    fc.assert(property, { seed: 1, numRuns: 60 * Number(process.env.TAGBUS_FUZZ_SCALE ?? 1) });
    expect(Math.min(outcomes.ran, outcomes.refused)).toBeGreaterThan(10);
  });
});
