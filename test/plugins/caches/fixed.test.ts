import { describe, expect, it } from 'vitest';
import { Access } from '../../../plugins/contracts/memory-level.js';
import { buildHierarchy } from './harness.js';

describe('fixed', () => {
  it('answers overlapping accesses in 100 cycles each, and counts fetches as reads', () => {
    const { run, counts } = buildHierarchy([], {});
    expect(run([Access.Read, Access.Fetch, Access.Write].map((kind, cycle) => [cycle, 0, kind]))).toEqual([
      100, 101, 102,
    ]);
    expect(counts('memory')).toEqual({ reads: 2, writes: 1 });
  });

  it('refuses a latency out of range', () => {
    expect(() => buildHierarchy([], { latencyCycles: 100_001 })).toThrow(/memory.latencyCycles.*0 to 100000/);
  });
});
