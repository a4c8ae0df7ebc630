/**
 * Store sets (Chrysos and Emer, Memory Dependence Prediction Using Store Sets, 1998). Loads and stores that have
 * conflicted share a set. A load waits for the last store allocated in its set, and that store for the one before it.
 */
import { definePlugin, integer, type ServicesOf, type ValuesOf } from '../../kernel/index.js';
import {
  counts,
  DEPENDENCE_PREDICTOR,
  type DependencePredictor,
  type InFlight,
  MAX_IN_FLIGHT,
  Route,
  SCHEDULER,
  WINDOW,
} from '../contracts/index.js';

const NONE = -1;

const parameters = {
  setIdEntries: integer({
    default: 4096,
    min: 1,
    max: 1 << 20,
    powerOfTwo: true,
    unit: 'entries',
    description: 'The size of the table from instruction address to set (SSIT).',
  }),
  sets: integer({
    default: 128,
    min: 1,
    max: 1 << 16,
    unit: 'entries',
    description: 'The size of the table from set to its last store (LFST).',
  }),
  clearCycles: integer({
    default: 1_000_000,
    min: 1,
    max: 2 ** 30,
    unit: 'cycles',
    description: 'How often both tables are emptied, so that stale dependences die out.',
  }),
};

const needs = { window: WINDOW, scheduler: SCHEDULER };

export const storeSetPredictor = definePlugin({
  kind: DEPENDENCE_PREDICTOR,
  name: 'storeSets',
  summary: 'Wait for the stores that this load has conflicted with before',
  parameters,
  needs,
  create: (values, services) => new StoreSets(values, services),
});

/** @onePerMachine */
export class StoreSets implements DependencePredictor {
  readonly safe = false;
  private readonly setIds: Int32Array;
  /** By set, a sequence number. */
  private readonly lastStores: number[];
  /** By slot: the store that an access waits for, the set that it had then, and whether it has its address. */
  private readonly predecessors = new Float64Array(MAX_IN_FLIGHT);
  private readonly setsHeld = new Int32Array(MAX_IN_FLIGHT);
  private readonly issued = new Uint8Array(MAX_IN_FLIGHT);
  private nextSet = 0;
  private clearCycle: number;

  constructor(
    private readonly options: ValuesOf<typeof parameters>,
    private readonly services: ServicesOf<typeof needs>,
  ) {
    this.setIds = new Int32Array(options.setIdEntries).fill(NONE);
    this.lastStores = counts(options.sets, NONE);
    this.clearCycle = options.clearCycles;
  }

  /** The set of the instruction at an address, or -1. */
  setOf(pc: number): number {
    return this.setIds[this.indexOf(pc)];
  }

  allocate(access: InFlight): void {
    const { now } = this.services.scheduler;
    if (now >= this.clearCycle) {
      this.setIds.fill(NONE);
      this.lastStores.fill(NONE);
      this.clearCycle = now + this.options.clearCycles;
    }
    const set = (this.setsHeld[access.slot] = this.setOf(access.instruction.pc));
    this.predecessors[access.slot] = set === NONE ? NONE : this.lastStores[set];
    this.issued[access.slot] = 0;
    if (set !== NONE && access.route === Route.Store) this.lastStores[set] = access.sequence;
  }

  mustWait(access: InFlight, older: InFlight): boolean {
    let awaited = this.predecessors[access.slot];
    while (awaited > older.sequence) awaited = this.predecessors[this.services.window.at(awaited).slot];
    return awaited === older.sequence;
  }

  /** A store that has its address before its predecessor does stays in the table, so that loads wait for them both. */
  storeIssued(store: InFlight): void {
    const { window } = this.services;
    this.issued[store.slot] = 1;
    const predecessor = this.predecessors[store.slot];
    if (predecessor < window.head || this.issued[window.at(predecessor).slot] === 1) this.storeSquashed(store);
  }

  storeSquashed(store: InFlight): void {
    const set = this.setsHeld[store.slot];
    if (set !== NONE && this.lastStores[set] === store.sequence) this.lastStores[set] = NONE;
  }

  violation(load: InFlight, store: InFlight): void {
    const loadSet = this.setOf(load.instruction.pc);
    const storeSet = this.setOf(store.instruction.pc);
    let set = loadSet === NONE || storeSet === NONE ? Math.max(loadSet, storeSet) : Math.min(loadSet, storeSet);
    if (set === NONE) {
      set = this.nextSet;
      this.nextSet = (set + 1) % this.lastStores.length;
    }
    this.setIds[this.indexOf(load.instruction.pc)] = this.setIds[this.indexOf(store.instruction.pc)] = set;
  }

  private indexOf(pc: number): number {
    return (pc >>> 1) & (this.setIds.length - 1);
  }
}
