import { formatAddress, Route } from '../../contracts/instruction.js';
import { type Cell, type Table, valueCell } from '../../contracts/tables.js';
import { NEVER } from '../../contracts/time.js';
import { DATA_OPERAND, type Entry, State, Step } from './entry.js';
import type { StationCore } from './station-core.js';

function entriesInCore(core: StationCore): Entry[] {
  const { head, allocated } = core.window;
  return Array.from({ length: allocated - head }, (_, offset) => core.entryAt(head + offset)).filter(
    ({ record }) => record.route !== Route.Serial,
  );
}

/** Hennessy and Patterson's columns: V is an operand's value, Q the tag that it awaits, and A an address. */
export function stationTable(core: StationCore): Table {
  const entries = entriesInCore(core);
  const storeData = entries.flatMap(({ record }) =>
    record.route === Route.Store ? (core.splitStores?.dataEntries[record.slot] ?? []) : [],
  );
  const hasThirdOperand = entries.some(({ record }) => record.instruction.source3 !== 0);
  const letters = hasThirdOperand ? ['j', 'k', 'l'] : ['j', 'k'];
  const columns = [
    'station',
    'busy',
    'instruction',
    ...letters.map((letter) => `V${letter}`),
    ...letters.map((letter) => `Q${letter}`),
    'A',
    'tag',
    'cycles left',
  ];

  const describe = (entry: Entry): Cell[] => {
    const { record } = entry;
    const { source1, source2, source3, destination } = record.instruction;
    const isSplit = core.splitStores !== undefined && record.route === Route.Store;
    const isData = entry.step === Step.StoreData;
    const operands = [source1, source2, source3].slice(0, letters.length).map((register, operand) => {
      if (isSplit && isData !== (operand === DATA_OPERAND)) return { value: null, tag: null };
      const producer = core.operands.awaited(core.entries[record.slot], operand);
      if (producer !== undefined) return { value: null, tag: core.registers.tagOf(producer) };
      return { value: register === 0 ? null : valueCell(core.values, record.operands + operand, register), tag: null };
    });
    const executing = entry.state === State.Executing && record.endCycle >= core.scheduler.horizon;
    return [
      entry.pool?.nameOf(entry.station) ?? core.station(record),
      true,
      core.hart.disassemble(record.instruction) + (isSplit ? (isData ? ' (data)' : ' (address)') : ''),
      ...operands.map(({ value }) => value),
      ...operands.map(({ tag }) => tag),
      record.route >= Route.Load && entry.addressKnown ? record.address >>> 0 : null,
      destination === 0 ? null : core.registers.tagOf(record),
      executing ? record.endCycle - core.scheduler.horizon : null,
    ];
  };

  const rows = core.stations.pools.flatMap((pool) => {
    const holders = [...entries, ...storeData].filter((entry) => entry.pool === pool && entry.holdsStation);
    if (pool.unlimited) return holders.map(describe);
    return Array.from({ length: pool.size }, (_, station) => {
      const holder = holders.find((entry) => entry.station === station);
      return holder === undefined
        ? [pool.nameOf(station), false, ...columns.slice(2).map(() => null)]
        : describe(holder);
    });
  });
  const waiting = ({ state, record }: Entry): boolean =>
    core.options.stationRelease === 'write' ? state !== State.Written : record.startCycle === NEVER;
  rows.push(...entries.filter((entry) => entry.pool === undefined && waiting(entry)).map(describe));
  return { name: 'stations', title: 'Reservation stations', columns, rows };
}

const STATE_NAMES: Record<State, string> = {
  [State.Waiting]: 'waiting',
  [State.Ready]: 'waiting',
  [State.Executing]: 'executing',
  [State.Finished]: 'executed',
  [State.Written]: 'written',
};

/** From head to tail. */
export function reorderBufferTable(core: StationCore): Table {
  const { hart } = core;
  const rows = entriesInCore(core)
    .filter(({ record }) => record.sequence >= core.commitStage.committed)
    .map(({ record, state }) => {
      const { pc, destination } = record.instruction;
      const hasValue = destination !== 0 && state === State.Written && !record.faulted;
      return [
        core.entry(record),
        formatAddress(pc),
        hart.disassemble(record.instruction),
        record.faulted
          ? 'faulted'
          : state === State.Written && record.mispredicted
            ? 'mispredicted'
            : STATE_NAMES[state],
        destination === 0 ? null : hart.registerName(destination),
        hasValue ? valueCell(core.values, record.result, destination) : null,
      ];
    });
  return {
    name: 'reorderBuffer',
    title: 'Reorder buffer',
    columns: ['entry', 'pc', 'instruction', 'state', 'destination', 'value'],
    rows,
  };
}
