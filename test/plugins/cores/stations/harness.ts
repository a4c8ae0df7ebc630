/** What a stage needs around it when there is no core: entries for made-up instructions, a loop, units and stations. */
import { Statistics } from '../../../../kernel/index.js';
import { EntryTable } from '../../../../plugins/cores/stations/entry.js';
import { StationPools } from '../../../../plugins/cores/stations/station-pools.js';
import { UnitPool } from '../../../../plugins/parts/index.js';
import { instructionAt, stubWindow } from '../../../support/instructions.js';

export const OLDEST_FIRST = { priority: () => 0 };

export function bench() {
  const { hart, window } = stubWindow();
  const entries = new EntryTable(window.records);
  /** `asked` are the cycles in which a step has been asked for. */
  const loop = {
    now: 0,
    asked: [],
    runIn: (cycle) => void loop.asked.push(cycle),
    reached(due, cycle) {
      if (due > cycle) loop.runIn(due);
      return due <= cycle;
    },
  };
  /** The entry of an instruction that has been fetched. */
  const fetch = (fields) => entries.of(window.push(instructionAt(4 * window.tail, fields)));
  /** The entry of one that is in the core, with `state` laid over it and `recorded` over its record. */
  const issued = (fields, state = {}, recorded = {}) => {
    const entry = Object.assign(fetch(fields), state);
    Object.assign(entry.record, recorded);
    window.allocated++;
    return entry;
  };
  return { values: hart.values, window, entries, loop, fetch, issued };
}

/** A group of units or stations serves the class that it is named for, unless it says otherwise. */
export function resources(unitGroups = {}, stationGroups = {}, options = {}) {
  const filled = (groups, usual) =>
    Object.fromEntries(Object.entries(groups).map(([name, group]) => [name, { ...usual, serves: [name], ...group }]));
  const units = new UnitPool(filled(unitGroups, { count: 1, latency: 1, pipelined: true }), new Statistics());
  const stations = new StationPools(filled(stationGroups, { count: 1, inOrder: false }), units, 16, {
    ...{ onePerStationGroup: false, select: OLDEST_FIRST, stationRelease: 'write', stationReuse: 'nextCycle' },
    ...options,
  });
  return { units, stations };
}

/** Calls `step` for each of the cycles from `first` to `last`, and returns what it gave. */
export function during(first, last, step) {
  return Array.from({ length: last - first + 1 }, (_, index) => step(first + index));
}

export const sequenceOf = ({ record }) => record.sequence;

/** The sequence numbers in a list of entries. */
export const listed = ({ items, length }) => items.slice(0, length).map(sequenceOf);
