/** Random policies for a stations machine, on top of its other settings. About half of all machines get none. */
export function withDispatchPolicies({ pick, flag }, machine) {
  if (flag()) return machine;
  const { core } = machine;
  const sometimes = (...choices) => pick(null, pick(...choices));
  const rules = [
    'interlock',
    { use: 'pairing', hazards: pick(['raw'], ['raw', 'war'], ['waw']) },
    'waitForBranch',
    'wholeGroup',
    { use: 'shiftingBlocks', blocks: pick(1, 3, 8) },
  ];
  const splits =
    core.commitWidth && core.reorderBufferEntries > 1 && core.rename !== 'station' && pick(true, false, false);
  const groups = Object.entries(machine.stations ?? {});
  const selects = !splits && groups.length > 0 && flag();
  const stations = Object.fromEntries(
    groups.flatMap(([name, group]) => {
      if (splits && group.serves.includes('store'))
        return [[name, { ...group, count: pick(2, 3, 40), inOrder: false }]];
      return selects
        ? [
            [name, group],
            [`${name}Small`, { ...group, count: pick(1, 3) }],
          ]
        : [[name, group]];
    }),
  );
  const awaits = Object.fromEntries(groups.map(([name]) => [`${name}Small`, pick(0, 1, 2)]));
  return {
    stations: groups.length > 0 ? stations : null,
    core: {
      ...core,
      issueWidth: pick(core.issueWidth, 8),
      onePerStationGroup: pick(core.onePerStationGroup, Object.keys(stations).slice(0, 2)),
      dispatchRules: rules.filter(() => pick(true, false, false, false)),
      detector: sometimes({
        use: 'dependenceCache',
        mode: pick('none', 'simple', 'intelligent', 'advanced', 'advanced'),
        entries: pick('unlimited', 1, 7),
        blockInstructions: pick(1, 3, 16),
        leaders: flag(),
        comparators: pick('unlimited', 'unlimited', 0, 5),
      }),
      allocation: selects ? { use: 'selective', awaits } : sometimes('rotating'),
      select: pick(core.select, 'pseudoFifo'),
      // Both sets of random units have a group called div.
      ports: sometimes('bound', { use: 'shared', table: { only: ['div'] }, checksBranches: flag() }),
      loadWakeup: sometimes('assumeHit', 'assumeHit', 'awaitData'),
      entryReuse: pick('nextCycle', 'sameCycle'),
      systemAt: core.commitWidth ? pick('issue', 'commit') : 'issue',
      ...(splits && { addressStage: 'splitStores', stationRelease: 'dispatch', storeWrite: 'atCommit' }),
    },
  };
}

/** Random options of the front end, for a core with this many stages in it. */
export const randomFetchOptions = ({ pick, flag }, stages) => ({
  rowBytes: pick(null, 4, 32),
  takenBranches: pick(1, 1, 2, 'unlimited'),
  unresolvedBranches: pick('unlimited', 'unlimited', 1, 2),
  predictsAtDecode: pick(true, true, false),
  decoders:
    stages >= 2 && flag()
      ? {
          use: 'row',
          width: pick(1, 3),
          complex: pick(1, 'unlimited'),
          branchEndsGroup: flag(),
          queueEntries: pick(1, 8),
        }
      : null,
});
