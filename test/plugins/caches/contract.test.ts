import { expect, it } from 'vitest';
import { Random } from '../../../kernel/index.js';
import { builtInPlugins } from '../../../lab/machine/built-in-plugins.js';
import { randomBurst } from '../../../lab/testing/memory-level.js';
import { Access, CACHE, MAIN_MEMORY } from '../../../plugins/contracts/index.js';
import { describeContract } from '../../support/contracts.js';
import { randomCache, randomMemory } from '../../support/random-parts/caches.js';
import { buildHierarchy, SMALL_CACHE } from './harness.js';

/** Settings to try besides a plugin's defaults. */
const VARIANTS = {
  setAssociative: [{ blocking: true }, { write: 'through' }, { victimBytes: 32 }, { prefetcher: 'nextLine' }],
  fixed: [{ bytesPerCycle: 3, banks: 3, bankBusyCycles: 5, interleaveBytes: 4 }],
  scripted: [{ extraCycles: [5, 0, 9] }],
};

for (const { kind, name } of builtInPlugins().all()) {
  for (const variant of [{}, ...(VARIANTS[name] ?? [])]) {
    const selection = { use: name, ...variant };
    if (kind === CACHE) describeContract(kind, { ...SMALL_CACHE, ...selection });
    if (kind === MAIN_MEMORY) describeContract(kind, selection);
  }
}

function randomHierarchy(seed, change = () => ({})) {
  const random = new Random(seed);
  const tools = { pick: (...choices) => choices[random.below(choices.length)] };
  const caches = [0, 1, 2].map((level) => ({ ...randomCache(tools, level), lineBytes: 16, ...change(level) }));
  return { caches, ...buildHierarchy(caches, randomMemory(tools)) };
}

const SEEDS = Array.from({ length: 60 }, (_, seed) => seed);

it('answers everything under any mix of options, and each level receives exactly what the one above sent', () => {
  for (const seed of SEEDS) {
    const { caches, run, counts } = randomHierarchy(seed);
    const burst = randomBurst(seed);
    const ends = run(burst);
    expect(burst.filter(([cycle], index) => !(ends[index] >= cycle))).toEqual([]);
    caches.forEach(({ write, writeAllocate = write === 'back', classifyMisses }, level) => {
      const [own, below] = [counts(`l${level + 1}`), counts(level === 2 ? 'memory' : `l${level + 2}`)];
      const around = writeAllocate ? 0 : own.writeMisses;
      const fills = own.readMisses + own.writeMisses - around + own.prefetchMisses + (own['prefetcher.issued'] ?? 0);
      expect(below.reads + (below.prefetchReads ?? 0)).toBe(fills);
      expect(below.writes).toBe(own.writebacks + (write === 'through' ? own.writes : around));
      if (classifyMisses)
        expect(own.coldMisses + own.capacityMisses + own.conflictMisses).toBe(own.readMisses + own.writeMisses);
    });
  }
});

it('loses no write and leaves no line above an inclusive last level, however accesses overlapped', () => {
  const last = { inclusive: true, sizeBytes: 128, ways: 1, victimBytes: 0, write: 'back', writeAllocate: true };
  for (const seed of SEEDS) {
    const { run, traffic, probes, scheduler } = randomHierarchy(seed, (level) => (level === 2 ? last : {}));
    const burst = randomBurst(seed);
    // Two sweeps of distant lines push everything else out of the last level: the first may cause write-backs into it.
    const sweep = Array.from({ length: 16 }, (_, line) => [1e6 + 1e4 * line, 0x10000 + 16 * line]);
    const lines = (accesses) => new Set(accesses.map(([, address]) => address & -16));
    const probe = [...lines(burst)][seed % 16];
    let hit;
    probes.on('cacheAccess', (access) => (hit ||= scheduler.now >= 2e6 && access.hit));
    run([...burst, ...sweep, [2e6, probe]]);
    expect(hit).toBe(false);
    const written = new Set(traffic.flatMap((entry) => /Write (\d+)/.exec(entry)?.[1] ?? []).map((at) => at & -16));
    const stored = lines(burst.filter(([, , kind]) => kind === Access.Write));
    expect([...stored].filter((line) => !written.has(line))).toEqual([]);
  }
});
