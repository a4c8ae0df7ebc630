import {
  type Cell,
  formatAddress,
  type Hart,
  type InstructionWindow,
  isAccess,
  NEVER,
  Route,
  type Table,
  valueCell,
} from '../../contracts/index.js';
import { DATA_OPERAND, type Entry, State, Step } from './entry.js';
import type { Structures } from './structures.js';

export interface StationView extends Pick<
  Structures,
  'entries' | 'stations' | 'reorderBuffer' | 'registers' | 'operands' | 'splitStores' | 'tagNames'
> {
  readonly hart: Hart;
  readonly window: InstructionWindow;
}

function entriesInCore(view: StationView): Entry[] {
  const { head, allocated } = view.window;
  return Array.from({ length: allocated - head }, (_, offset) => view.entries.at(head + offset)).filter(
    ({ record }) => record.route !== Route.Serial,
  );
}

/** Hennessy and Patterson's columns: V is an operand's value, Q the tag that it awaits, and A an address. */
export function stationTable(view: StationView, cycle: number): Table {
  const entries = entriesInCore(view);
  const storeData = entries.flatMap(({ record }) =>
    record.route === Route.Store ? (view.splitStores?.dataEntries[record.slot] ?? []) : [],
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
    const isSplit = view.splitStores !== undefined && record.route === Route.Store;
    const isData = entry.step === Step.StoreData;
    const operands = [source1, source2, source3].slice(0, letters.length).map((register, operand) => {
      if (isSplit && isData !== (operand === DATA_OPERAND)) return { value: null, tag: null };
      const producer = view.operands.awaited(view.entries.of(record), operand);
      if (producer !== undefined) return { value: null, tag: view.registers.tagOf(producer) };
      return {
        value: register === 0 ? null : valueCell(view.hart.values, record.operands + operand, register),
        tag: null,
      };
    });
    const executing = entry.state === State.Executing && record.endCycle >= cycle;
    return [
      entry.stationName ?? view.tagNames.station(record),
      true,
      view.hart.disassemble(record.instruction) + (isSplit ? (isData ? ' (data)' : ' (address)') : ''),
      ...operands.map(({ value }) => value),
      ...operands.map(({ tag }) => tag),
      isAccess(record.route) && entry.addressKnown ? record.address >>> 0 : null,
      destination === 0 ? null : view.registers.tagOf(record),
      executing ? record.endCycle - cycle : null,
    ];
  };

  const rows = view.stations.pools.flatMap((pool) => {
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
    view.stations.releasesAtStart ? record.startCycle === NEVER : state !== State.Written;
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
export function reorderBufferTable(view: StationView): Table {
  const { hart } = view;
  const rows = entriesInCore(view)
    .filter(({ record }) => record.sequence >= view.reorderBuffer.head)
    .map(({ record, state }) => {
      const { pc, destination } = record.instruction;
      const hasValue = destination !== 0 && state === State.Written && !record.faulted;
      return [
        view.reorderBuffer.numberOf(record),
        formatAddress(pc),
        hart.disassemble(record.instruction),
        record.faulted
          ? 'faulted'
          : state === State.Written && record.mispredicted
            ? 'mispredicted'
            : STATE_NAMES[state],
        destination === 0 ? null : hart.registerName(destination),
        hasValue ? valueCell(view.hart.values, record.result, destination) : null,
      ];
    });
  return {
    name: 'reorderBuffer',
    title: 'Reorder buffer',
    columns: ['entry', 'pc', 'instruction', 'state', 'destination', 'value'],
    rows,
  };
}
