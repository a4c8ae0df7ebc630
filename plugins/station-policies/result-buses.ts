/** Result buses: some that all units share, like Tomasulo's one common data bus, or one for each group of stations. */
import { countOf, definePlugin, flag, limit, UNLIMITED, type ValuesOf } from '../../kernel/index.js';
import { counts, type InFlight, NEVER, RESULT_BUSES, type ResultBuses, Route } from '../contracts/index.js';
import { Reservations } from '../parts/index.js';

const traffic = {
  carriesBranches: flag(false, 'Whether a branch with no result takes a bus cycle.'),
  carriesStores: flag(false, 'Whether a store takes a bus cycle.'),
};

type Traffic = ValuesOf<typeof traffic>;

export const sharedBuses = definePlugin({
  kind: RESULT_BUSES,
  name: 'shared',
  summary: 'Any result may take any bus',
  parameters: {
    count: limit({ default: 1, min: 1, max: 256, unit: 'results a cycle', description: 'How many buses there are.' }),
    ...traffic,
  },
  create: (options) => new SharedBuses(countOf(options.count), options),
});

export const busPerPool = definePlugin({
  kind: RESULT_BUSES,
  name: 'perPool',
  summary: 'Each group of stations has a bus of its own',
  parameters: traffic,
  create: (options) => new BusPerPool(options),
});

function carries({ route, instruction }: InFlight, { carriesBranches, carriesStores }: Traffic): boolean {
  if (route === Route.Store) return carriesStores;
  return route !== Route.Control || instruction.destination !== 0 || carriesBranches;
}

/** @onePerMachine */
class SharedBuses implements ResultBuses {
  private bookings!: Reservations | undefined;
  /** By slot: the cycle that an instruction has booked. */
  private bookedCycles!: number[];
  private left = 0;

  constructor(
    readonly count: number,
    private readonly traffic: Traffic,
  ) {}

  attach(slots: number, _stationGroups: number, reserves: boolean): void {
    this.bookings = reserves && this.count < UNLIMITED ? new Reservations(this.count) : undefined;
    this.bookedCycles = counts(slots, NEVER);
  }

  carries(instruction: InFlight): boolean {
    return carries(instruction, this.traffic);
  }

  open(cycle: number): number {
    return (this.left = this.bookings?.freeIn(cycle) ?? this.count);
  }

  /** A load that missed has lost its booking, and takes what is left over. */
  take(instruction: InFlight, _stationGroup: number, cycle: number): boolean {
    if (this.bookings !== undefined && this.bookedCycles[instruction.slot] === cycle) return true;
    if (this.left === 0) return false;
    this.left--;
    return true;
  }

  canBook(cycle: number): boolean {
    return this.bookings === undefined || this.bookings.freeIn(cycle) > 0;
  }

  book(instruction: InFlight, cycle: number): void {
    this.bookings?.book(cycle);
    this.bookedCycles[instruction.slot] = cycle;
  }
}

class BusPerPool implements ResultBuses {
  readonly count = 'perPool';
  /** By group of stations: the last cycle in which its bus carried a result. */
  private busyCycles!: number[];

  constructor(private readonly traffic: Traffic) {}

  attach(_slots: number, stationGroups: number): void {
    this.busyCycles = counts(stationGroups, NEVER);
  }

  carries(instruction: InFlight): boolean {
    return carries(instruction, this.traffic);
  }

  /** Even two results may want the same bus. */
  open(): number {
    return 0;
  }

  take(_instruction: InFlight, stationGroup: number, cycle: number): boolean {
    if (stationGroup < 0) return true;
    if (this.busyCycles[stationGroup] === cycle) return false;
    this.busyCycles[stationGroup] = cycle;
    return true;
  }

  /** These buses take no bookings. */
  canBook(): boolean {
    return true;
  }

  book(): void {}
}
