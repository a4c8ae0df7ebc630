import { expect, test } from 'vitest';
import { Random } from '../../../../kernel/index.js';
import { PAGE_BYTES } from '../../../../plugins/isa/riscv/execution/environment.js';
import { MemoryMap } from '../../../../plugins/isa/riscv/system/memory-map.js';

test('the regions are the runs of like pages, after any maps and unmaps', () => {
  const random = new Random(1);
  const ignore = () => undefined;
  const map = new MemoryMap({ memory: { map: ignore, unmap: ignore }, forgetInstructions: ignore } as never);
  const pages = Array(40).fill(0);
  for (let step = 0; step < 1000; step++) {
    const [first, count, permission] = [random.below(34), 1 + random.below(6), random.below(4)];
    pages.fill(permission, first, first + count);
    const [start, end] = [first * PAGE_BYTES, (first + count) * PAGE_BYTES];
    if (permission === 0) map.unmap(start, end);
    else map.map(start, end, permission);
    const runs = [...pages.join('').matchAll(/1+|2+|3+/g)].map(({ 0: run, index }) => ({
      start: index * PAGE_BYTES,
      end: (index + run.length) * PAGE_BYTES,
      permission: Number(run[0]),
    }));
    expect(map.within(0, 40 * PAGE_BYTES)).toEqual(runs);
  }
});
