/**
 * Pusdesris, VanderSloot and Mudge, A Memory Rename Table to Reduce Energy and Improve Performance (2014). Addresses are
 * renamed to registers as accesses execute. A load that finds its bytes there skips the cache, and a committed store
 * stays there, as the only copy, until it is evicted. No load is replayed, since nothing passes a possible conflict.
 *
 * The paper leaves out access sizes, and some rules that right values and progress need; each is explained where it is
 * added. Energy and contention for cache ports are not modelled, and nothing waits for the write-back of an eviction.
 */
import {
  type Channel,
  type Counter,
  countOf,
  type Scheduler,
  type ServicesOf,
  type Statistics,
} from '../../../kernel/index.js';
import {
  Access,
  type Address,
  DATA_PORT,
  formatAddress,
  HART,
  type InFlight,
  type MemoryClient,
  type MemoryOrder,
  PENDING,
  Phase,
  type Requester,
  Route,
  SCHEDULER,
  type Table,
  WINDOW,
} from '../../contracts/index.js';
import { copyOverlap, overlaps } from '../overlap.js';
import { ProgramOrder, type Tracked } from '../program-order.js';
import { Mappings, type Way } from './mappings.js';
import { bytesTouched, GRANULE_BYTES, type MemoryRegister, MemoryRegisterFile, NO_FILL } from './memory-registers.js';
import { type RenameTableOptions, setCount } from './parameters.js';

export const needs = { hart: HART, window: WINDOW, cache: DATA_PORT, scheduler: SCHEDULER };

const TICKET_MASK = (1 << 30) - 1;
/** The ticket of anything that a drain waits for. No read has a negative one. */
const DRAIN = -2;

/** An access's dealings with one granule. */
class Part {
  granule: Address = 0;
  way: Way | undefined = undefined;
  /** The register that it mapped to that way, unless it was a load that hit. */
  register: MemoryRegister | undefined = undefined;
  /** The read of the cache that it waits for. */
  fill = NO_FILL;
}

class RenamedAccess implements Tracked {
  position = 0;
  started = false;
  refused = false;
  hasAddress = false;
  startCycle = 0;
  /** Its last cycle, as far as is known. */
  endCycle = 0;
  /** The cycles that a load takes when it reads the cache and hits. */
  readCycles = 0;
  /** It has a second part if it crosses granules. */
  readonly parts = [new Part(), new Part()];
  partCount = 0;

  constructor(readonly record: InFlight) {}
}

export class RenamingUnit implements MemoryOrder, Requester {
  readonly watchesBranches = false;

  private readonly scheduler: Scheduler;
  private readonly lateFill: Channel;
  private readonly sets: number;
  private readonly capacity: number;
  private readonly counts: Record<
    'loads' | 'stores' | 'forwarded' | 'coalesced' | 'cacheReads' | 'cacheWrites',
    Counter
  >;

  private client!: MemoryClient;
  private order!: ProgramOrder<RenamedAccess>;
  private registers!: MemoryRegisterFile;
  private mappings!: Mappings;
  private lastTicket = 0;
  private drainWaits = 0;

  constructor(
    private readonly options: RenameTableOptions,
    private readonly services: ServicesOf<typeof needs>,
    statistics: Statistics,
  ) {
    this.sets = setCount(options);
    this.capacity = countOf(options.accesses);
    this.scheduler = services.scheduler;
    this.lateFill = this.scheduler.channel(Phase.Fill, (ticket) => this.filled(ticket));
    this.counts = {
      loads: statistics.counter('loads'),
      stores: statistics.counter('stores'),
      forwarded: statistics.counter('forwarded'),
      coalesced: statistics.counter('coalesced'),
      cacheReads: statistics.counter('cacheReads'),
      cacheWrites: statistics.counter('cacheWrites'),
    };
  }

