/**
 * A load queue and a store queue. Stores wait here until they commit; a load searches the older ones and either takes
 * its bytes from them, passes them, or waits. A load that passed a store which turns out to overlap it is replayed.
 */
import {
  type Channel,
  type Counter,
  countOf,
  type Probe,
  type Scheduler,
  type ServicesOf,
  type Statistics,
} from '../../../kernel/index.js';
import {
  Access,
  DATA_PORT,
  HART,
  type Hart,
  type InFlight,
  type InstructionWindow,
  isKnown,
  type MemoryClient,
  type MemoryLevel,
  type MemoryOrder,
  type MemoryOrderEvent,
  PENDING,
  Phase,
  PROBES,
  type Requester,
  Route,
  SCHEDULER,
  someday,
  type Table,
  valueCell,
  Wait,
  WINDOW,
} from '../../contracts/index.js';
import { Ring } from '../../parts/index.js';
import { unsettledBranch } from '../program-order.js';
import { type AccessRing, popFrom, QueuedAccess } from './access-ring.js';
import { Disambiguation } from './disambiguation.js';
import type { QueueOptions } from './parameters.js';

export const needs = { hart: HART, window: WINDOW, cache: DATA_PORT, scheduler: SCHEDULER, probes: PROBES };

/** The ticket of a committed store's miss. Its instruction has gone, and no record has a negative ticket. */
const COMMITTED_STORE = -1;

/** @onePerMachine */
export class LoadStoreQueue implements MemoryOrder, Requester {
  watchesBranches = false;

  private readonly hart: Hart;
  private readonly window: InstructionWindow;
  private readonly cache: MemoryLevel;
  private readonly scheduler: Scheduler;
  private readonly probe: Probe<MemoryOrderEvent>;
  private readonly lateFill: Channel;
  private readonly accessEnded: Channel;
  private readonly loadCapacity: number;
  private readonly storeCapacity: number;
  private readonly inOrder: boolean;
  private readonly storesInOrder: boolean;
  private readonly blocks: boolean;
  private readonly counts: Record<
    'loads' | 'stores' | 'forwarded' | 'refusals' | 'replays' | 'cacheReads' | 'cacheWrites',
    Counter
  >;

  private client!: MemoryClient;
  private accesses!: QueuedAccess[];
  private loads!: AccessRing;
  private stores!: AccessRing;
  private search!: Disambiguation;
  /** The first `refusedCount` are the accesses to wake. */
  private refused!: QueuedAccess[];
  private refusedCount = 0;
  private loadsHeld = 0;
  private storesHeld = 0;
  private misses = 0;
  private committedMisses = 0;
  private safeBefore = 0;
  private replayedSequence = -1;

  constructor(
    private readonly options: QueueOptions,
    { hart, window, cache, scheduler, probes }: ServicesOf<typeof needs>,
    statistics: Statistics,
  ) {
    this.hart = hart;
    this.window = window;
    this.cache = cache;
    this.scheduler = scheduler;
    this.probe = probes.probe('memoryOrder');
    this.loadCapacity = countOf(options.loadEntries);
    this.storeCapacity = countOf(options.storeEntries);
    this.inOrder = options.issue === 'inOrder';
    this.storesInOrder = options.issue === 'betweenStores';
    this.blocks = options.miss === 'block';
    this.lateFill = scheduler.channel(Phase.Fill, (ticket) => this.filled(ticket));
    this.accessEnded = scheduler.channel(Phase.Finish, (slot) => this.wakeBehind(this.accesses[slot]));
    this.counts = {
      loads: statistics.counter('loads'),
      stores: statistics.counter('stores'),
      forwarded: statistics.counter('forwarded'),
      refusals: statistics.counter('refusals'),
      replays: statistics.counter('replays'),
      cacheReads: statistics.counter('cacheReads'),
      cacheWrites: statistics.counter('cacheWrites'),
    };
  }

  attach(client: MemoryClient): void {
    this.client = client;
    this.watchesBranches = client.writesEarly || !this.options.speculativeLoads;
    this.accesses = this.window.records.map((record) => new QueuedAccess(record));
    this.refused = [...this.accesses];
    this.loads = new Ring(this.accesses.length, this.accesses[0]);
    this.stores = new Ring(this.accesses.length, this.accesses[0]);
    this.search = new Disambiguation(this.options, this.loads, this.stores, client.canReplay, client.writesEarly);
  }

  /** @cold */
  idleSetting(): string | undefined {
    if (this.client.canReplay || this.options.unknownStore.safe) return undefined;
    const policy = this.options.onMatch === 'forward' ? 'forward' : 'bypass';
    return `its core cannot replay a load, so no load passes a store that has no address yet, and memoryOrder acts as ${policy}.`;
  }

  canAllocate(record: InFlight): boolean {
    if (record.route === Route.Load) return this.loadsHeld < this.loadCapacity;
    return this.storesHeld + this.committedMisses < this.storeCapacity;
  }

