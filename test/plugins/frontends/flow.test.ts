/** Straight-line code. What is fetched in cycle c reaches the core in c + depth, unless something is in its way. */
import { describe, expect, it } from 'vitest';
import { PENDING, Route, Wait } from '../../../plugins/contracts/index.js';
import { SERIAL } from '../../support/instructions.js';
import { frontEndOf } from './harness.js';

const SCALAR = { depth: 2, width: 1 };

describe('the stages', () => {
  it.each([0, 1, 2, 5])('deliver after a depth of %i, and then one a cycle', (depth) => {
    const empty = Array.from({ length: depth }, () => []);
    expect(frontEndOf({ depth, width: 1 }).runTo(depth + 3)).toEqual([...empty, [0], [4], [8]]);
  });

  it("carry groups as wide as the core's, and decode each in the cycle after its fetch", () => {
    const { runTo, column } = frontEndOf({ depth: 2, width: 2 });
    expect(runTo(4)).toEqual([[], [], [0, 4], [8, 12]]);
    expect(column('fetchCycle')).toEqual([1, 1, 2, 2, 3, 3, 4, 4]);
    expect(column('decodeCycle').slice(0, 6)).toEqual([2, 2, 3, 3, 4, 4]);
  });

  it('starve a wider core if they have a width of their own', () => {
    expect(frontEndOf({ depth: 1, width: 4 }, { width: 1 }).runTo(3)).toEqual([[], [0], [4]]);
  });

  it('fill up behind a core that refuses, and go on without a bubble or a loss', () => {
    const { runTo, column, frontEnd } = frontEndOf(SCALAR, { takes: (cycle) => (cycle < 7 ? 0 : 1) });
    runTo(6);
    // One each in fetch, in decode and before the core.
    expect([column('fetchCycle'), frontEnd.capacity(SCALAR)]).toEqual([[1, 2, 3], 3]);
    expect(frontEnd.advance(6)).toBe(false);
    expect(runTo(11)).toEqual([[0], [4], [8], [12], [16]]);
    // The place that the core frees in cycle 7 is filled as the stages move in 8.
    expect(column('fetchCycle')[3]).toBe(8);
  });

  it.each([
    [false, [4, 8]],
    [true, [4]],
  ])('with lockstep: %s offer %j once the core has taken half a group', (lockstep, offered) => {
    const { runTo } = frontEndOf({ depth: 1, width: 2, lockstep }, { takes: (cycle) => (cycle === 2 ? 1 : 2) });
    expect(runTo(3)).toEqual([[], [0], offered]);
  });

  it('run ahead to the size of a shared queue, and refill a place in the cycle that frees it', () => {
    const { runTo, column } = frontEndOf(SCALAR, { queueEntries: 5, takes: (cycle) => (cycle === 9 ? 1 : 0) });
    runTo(12);
    expect(column('fetchCycle')).toEqual([1, 2, 3, 4, 5, 9]);
  });

  it('pass only what the decoders accept', () => {
    const decoders = {
      queueEntries: 8,
      accepts: ({ instruction }, position) => position === 0 || instruction.pc !== 4,
    };
    const { runTo } = frontEndOf({ depth: 2, width: 2 }, { decoders, queueEntries: 2 });
    // The second must be decoded first in a cycle, and by then fetch has put the third beside it.
    expect(runTo(4)).toEqual([[], [], [0], [4, 8]]);
  });

  it('refuse decoders where there is no decode stage', () => {
    expect(() => frontEndOf({ depth: 1, width: 1 }, { decoders: {} })).toThrow('Set core.frontEnd to 2 or more');
  });
});

/** A cache of 16-byte lines, on which the line at 16 takes `delay`. */
function cacheMissing(delay) {
  const cache = {
    lineBytes: 16,
    reads: [],
    access(address, _bytes, _kind, _pc, requester, ticket) {
      cache.reads.push(address);
      if (address !== 16) return 0;
      cache.fill = () => requester.filled(ticket);
      return delay;
    },
  };
  return cache;
}

