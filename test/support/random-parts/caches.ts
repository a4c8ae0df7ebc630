/** The caches and main memory of a random machine. */
export function randomCaches({ pick }) {
  const cache = (latencyCycles) => ({
    sizeBytes: pick(128, 256, 1024),
    ways: pick(1, 2),
    lineBytes: pick(16, 32),
    missRegisters: pick(1, 4),
    blocking: pick(false, false, true),
    latencyCycles,
  });
  return {
    caches: pick(null, { l1d: cache(0) }, { l1i: cache(0), l1d: cache(pick(0, 1)), l2: cache(3) }, { l1: cache(0) }),
    memory: { latencyCycles: pick(0, 1, 7, 30) },
  };
}