  room(route: Route): number {
    if (route === Route.Load) return this.loadCapacity - this.loadsHeld;
    return this.storeCapacity - this.storesHeld - this.committedMisses;
  }

  allocate(record: InFlight): void {
    const access = this.accesses[record.slot];
    access.bytes = record.instruction.accessBytes;
    access.hasAddress = access.hasData = access.started = false;
    access.endCycle = someday(this.scheduler.now);
    access.holdsEntry = true;
    access.cautious = record.sequence === this.replayedSequence;
    access.olderLoadsEnd = this.loads.tail;
    access.olderStoresEnd = this.stores.tail;
    if (record.route === Route.Load) {
      this.loads.push(access);
      this.loadsHeld++;
    } else {
      this.stores.push(access);
      this.storesHeld++;
    }
    this.options.unknownStore.allocate?.(record);
  }

  address(record: InFlight): void {
    const access = this.accesses[record.slot];
    access.address = record.address;
    access.hasAddress = true;
    if (record.route === Route.Store) {
      this.options.unknownStore.storeIssued?.(record);
      const victim = this.client.canReplay ? this.search.victimOf(access) : undefined;
      if (victim !== undefined) {
        this.counts.replays.value++;
        if (this.probe.active) this.report('replay', victim.record, record);
        this.options.unknownStore.violation?.(victim.record, record);
        this.replayedSequence = victim.record.sequence;
        this.client.replay(victim.record);
      }
    }
    this.wakeBehind(access);
  }

  storeData(record: InFlight): void {
    this.accesses[record.slot].hasData = true;
    this.wakeBehind(this.accesses[record.slot]);
  }

  mayAccess(record: InFlight): boolean {
    const access = this.accesses[record.slot];
    const { now } = this.scheduler;
    const isLoad = record.route === Route.Load;
    const usesCache = isLoad || this.client.writesEarly;
    if (this.awaitsBranch(record)) return this.refuse(access, undefined);
    if (usesCache && this.blocks && this.misses > 0) return this.refuse(access, undefined);
    if (isLoad && !this.options.passStores && this.committedMisses > 0) return this.refuse(access, undefined);
    let blocker = this.inOrder ? this.search.unstartedPredecessor(access) : undefined;
    if (this.storesInOrder) blocker = this.search.unstartedAcrossStore(access, isLoad);
    if (usesCache)
      blocker ??= isLoad ? this.search.blockerOfLoad(access, now) : this.search.blockerOfEarlyStore(access, now);
    return blocker === undefined || this.refuse(access, blocker);
  }

  reasonForRefusal(record: InFlight): Wait {
    if (this.accesses[record.slot].blocker !== undefined) return Wait.MemoryOrder;
    return this.awaitsBranch(record) ? Wait.Branch : Wait.DataMiss;
  }

  blockerOf(record: InFlight): InFlight | undefined {
    const { window } = this;
    const { blocker } = this.accesses[record.slot];
    if (blocker !== undefined) return blocker.record;
    if (this.awaitsBranch(record)) return unsettledBranch(window, this.safeBefore);
    for (let sequence = window.head; this.blocks && sequence < window.allocated; sequence++)
      if (window.at(sequence).missDelay === PENDING) return window.at(sequence);
    return undefined;
  }

  oldestInQueue(route: Route): InFlight | undefined {
    const queue = route === Route.Load ? this.loads : this.stores;
    for (let position = queue.head; position < queue.tail; position++)
      if (queue.at(position).holdsEntry) return queue.at(position).record;
    return undefined;
  }

  access(record: InFlight, hitCycles: number): void {
    const access = this.accesses[record.slot];
    access.started = true;
    access.startCycle = this.scheduler.now;
    access.hitCycles = hitCycles;
    let hit = true;
    if (record.route === Route.Load) {
      this.search.read(access, this.hart.memory, this.hart.values);
      this.window.noteLevel(record, access.source === undefined ? 0 : -1);
      if (access.source === undefined) hit = this.useCache(record, Access.Read, record.ticket);
      else this.counts.forwarded.value++;
      if (this.probe.active && access.source !== undefined) this.report('forward', record, access.source.record);
    } else if (this.client.writesEarly) {
      hit = this.useCache(record, Access.Write, record.ticket);
    }
    if (hit) this.finish(access, 0);
    else this.wakeBehind(access);
  }

  filled(ticket: number): void {
    this.misses--;
    if (ticket === COMMITTED_STORE) {
      this.committedMisses--;
      this.client.resume();
    } else {
      const record = this.window.redeem(ticket);
      if (record !== undefined)
        this.finish(this.accesses[record.slot], this.scheduler.now - this.accesses[record.slot].startCycle);
    }
    this.wakeBehind(undefined);
  }

  servedFrom(ticket: number, levelsBelow: number): void {
    const { window } = this;
    if (window.notesLevels && ticket >= 0) window.noteLevel(window.redeem(ticket), levelsBelow);
  }

