/** The memory unit of a random machine. */
export function randomMemoryOrder({ pick }) {
  return {
    memoryOrder: {
      use: pick('serial', 'bypass', 'forward', 'speculative', 'storeSets', 'oracle'),
      loadEntries: pick(1, 4, 'unlimited'),
      storeEntries: pick(1, 4, 'unlimited'),
      speculativeLoads: pick(true, true, false),
      partialOverlap: pick('wait', 'merge'),
      aliasBits: pick(32, 32, 5),
    },
  };
}
