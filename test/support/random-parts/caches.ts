/** A tiny cache with any mix of options. Only a cache whose lines are the longest may be `inclusive`. */
export function randomCache({ pick }, latencyCycles) {
  const lineBytes = pick(16, 32);
  return {
    sizeBytes: pick(128, 256, 1024),
    ways: pick(1, 2, 4),
    lineBytes,
    latencyCycles,
    replacement: pick('lru', 'lru', 'fifo', 'plru', { use: 'lfu', counterBits: 2 }, 'mru', 'random'),
    missRegisters: pick(1, 2, 4),
    blocking: pick(false, false, true),
    write: pick('back', 'back', 'through'),
    ...pick({}, {}, { writeAllocate: true }, { writeAllocate: false }),
    writeBufferEntries: pick(1, 2, 16),
    victimBytes: pick(0, 0, 32, 64),
    swapCycles: pick(0, 1, 2),
    inclusive: lineBytes === 32 && pick(false, true, true),
    ...pick(
      {},
      {},
      { prefetcher: { use: 'nextLine', degree: pick(1, 3), trigger: pick('tagged', 'miss', 'always') } },
      { prefetcher: { use: 'stride', entries: pick(1, 16), degree: pick(1, 2), distance: pick(1, 4) } },
    ),
    classifyMisses: pick(false, false, true),
  };
}

export function randomMemory({ pick }) {
  const latencyCycles = pick(0, 1, 7, 30);
  return pick(
    { latencyCycles },
    { latencyCycles },
    {
      latencyCycles,
      bytesPerCycle: pick('unlimited', 4, 16),
      banks: pick(1, 3, 4),
      bankBusyCycles: pick(0, 2, 9),
      interleaveBytes: pick(8, 64),
    },
    pick({ use: 'scripted', extraCycles: [9, 0, 3, 40] }, { use: 'periodic', period: 8, phase: pick(0, 1, 7) }),
  );
}

/** The caches and main memory of a random machine. */
export function randomCaches(tools) {
  const { pick } = tools;
  const cache = (latencyCycles) => randomCache(tools, latencyCycles);
  return {
    caches: pick(
      null,
      { l1d: cache(0) },
      { l1i: cache(0), l1d: cache(pick(0, 1)), l2: cache(3) },
      { l1: cache(0), l2: pick(null, cache(2)), l3: pick(null, cache(5)) },
    ),
    memory: randomMemory(tools),
  };
}