  attach(client: MemoryClient): void {
    const { hart, window } = this.services;
    this.client = client;
    this.order = new ProgramOrder(window.records.map((record) => new RenamedAccess(record)));
    // These never run out, so an access can take its one or two as it executes rather than as it is allocated.
    const count = this.options.entries + 2 * Math.min(this.capacity, window.capacity);
    this.registers = new MemoryRegisterFile(count, hart.values, hart.memory);
    this.mappings = new Mappings(this.sets, this.options.ways, this.registers);
  }

  canAllocate(): boolean {
    return this.order.length < this.capacity;
  }

  allocate(record: InFlight): void {
    const access = this.order.add(record);
    access.refused = access.hasAddress = false;
  }

  address(record: InFlight): void {
    const access = this.order.of(record);
    const granule = record.address & -GRANULE_BYTES;
    access.hasAddress = true;
    access.parts[0].granule = granule;
    access.parts[1].granule = (granule + GRANULE_BYTES) | 0;
    access.partCount = record.address - granule + record.instruction.accessBytes > GRANULE_BYTES ? 2 : 1;
    this.wakeIssueSlots();
  }

  /** The data is read when the store executes. */
  storeData(): void {}

  mayAccess(record: InFlight): boolean {
    const access = this.order.of(record);
    access.refused = !(this.olderInTheWay(access) === undefined && this.findWays(access));
    return !access.refused;
  }

  /** One that lacks a way waits for the oldest to commit. */
  blockerOf(record: InFlight): InFlight | undefined {
    const blocker = this.olderInTheWay(this.order.of(record))?.record ?? this.oldestInQueue();
    return blocker === record ? undefined : blocker;
  }

  oldestInQueue(): InFlight | undefined {
    return this.order.at(this.order.head).record;
  }

  access(record: InFlight, hitCycles: number): void {
    const access = this.order.of(record);
    access.started = true;
    access.startCycle = this.scheduler.now;
    // The table is a cycle faster than the cache, and the cache is read only after the table has missed.
    access.endCycle = access.startCycle + (hitCycles > 1 ? hitCycles - 1 : hitCycles) - 1;
    access.readCycles = hitCycles + 1;
    this.services.window.noteLevel(record, -1);
    const readsBefore = this.counts.cacheReads.value;
    if (record.route === Route.Load) this.services.hart.values.copy(0, record.result);
    for (let index = 0; index < access.partCount; index++) this.execute(access, access.parts[index]);
    if (record.route === Route.Load && this.counts.cacheReads.value === readsBefore) this.counts.forwarded.value++;
    this.finishUnlessWaiting(access);
    this.wakeIssueSlots();
  }

  filled(ticket: number): void {
    if (ticket === DRAIN) {
      if (--this.drainWaits === 0) this.client.resume();
      return;
    }
    const { order } = this;
    const { registers } = this.registers;
    let readyCycle = this.scheduler.now;
    for (let position = order.head; position < order.tail; position++) {
      const access = order.at(position);
      for (let index = 0; access.started && index < access.partCount; index++) {
        if (access.parts[index].fill !== ticket) continue;
        access.parts[index].fill = NO_FILL;
        readyCycle = this.scheduler.now + access.readCycles - 1;
        access.endCycle = Math.max(access.endCycle, readyCycle);
        this.finishUnlessWaiting(access);
      }
    }
    for (let index = 0; index < registers.length; index++) {
      if (registers[index].fill !== ticket) continue;
      registers[index].fill = NO_FILL;
      registers[index].readyCycle = readyCycle;
    }
  }

  /** Every load that waits for the read is served with it. */
  servedFrom(ticket: number, levelsBelow: number): void {
    const { order } = this;
    const { window } = this.services;
    for (let position = order.head; window.notesLevels && ticket !== DRAIN && position < order.tail; position++) {
      const { started, parts, partCount, record } = order.at(position);
      if (started && (parts[0].fill === ticket || parts[partCount - 1].fill === ticket))
        window.noteLevel(record, Math.max(record.level, levelsBelow));
    }
  }

