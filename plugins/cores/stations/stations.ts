/** The `stations` plugin: checks that its policies fit together, and builds the engine from them. */
import { isMapping, TagbusError } from '../../../kernel/index.js';
import {
  BRANCH_RECOVERY,
  BUILD_DEFAULT,
  type CoreWidth,
  defineCore,
  REGISTER_STATE,
  type StageLabels,
  STATIONS,
} from '../../contracts/index.js';
import { CORE_NEEDS, CoreParts, labelStages } from '../../parts/index.js';
import { parameters, type Shorthands, type StationOptions } from './parameters.js';
import { capacityUnder } from './reorder-buffer.js';
import { buildStages } from './stages.js';
import { StationCore } from './station-core.js';
import { buildStructures } from './structures.js';

const WIDTH: CoreWidth = {
  parameter: 'issueWidth',
  proportional: [
    ...['executeWidth', 'integerReadPorts', 'floatReadPorts'],
    ...['buses', 'resultBuses.count', 'commitWidth', 'commit.width'],
  ],
  obstacleToWidening({ onePerStationGroup, ports, dispatchRules, buses, resultBuses }) {
    if (onePerStationGroup !== false) return 'a group of its stations takes only one instruction a cycle';
    if (buses === 'perPool' || (isMapping(resultBuses) && resultBuses.use === 'perPool'))
      return 'a group of its stations has only one bus';
    if (ports !== undefined) return 'its issue ports are laid out for its own width';
    const hasRules = Array.isArray(dispatchRules) && dispatchRules.length > 0;
    return hasRules ? 'its dispatch rules are made for its own width' : undefined;
  },
};

export const stations = defineCore({
  name: 'stations',
  summary: "Reservation stations and result buses: Tomasulo's algorithm, with or without a reorder buffer",
  parameters,
  width: WIDTH,
  needs: { ...CORE_NEEDS, stations: STATIONS, buildDefault: BUILD_DEFAULT },
  create(given, services, { path, statistics }) {
    const { buildDefault } = services;
    const buffered = given.commit.reorderBuffer !== undefined;
    const options: StationOptions = {
      ...given,
      rename: given.rename ?? buildDefault(REGISTER_STATE, buffered ? 'rob' : 'station', `${path}.rename`),
      branchRecovery:
        given.branchRecovery ??
        buildDefault(BRANCH_RECOVERY, buffered ? 'commit' : 'execute', `${path}.branchRecovery`),
    };
    refuseImpossibleMix(options, given);
    if (!buffered) refuseWithoutReorderBuffer(options, given);
    const shape = {
      firstCycle: options.firstCycle,
      depth: options.frontEnd,
      width: options.issueWidth,
      entries: capacityUnder(options.commit),
      serialTailCycles: 1 + options.commit.writeToCommit,
      commitCycles: options.commit.writeToCommit,
      windowName: buffered ? 'reorder buffer' : undefined,
    };
    const parts = new CoreParts(services, shape, statistics);
    const structures = buildStructures(options, parts, services.stations, statistics);
    const stages = buildStages(options, parts, structures);
    return parts.assemble(new StationCore(labelsOf(options), parts, structures, stages, options));
  },
});

function labelsOf({ frontEnd, issueToExecute, addressStage, storePath, commit, labels }: StationOptions): StageLabels {
  return labelStages(
    {
      fetch: frontEnd > 0 && 'fetch',
      decode: frontEnd > 1 && 'decode',
      allocate: 'issue',
      read: issueToExecute > 1 && 'select',
      start: 'execute',
      end: 'execute',
      memory: (addressStage === 'separate' || storePath.mayDrain) && 'memory',
      write: 'write',
      commit: commit.reorderBuffer !== undefined && 'commit',
    },
    labels,
  );
}

/** Where a policy was given its shorthands are refused, so a remedy names whichever is in use. */
function refuseImpossibleMix(
  { rename, stationRelease, addressStage, storePath, commit, allocation }: StationOptions,
  { storeWrite, entryReuse }: Shorthands,
): void {
  const hasCommitPolicy = entryReuse === undefined;
  if (rename.tagsAreStations && stationRelease === 'dispatch') {
    const addBuffer = `add a reorder buffer with ${hasCommitPolicy ? 'commit: reorderBuffer' : 'commitWidth'}`;
    throw new TagbusError(
      `a station that is its tag cannot be released before the write. Set stationRelease: write, or ${commit.reorderBuffer ? 'choose another rename' : addBuffer}.`,
    );
  }
  if (addressStage !== 'splitStores') return;
  if (stationRelease !== 'dispatch' || storePath.writesEarly || storePath.mayDrain) {
    throw new TagbusError(
      `the halves of a split store meet in a store buffer. Set stationRelease: dispatch and ${storeWrite === undefined ? 'storePath' : 'storeWrite'}: atCommit.`,
    );
  }
  if (commit.reorderBuffer?.entries === 1) {
    throw new TagbusError(
      `a split store takes two reorder-buffer entries. Raise ${hasCommitPolicy ? 'commit.entries' : 'reorderBufferEntries'}.`,
    );
  }
  if (allocation?.chooseGroup !== undefined)
    throw new TagbusError('this allocation finds one station, and a split store needs two. Change addressStage.');
}

/** Each setting is named as it was given: by its shorthand, or else as a policy. */
function refuseWithoutReorderBuffer(
  options: StationOptions,
  { storeWrite, recovery, reorderBufferEntries, entryReuse }: Shorthands,
): void {
  const needing = [
    options.rename.needsReorderBuffer && 'this choice of rename',
    reorderBufferEntries !== undefined && 'reorderBufferEntries',
    options.storePath.needsReorderBuffer && (storeWrite ? `storeWrite: ${storeWrite}` : 'this storePath'),
    options.branchRecovery.needsReorderBuffer && (recovery ? `recovery: ${recovery}` : 'this branchRecovery'),
    options.addressStage === 'splitStores' && 'addressStage: splitStores',
    options.systemAt === 'commit' && 'systemAt: commit',
  ].filter(Boolean);
  const cause = entryReuse === undefined ? 'with this commit policy' : 'without commitWidth';
  if (needing.length > 0)
    throw new TagbusError(`${cause} there is no reorder buffer, and one is needed for ${needing.join(' and ')}.`);
}
