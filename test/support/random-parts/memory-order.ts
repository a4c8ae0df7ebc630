/** The memory unit of a random machine. */
export function randomMemoryOrder({ pick }) {
  const queue = () => ({
    use: pick('serial', 'bypass', 'forward', 'speculative', 'storeSets', 'oracle'),
    loadEntries: pick(1, 4, 'unlimited'),
    storeEntries: pick(1, 4, 'unlimited'),
    issue: pick(null, null, 'betweenStores'),
    speculativeLoads: pick(true, true, false),
    partialOverlap: pick('wait', 'merge'),
    aliasBits: pick(32, 32, 5),
  });
  const staged = () => ({
    use: pick('model0', 'model1', 'model2', 'model3', 'model4', 'modelIdeal'),
    entries: pick(1, 4, 'unlimited', 'unlimited'),
  });
  const renameTable = () => ({
    use: 'renameTable',
    ...pick({ entries: 2, ways: 1 }, { entries: 4, ways: 2 }, { entries: 8, ways: 4 }, { entries: 16, ways: 2 }),
    issueSlots: pick(1, 4, 4, 16),
    accesses: pick(1, 4, 'unlimited', 'unlimited'),
  });
  return { memoryOrder: pick(queue, queue, queue, staged, staged, renameTable)() };
}