  branchSafe(): void {}

  commit(record: InFlight): void {
    const { parts, partCount } = this.order.of(record);
    this.order.head++;
    (record.route === Route.Load ? this.counts.loads : this.counts.stores).value++;
    for (let index = 0; index < partCount; index++) {
      const { way, register } = parts[index];
      if (way !== undefined && register !== undefined) this.mappings.commit(way, register, record.sequence);
    }
    this.wakeIssueSlots();
  }

  /** The paper's copy of the RMRT suits only a squash of everything, so the survivors' mappings are made again. */
  squash(sequence: number): void {
    const { order, mappings } = this;
    const { tail } = order;
    order.truncate(sequence);
    if (!this.releaseRegisters(order.tail, tail)) return;
    mappings.restore();
    for (let position = order.head; position < order.tail; position++) {
      const { started, parts, partCount, record } = order.at(position);
      for (let index = 0; started && index < partCount; index++) {
        const { way, register } = parts[index];
        if (way !== undefined && register !== undefined) mappings.map(way, register, record.sequence);
      }
    }
    this.wakeIssueSlots();
  }

  /** It takes a cycle for each dirty entry, and waits for those that miss. */
  drain(): boolean {
    const { ways } = this.mappings;
    let written = 0;
    for (let index = 0; index < ways.length; index++) {
      const register = ways[index].current;
      if (register !== undefined && register.dirty !== 0) {
        const delay = this.writeBack(register, this.services.hart.pc, this);
        written++;
        this.drainWaits++;
        if (delay !== PENDING) this.lateFill.after(written + delay, DRAIN);
      }
      this.mappings.clear(ways[index]);
    }
    return this.drainWaits === 0;
  }

  tables(): Table[] {
    const { bytes } = this.services.hart.values;
    const rows = this.mappings.sets.flatMap((set, setIndex) =>
      set.flatMap(({ current, pinned }, wayIndex) => {
        if (current === undefined) return [];
        const contents = Array.from({ length: GRANULE_BYTES }, (_, byte) =>
          current.valid & (1 << byte) ? bytes[8 * current.slot + byte].toString(16).padStart(2, '0') : '--',
        );
        return [[setIndex, wayIndex, formatAddress(current.granule), contents.join(' '), stateOf(current, pinned)]];
      }),
    );
    const columns = ['set', 'way', 'address', 'bytes', 'state'];
    return [{ name: 'memoryRenameTable', title: 'Memory rename table', columns, rows }];
  }

  /**
   * What keeps it out of an issue slot, or conflicts with it in an older one. They are compared by granule, since a store
   * renames all of one. The paper lets a store pass a load, which would then read the newer value.
   */
  private olderInTheWay(access: RenamedAccess): RenamedAccess | undefined {
    const { order } = this;
    let slots = this.options.issueSlots;
    for (let position = order.firstUnstarted(); position < access.position; position++) {
      const older = order.at(position);
      if (older.started) continue;
      if (--slots === 0) return older;
      if (access.record.route === Route.Load && older.record.route === Route.Load) continue;
      if (!older.hasAddress || shareGranule(access, older)) return older;
    }
    return undefined;
  }

  /** Chooses a way for each part. Accesses that pass the oldest unexecuted one must leave it a way in every set. */
  private findWays({ record, position, parts, partCount }: RenamedAccess): boolean {
    const { mappings, order } = this;
    const oldest = order.at(order.firstUnstarted());
    for (let index = 0; index < partCount; index++) {
      const { granule } = parts[index];
      const hit = mappings.find(granule);
      const way = (parts[index].way = hit ?? mappings.victim(granule));
      if (way === undefined) return false;
      const pins = hit === undefined || record.route === Route.Store;
      if (pins && position !== oldest.position && !mappings.leavesWayFor(oldest.record.sequence, granule, way))
        return false;
    }
    return true;
  }

