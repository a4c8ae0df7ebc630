/** The searches of a load/store queue: what an access must wait for, where a load's bytes are, and who read too early. */
import type { DependencePredictor, GuestMemory, ValueFile } from '../../contracts/index.js';
import { covers, overlaps } from '../overlap.js';
import type { AccessRing, QueuedAccess } from './access-ring.js';
import type { QueueOptions } from './parameters.js';

/** @onePerMachine */
export class Disambiguation {
  private readonly aliasMask: number;
  private readonly forwards: boolean;
  private readonly merges: boolean;
  /** Undefined when it may not be heeded. */
  private readonly predictor: DependencePredictor | undefined;

  constructor(
    private readonly options: QueueOptions,
    private readonly loads: AccessRing,
    private readonly stores: AccessRing,
    canReplay: boolean,
    private readonly writesEarly: boolean,
  ) {
    this.aliasMask = (-1 >>> (32 - options.aliasBits)) | 0;
    this.forwards = options.onMatch === 'forward';
    this.merges = this.forwards && options.partialOverlap === 'merge';
    this.predictor = canReplay || options.unknownStore.safe ? options.unknownStore : undefined;
  }

  /** The older store that a load must wait for. If there is none, the load is told where its bytes are. */
  blockerOfLoad(load: QueuedAccess, cycle: number): QueuedAccess | undefined {
    const { stores } = this;
    load.source = undefined;
    load.gathers = false;
    for (let position = load.olderStoresEnd - 1; position >= stores.head; position--) {
      const store = stores.at(position);
      // A store that went to the cache early stays here until it commits, because guest memory is precise.
      const written = this.writesEarly && store.endCycle < cycle;
      if (!written && !this.options.passStores) return store;
      if (!store.hasAddress) {
        if (load.cautious || (this.predictor?.mustWait(load.record, store.record) ?? true)) return store;
      } else if (overlaps(load.address, load.bytes, store.address, store.bytes, this.aliasMask)) {
        const whole = covers(store.address, store.bytes, load.address, load.bytes);
        if (written) {
          load.gathers = true;
        } else if (!store.hasData || !(whole ? this.forwards : this.merges && this.aliasMask === -1)) {
          return store;
        } else if (whole && !load.gathers && this.options.passStores) {
          load.source = store;
          return undefined;
        } else {
          load.gathers = true;
        }
      }
    }
    return undefined;
  }

  /** The older access that must finish before a store may go to the cache ahead of its commit. */
  blockerOfEarlyStore(store: QueuedAccess, cycle: number): QueuedAccess | undefined {
    return (
      this.conflictIn(this.stores, store.olderStoresEnd, store, cycle) ??
      this.conflictIn(this.loads, store.olderLoadsEnd, store, cycle)
    );
  }

  /** The access just before this one in program order, if it has not started. */
  unstartedPredecessor(access: QueuedAccess): QueuedAccess | undefined {
    const { loads, stores } = this;
    if (access.olderLoadsEnd > loads.head && !loads.at(access.olderLoadsEnd - 1).started)
      return loads.at(access.olderLoadsEnd - 1);
    if (access.olderStoresEnd > stores.head && !stores.at(access.olderStoresEnd - 1).started)
      return stores.at(access.olderStoresEnd - 1);
    return undefined;
  }

  /** Where only loads may pass one another: an older access that must start before this one, and has not. */
  unstartedAcrossStore(access: QueuedAccess, isLoad: boolean): QueuedAccess | undefined {
    const { loads, stores } = this;
    const store = access.olderStoresEnd > stores.head ? stores.at(access.olderStoresEnd - 1) : undefined;
    if (store?.started === false) return store;
    for (let position = access.olderLoadsEnd - 1; !isLoad && position >= loads.head; position--) {
      if (!loads.at(position).started) return loads.at(position);
    }
    return undefined;
  }

  /** The oldest younger load that has read one of the store's bytes from somewhere older. */
  victimOf(store: QueuedAccess): QueuedAccess | undefined {
    const { loads } = this;
    for (let position = store.olderLoadsEnd; position < loads.tail; position++) {
      const load = loads.at(position);
      if (!load.started || load.sourceSequence > store.record.sequence) continue;
      if (overlaps(load.address, load.bytes, store.address, store.bytes)) return load;
    }
    return undefined;
  }

  /** Puts a load's bytes in its result slot, from the places that `blockerOfLoad` found. */
  read(load: QueuedAccess, memory: GuestMemory, values: ValueFile): void {
    const { source, record } = load;
    load.sourceSequence = source === undefined ? -1 : source.record.sequence;
    if (source !== undefined) {
      values.copy(0, record.result);
      return overlay(source, load, values);
    }
    memory.load(load.address, load.bytes, record.result);
    if (!load.gathers) return;
    for (let position = this.stores.head; position < load.olderStoresEnd; position++) {
      const store = this.stores.at(position);
      if (store.hasAddress && store.hasData) overlay(store, load, values);
    }
  }

  private conflictIn(ring: AccessRing, end: number, store: QueuedAccess, cycle: number): QueuedAccess | undefined {
    const { predictor } = this;
    for (let position = end - 1; position >= ring.head; position--) {
      const older = ring.at(position);
      if (older.endCycle < cycle) continue;
      const conflicts = older.hasAddress
        ? overlaps(store.address, store.bytes, older.address, older.bytes, this.aliasMask)
        : !predictor?.safe || predictor.mustWait(store.record, older.record);
      if (conflicts) return older;
    }
    return undefined;
  }
}

/** Copies the bytes that a store shares with a load. */
function overlay(store: QueuedAccess, load: QueuedAccess, { bytes }: ValueFile): void {
  const offset = (load.address - store.address) | 0;
  const from = 8 * (store.record.operands + 1) + offset;
  const to = 8 * load.record.result;
  const end = Math.min(load.bytes, store.bytes - offset);
  for (let byte = Math.max(0, -offset); byte < end; byte++) bytes[to + byte] = bytes[from + byte];
}
