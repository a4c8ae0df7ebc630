/** Builds what the stages work on and meet through. Each piece is given only those that it names. */
import { countOf, type Statistics } from '../../../kernel/index.js';
import type { DependenceDetector, RegisterState, StationGroup, TagNames } from '../../contracts/index.js';
import type { CoreParts } from '../../parts/index.js';
import { AccessPath } from './access-path.js';
import { Addressing } from './addressing.js';
import { EntryTable } from './entry.js';
import { StationExplainer } from './explainer.js';
import { FinishedList } from './finished-list.js';
import { LoadReplay } from './load-replay.js';
import { OperandNetwork } from './operand-network.js';
import type { StationOptions } from './parameters.js';
import { ReadyList } from './ready-list.js';
import { capacityUnder, ReorderBuffer } from './reorder-buffer.js';
import { ResultWriter } from './result-writer.js';
import { Speculation } from './speculation.js';
import { SplitStores } from './split-stores.js';
import { StationPools } from './station-pools.js';
import { UnitPorts } from './unit-ports.js';
import { UnitSelector } from './unit-selector.js';
import { Wakeup } from './wakeup.js';
import { WriteBookings } from './write-bookings.js';

export interface Structures {
  readonly entries: EntryTable;
  readonly stations: StationPools;
  readonly reorderBuffer: ReorderBuffer;
  readonly registers: RegisterState;
  readonly operands: OperandNetwork;
  readonly ready: ReadyList;
  readonly finished: FinishedList;
  readonly selector: UnitSelector;
  readonly addressing: Addressing;
  readonly accesses: AccessPath;
  readonly writer: ResultWriter;
  readonly speculation: Speculation;
  readonly tagNames: TagNames;
  readonly explainer: StationExplainer;
  readonly ports?: UnitPorts;
  readonly splitStores?: SplitStores;
  readonly loadReplay?: LoadReplay;
  readonly detector?: DependenceDetector;
}

export function buildStructures(
  options: StationOptions,
  parts: CoreParts,
  groups: Readonly<Record<string, StationGroup>>,
  statistics: Statistics,
): Structures {
  const { hart, window, frontEnd, memory, loop, units, execution, recovery, traps, waits } = parts;
  const { rename: registers, resultBuses: buses, storePath, commit } = options;
  const entries = new EntryTable(window.records);
  const reorderBuffer = new ReorderBuffer(window, commit);
  const tagNames: TagNames = {
    station: (record) => entries.of(record).stationName ?? `#${record.sequence + 1}`,
    entry: (record) => reorderBuffer.numberOf(record),
  };
  registers.attach(tagNames);
  const stations = new StationPools(groups, units, capacityUnder(commit), options, waits);
  buses.attach(window.capacity, stations.pools.length, options.busArbitration.reserves === true);
  const ready = new ReadyList(entries.bySlot, options.select);
  const finished = new FinishedList(entries.bySlot, window, loop);
  const addressing = new Addressing(options.addressStage, storePath);
  const ports = options.ports && new UnitPorts(options.ports, units, stations.pools);
  const speculation = new Speculation({
    ...{ window, loop, frontEnd, memory, recovery, entries, reorderBuffer, registers },
    policy: options.branchRecovery,
    speculates: options.speculate,
    settleCycles: options.branchSettleCycles,
  });
  const hasSelectStage = options.issueToExecute > 1;
  const explainer = new StationExplainer(waits, {
    ...{ window, units, entries, stations, speculation, hasSelectStage },
    bookedBuses: options.busArbitration.reserves ? buses : undefined,
    sharesSelect: ports !== undefined || options.executeWidth !== 'unlimited',
    hasReorderBuffer: reorderBuffer.exists,
  });
  const selector = new UnitSelector({
    ...{ loop, units, stations, ports, explainer, hasSelectStage },
    bookings: WriteBookings.of(registers.order, buses, options.busArbitration),
    width: countOf(options.executeWidth),
    holdsUntilWrite: options.unitRelease === 'write',
  });
  const splitStores =
    options.addressStage === 'splitStores'
      ? new SplitStores({ window, entries, stations, reorderBuffer, ready, selector, ports, width: options.issueWidth })
      : undefined;
  const operands = new OperandNetwork(entries.bySlot, registers, hart.values, new Wakeup(ready, splitStores, waits));
  const wakeupDelay = options.wakeup === 'afterWrite' ? 1 : 0;
  const loadReplay =
    options.loadWakeup &&
    new LoadReplay(
      { window, loop, entries, operands, ready, selector, addressing, speculation, wakeupDelay },
      options.loadWakeup,
      statistics,
    );
  const { writeToCommit } = commit;
  const writer = new ResultWriter({
    registers,
    operands,
    stations,
    storePath,
    traps,
    loadReplay,
    wakeupDelay,
    writeToCommit,
  });
  const accesses = new AccessPath({
    loop,
    memory,
    execution,
    addressing,
    selector,
    ready,
    finished,
    buses,
    writer,
    loadReplay,
    splitStores,
  });
  return {
    ...{ entries, stations, reorderBuffer, registers, operands, ready, finished, selector, addressing, accesses },
    ...{ writer, speculation, tagNames, explainer, ports, splitStores, loadReplay, detector: options.detector },
  };
}