  private execute(access: RenamedAccess, part: Part): void {
    const { record } = access;
    const { address, instruction } = record;
    const { granule } = part;
    const { values } = this.services.hart;
    const way = part.way as Way;
    const isStore = record.route === Route.Store;
    const touched = bytesTouched(granule, address, instruction.accessBytes);
    const hit = way.current?.granule === granule ? way.current : undefined;
    if (hit === undefined && way.current !== undefined && way.current.dirty !== 0)
      this.writeBack(way.current, instruction.pc, undefined);

    const register = isStore || hit === undefined ? this.registers.take(granule, hit) : hit;
    part.register = register === hit ? undefined : register;
    if (register !== hit) this.mappings.map(way, register, record.sequence);
    this.mappings.touch(way);
    if (isStore) {
      if (register.dirty !== 0) this.counts.coalesced.value++;
      register.valid |= touched;
      register.dirty |= touched;
      part.fill = NO_FILL;
      copyOverlap(values, record.operands + 1, address, instruction.accessBytes, register.slot, granule, GRANULE_BYTES);
    } else {
      if (touched & ~register.valid) this.readCache(register, access);
      part.fill = register.fill;
      access.endCycle = Math.max(access.endCycle, register.readyCycle);
      copyOverlap(values, register.slot, granule, GRANULE_BYTES, record.result, address, instruction.accessBytes);
    }
  }

  private readCache(register: MemoryRegister, { record, startCycle, readCycles }: RenamedAccess): void {
    const ticket = (this.lastTicket = (this.lastTicket + 1) & TICKET_MASK);
    const { pc } = record.instruction;
    this.counts.cacheReads.value++;
    this.services.window.noteLevel(record, 0);
    this.registers.readMissing(register);
    register.readyCycle = startCycle + readCycles - 1;
    const delay = this.services.cache.access(register.granule, GRANULE_BYTES, Access.Read, pc, this, ticket, record.id);
    if (delay === 0) return;
    register.fill = ticket;
    if (delay !== PENDING) this.lateFill.after(delay, ticket);
  }

  private writeBack(register: MemoryRegister, pc: Address, requester: Requester | undefined): number {
    this.counts.cacheWrites.value++;
    this.registers.writeBack(register);
    return this.services.cache.access(register.granule, GRANULE_BYTES, Access.Write, pc, requester, DRAIN);
  }

  private finishUnlessWaiting({ record, parts, partCount, startCycle, endCycle }: RenamedAccess): void {
    if (parts[0].fill !== NO_FILL || parts[partCount - 1].fill !== NO_FILL) return;
    record.missDelay = this.scheduler.now - startCycle;
    this.client.done(record, endCycle);
  }

  /** Returns whether any of the accesses at these positions had mapped a register. */
  private releaseRegisters(from: number, to: number): boolean {
    let any = false;
    for (let position = from; position < to; position++) {
      const { started, parts, partCount } = this.order.at(position);
      for (let index = 0; started && index < partCount; index++) {
        any ||= parts[index].register !== undefined;
        this.registers.release(parts[index].register);
      }
    }
    return any;
  }

  private wakeIssueSlots(): void {
    const { order } = this;
    let slots = this.options.issueSlots;
    for (let position = order.firstUnstarted(); position < order.tail && slots > 0; position++) {
      const access = order.at(position);
      if (!access.started) slots--;
      if (!access.refused) continue;
      access.refused = false;
      this.client.wake(access.record);
    }
  }
}

function shareGranule(a: RenamedAccess, b: RenamedAccess): boolean {
  return overlaps(a.parts[0].granule, a.partCount * GRANULE_BYTES, b.parts[0].granule, b.partCount * GRANULE_BYTES);
}

function stateOf({ fill, dirty }: MemoryRegister, pinned: boolean): string {
  if (fill !== NO_FILL) return 'pending';
  if (pinned) return 'speculative';
  return dirty === 0 ? 'clean' : 'dirty';
}