  branchSafe(sequence: number): void {
    this.safeBefore = sequence;
    this.wakeBehind(undefined);
  }

  commit(record: InFlight): void {
    const access = this.accesses[record.slot];
    this.release(access);
    if (record.route === Route.Load) {
      this.loads.head++;
      this.counts.loads.value++;
    } else {
      this.stores.head++;
      this.counts.stores.value++;
      this.hart.memory.store(access.address, access.bytes, record.operands + 1);
      if (!this.client.writesEarly && !this.useCache(record, Access.Write, COMMITTED_STORE)) this.committedMisses++;
    }
    this.wakeBehind(access);
  }

  squash(sequence: number): void {
    for (let load = popFrom(this.loads, sequence); load !== undefined; load = popFrom(this.loads, sequence))
      this.release(load);
    for (let store = popFrom(this.stores, sequence); store !== undefined; store = popFrom(this.stores, sequence)) {
      this.release(store);
      this.options.unknownStore.storeSquashed?.(store.record);
    }
    let kept = 0;
    for (let index = 0; index < this.refusedCount; index++) {
      const access = this.refused[index];
      access.refused = access.record.sequence < sequence;
      if (access.refused) this.refused[kept++] = access;
    }
    this.refusedCount = kept;
  }

  drain(): boolean {
    return this.committedMisses === 0;
  }

  tables(): Table[] {
    const { hart } = this;
    const rows = [...this.loads.toArray(), ...this.stores.toArray()]
      .filter(({ holdsEntry }) => holdsEntry)
      .sort((a, b) => a.record.sequence - b.record.sequence)
      .map(({ record, hasAddress, address, hasData, started, refused }) => [
        hart.disassemble(record.instruction),
        hasAddress ? address >>> 0 : null,
        hasData ? valueCell(hart.values, record.operands + 1, record.instruction.source2) : null,
        started ? 'started' : refused ? 'held back' : 'waiting',
      ]);
    return [
      {
        name: 'memoryQueue',
        title: 'Load and store queue',
        columns: ['instruction', 'address', 'data', 'state'],
        rows,
      },
    ];
  }

  private awaitsBranch({ route, sequence }: InFlight): boolean {
    const mustBeSafe = route === Route.Load ? !this.options.speculativeLoads : this.client.writesEarly;
    return mustBeSafe && sequence >= this.safeBefore;
  }

  /** Returns whether it hit. Otherwise `filled` is called with the ticket. */
  private useCache({ address, instruction, id }: InFlight, kind: Access, ticket: number): boolean {
    (kind === Access.Read ? this.counts.cacheReads : this.counts.cacheWrites).value++;
    const delay = this.cache.access(address, instruction.accessBytes, kind, instruction.pc, this, ticket, id);
    if (delay === 0) return true;
    if (delay !== PENDING) this.lateFill.after(delay, ticket);
    this.misses++;
    return false;
  }

  private finish(access: QueuedAccess, missDelay: number): void {
    const { record } = access;
    record.missDelay = missDelay;
    access.endCycle = access.startCycle + access.hitCycles + missDelay - 1;
    // With no reorder buffer to wait for, an entry is needed only until its access is done.
    if (!this.client.canReplay && (record.route === Route.Load || this.client.writesEarly)) this.release(access);
    this.client.done(record, access.endCycle);
    this.wakeBehind(access);
  }

  private release(access: QueuedAccess): void {
    if (!access.holdsEntry) return;
    access.holdsEntry = false;
    if (access.record.route === Route.Load) this.loadsHeld--;
    else this.storesHeld--;
  }

  /** `blocker` is undefined when the reason is a branch or a miss. */
  private refuse(access: QueuedAccess, blocker: QueuedAccess | undefined): false {
    access.blocker = blocker;
    if (!access.refused) {
      access.refused = true;
      this.refused[this.refusedCount++] = access;
      this.counts.refusals.value++;
      if (this.probe.active) this.report('holdBack', access.record, blocker?.record);
    }
    // An access under way has nothing more to announce, so its end is an event.
    if (
      blocker !== undefined &&
      isKnown(blocker.endCycle, this.scheduler.now) &&
      blocker.endCycle >= this.scheduler.now
    ) {
      this.accessEnded.at(blocker.endCycle + 1, blocker.record.slot);
    }
    return false;
  }

  private wakeBehind(blocker: QueuedAccess | undefined): void {
    if (this.refusedCount === 0) return;
    let kept = 0;
    for (let index = 0; index < this.refusedCount; index++) {
      const access = this.refused[index];
      access.refused = access.blocker !== blocker;
      if (access.refused) this.refused[kept++] = access;
      else this.client.wake(access.record);
    }
    this.refusedCount = kept;
  }

  /** @cold */
  private report(action: MemoryOrderEvent['action'], access: InFlight, other: InFlight | undefined): void {
    this.probe.emit({ action, access, other });
  }
}