describe('a fetch group', () => {
  it.each([
    [
      { boundary: 'line' },
      [
        [4, 8, 12],
        [16, 20, 24, 28],
      ],
    ],
    [{ boundary: 'row', rowBytes: 8 }, [[4], [8, 12]]],
    [
      { boundary: 'none' },
      [
        [4, 8, 12, 16],
        [20, 24, 28, 32],
      ],
    ],
  ])('that starts within a line ends as %j says', (settings, groups) => {
    const { frontEnd, runTo } = frontEndOf({ depth: 0, width: 4 }, { cache: cacheMissing(0), ...settings });
    frontEnd.restart(0, 4, 1, Wait.None);
    expect(runTo(2)).toEqual(groups);
  });
});

describe('the instruction cache', () => {
  it('is read once for each line', () => {
    const cache = cacheMissing(0);
    frontEndOf(SCALAR, { cache }).runTo(9);
    expect(cache.reads).toEqual([0, 16, 32]);
  });

  it('delays fetch by a miss of known length, while what was fetched before drains', () => {
    const { runTo, column, frontEnd } = frontEndOf(SCALAR, { cache: cacheMissing(3) });
    expect(runTo(7).flat()).toEqual([0, 4, 8, 12]);
    expect([frontEnd.resumeCycle, frontEnd.lateness]).toEqual([5 + 3, Wait.InstructionMiss]);
    expect(runTo(11)).toEqual([[], [], [16], [20]]);
    expect(column('fetchWait').slice(3, 6)).toEqual([Wait.None, Wait.InstructionMiss, Wait.None]);
  });

  it('stops fetch for a miss of unknown length, until the line comes and wakes the core', () => {
    const cache = cacheMissing(PENDING);
    const bench = frontEndOf(SCALAR, { cache });
    expect(bench.runTo(20).flat()).toEqual([0, 4, 8, 12]);
    cache.fill();
    expect([bench.wakes, bench.runTo(23), cache.reads]).toEqual([1, [[], [], [16]], [0, 16]]);
  });

  it('is not waited for after a redirect, and its late line restarts nothing', () => {
    const cache = cacheMissing(PENDING);
    const bench = frontEndOf(SCALAR, { cache, program: { 64: SERIAL } });
    bench.runTo(6);
    bench.frontEnd.restart(4, 64, 7, Wait.Misprediction);
    expect(bench.runTo(9)).toEqual([[], [], [64]]);
    cache.fill();
    expect([bench.wakes, bench.runTo(15).flat()]).toEqual([0, []]);
  });
});

describe('fetch stops', () => {
  it('behind a serial instruction, even within a group, until it is restarted', () => {
    const { runTo, frontEnd } = frontEndOf({ depth: 1, width: 4 }, { program: { 4: SERIAL } });
    expect(runTo(5)).toEqual([[], [0, 4], [], [], []]);
    frontEnd.restart(2, 8, 7, Wait.Serialising);
    expect(runTo(8)).toEqual([[], [], [8, 12, 16, 20]]);
  });

  it('behind an instruction that is fetched again to run alone', () => {
    const { runTo, frontEnd, column } = frontEndOf(SCALAR);
    runTo(4);
    frontEnd.restart(1, 4, 5, Wait.Serialising, true);
    expect(runTo(9)).toEqual([[], [], [4], [], []]);
    expect(column('route')).toEqual([Route.Compute, Route.Serial]);
  });

  it('at the end of the text, which is not counted as an instruction', () => {
    const { runTo, statistics } = frontEndOf(SCALAR, { program: { 8: { route: Route.End } } });
    expect([runTo(9).flat(), statistics.snapshot()['fetch.instructions']]).toEqual([[0, 4, 8], 2]);
  });

  it('while it is held, though the stages drain, and goes on from the same place', () => {
    const { runTo, frontEnd } = frontEndOf(SCALAR);
    runTo(2);
    frontEnd.hold(true);
    expect(runTo(6)).toEqual([[0], [4], [], []]);
    frontEnd.hold(false);
    expect(runTo(9)).toEqual([[], [], [8]]);
  });

  it('while it is held even if it is redirected, which it remembers', () => {
    const { runTo, frontEnd } = frontEndOf(SCALAR);
    frontEnd.hold(true);
    frontEnd.restart(0, 64, 1, Wait.Misprediction);
    expect(runTo(5).flat()).toEqual([]);
    frontEnd.hold(false);
    expect(runTo(8)).toEqual([[], [], [64]]);
  });
});
