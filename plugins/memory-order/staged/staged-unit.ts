/**
 * A memory unit with stages of its own, and its dealings with the core and the cache. It sets the latency itself, and
 * sends a store to the cache as soon as no branch can cancel it, whatever the core would do. Guest memory still changes
 * only at commit, which keeps the simulator precise and costs no cycle.
 *
 * A branch that resolves in a cycle frees a store for AC in that cycle, and that decides whether EA is free. So the
 * stages move when the core first asks, or else after its step.
 */
import {
  type Channel,
  type Counter,
  countOf,
  type Process,
  type Scheduler,
  type ServicesOf,
  SLEEP,
  type Statistics,
} from '../../../kernel/index.js';
import {
  Access,
  CLOCK,
  DATA_PORT,
  type DependencePredictor,
  formatAddress,
  HART,
  type InFlight,
  isKnown,
  type MemoryClient,
  type MemoryOrder,
  NEVER,
  PENDING,
  Phase,
  type Requester,
  Route,
  someday,
  type Table,
  Wait,
  WINDOW,
} from '../../contracts/index.js';
import { copyOverlap } from '../overlap.js';
import { ProgramOrder, unsettledBranch } from '../program-order.js';
import { type CachePort, type Model, StagedAccess, Stages } from './stages.js';

export const needs = { hart: HART, window: WINDOW, cache: DATA_PORT, clock: CLOCK };

/** EA and HM. */
const STAGES_BEFORE_ACCESS = 2;

export class StagedUnit implements MemoryOrder, Requester, CachePort {
  readonly watchesBranches = true;

  private readonly scheduler: Scheduler;
  private readonly beforeCore: Process;
  private readonly afterCore: Channel;
  private readonly capacity: number;
  private readonly counts: Record<
    'loads' | 'stores' | 'forwarded' | 'reordered' | 'speculative' | 'cacheReads' | 'cacheWrites',
    Counter
  >;

  private client!: MemoryClient;
  private order!: ProgramOrder<StagedAccess>;
  private stages!: Stages;
  /** The last cycle for which the stages have moved, and whether anything did. */
  private reachedCycle = NEVER;
  private moved = false;
  private endsCycle = NEVER;
  /** While waits are recorded: the last access to have been in AC, and the cycle. */
  private lastDone: InFlight | undefined = undefined;
  private lastDoneCycle = NEVER;

  constructor(
    private readonly model: Model,
    entries: number | 'unlimited',
    private readonly unknownAddress: DependencePredictor,
    private readonly services: ServicesOf<typeof needs>,
    statistics: Statistics,
  ) {
    this.capacity = countOf(entries);
    this.scheduler = services.clock.scheduler;
    this.beforeCore = services.clock.process(Phase.Finish, () => this.beginCycle());
    this.afterCore = this.scheduler.channel(Phase.Core, () => this.endCycle());
    this.counts = {
      loads: statistics.counter('loads'),
      stores: statistics.counter('stores'),
      forwarded: statistics.counter('forwarded'),
      reordered: statistics.counter('reordered'),
      speculative: statistics.counter('speculative'),
      cacheReads: statistics.counter('cacheReads'),
      cacheWrites: statistics.counter('cacheWrites'),
    };
  }

  attach(client: MemoryClient): void {
    const { records } = this.services.window;
    this.client = client;
    this.order = new ProgramOrder(records.map((record) => new StagedAccess(record)));
    this.stages = new Stages(this.model, this.order, this.unknownAddress, this, records);
  }

  canAllocate(): boolean {
    return this.order.length < this.capacity;
  }

  allocate(record: InFlight): void {
    const access = this.order.add(record);
    access.refused = access.accessed = false;
  }

  /** An access issues with all its operands, and the unit learns its address only in EA. */
  address(): void {}

  storeData(): void {}

  mayAccess(record: InFlight): boolean {
    // With all stages in one cycle, they move only after the core has had its turn to issue.
    if (!this.model.oneCycle) this.advance();
    const access = this.order.of(record);
    access.refused = !(this.stages.open && this.mayIssue(access));
    return !access.refused;
  }

  reasonForRefusal(record: InFlight): Wait {
    if (!this.stages.open) return Wait.Unit;
    return this.awaitsBranch(this.order.of(record)) ? Wait.Branch : Wait.MemoryOrder;
  }

  blockerOf(record: InFlight): InFlight | undefined {
    const { stages, order } = this;
    const access = order.of(record);
    if (!stages.open) return (stages.inAddress ?? stages.inHitOrMiss ?? stages.inAccess)?.record;
    if (this.awaitsBranch(access)) return unsettledBranch(this.services.window, stages.safeBefore);
    return (this.model.waiting === 'files' ? stages.conflictOf(access) : order.at(order.firstUnstarted()))?.record;
  }

  oldestInQueue(): InFlight | undefined {
    return this.order.at(this.order.head).record;
  }

  access(record: InFlight): void {
    const access = this.order.of(record);
    if (this.client.recordsWaits) access.startCycle = this.scheduler.now;
    access.started = true;
    record.missDelay = 0;
    this.services.window.noteLevel(record, 0);
    this.stages.inAddress = access;
    this.runAfterCore();
    this.beforeCore.wake();
  }

  lookUp(access: StagedAccess): void {
    const { record } = access;
    const { address, instruction, ticket, id } = record;
    const isLoad = record.route === Route.Load;
    const kind = isLoad ? Access.Read : Access.Write;
    (isLoad ? this.counts.cacheReads : this.counts.cacheWrites).value++;
    access.lookupCycle = this.scheduler.now;
    record.missDelay = this.services.cache.access(
      address,
      instruction.accessBytes,
      kind,
      instruction.pc,
      this,
      ticket,
      id,
    );
    if (record.missDelay === PENDING) access.readyCycle = someday(access.lookupCycle);
    else if (record.missDelay > 0) this.lineArrives(access, access.lookupCycle + record.missDelay);
  }

  filled(ticket: number): void {
    const record = this.services.window.redeem(ticket);
    if (record === undefined) return;
    this.lineArrives(this.order.of(record), this.scheduler.now);
    this.beforeCore.wake();
  }

  servedFrom(ticket: number, levelsBelow: number): void {
    const { window } = this.services;
    if (window.notesLevels) window.noteLevel(window.redeem(ticket), levelsBelow);
  }

  branchSafe(sequence: number): void {
    const { stages } = this;
    stages.safeBefore = sequence;
    if (stages.asideCount > 0) {
      if (this.reachedCycle === this.scheduler.now) this.beforeCore.wake();
      else this.runAfterCore();
    }
    if (!this.model.speculates || this.client.accessHoldsUnit) this.wakeRefused();
  }

  commit(record: InFlight): void {
    this.order.head++;
    if (record.route === Route.Load) {
      this.counts.loads.value++;
    } else {
      this.counts.stores.value++;
      this.services.hart.memory.store(record.address, record.instruction.accessBytes, record.operands + 1);
    }
  }

  squash(sequence: number): void {
    const { tail } = this.order;
    this.order.truncate(sequence);
    if (this.order.tail === tail) return;
    this.stages.dropSquashed();
    this.beforeCore.wake();
  }

  drain(): boolean {
    return true;
  }

  tables(): Table[] {
    const rows = this.order.toArray().map((access) => {
      const { instruction, address } = access.record;
      return [
        this.services.hart.disassemble(instruction),
        access.started ? formatAddress(address) : null,
        this.placeOf(access),
      ];
    });
    return [{ name: 'memoryStages', title: 'Memory unit', columns: ['instruction', 'address', 'place'], rows }];
  }

  private mayIssue(access: StagedAccess): boolean {
    const { model, stages } = this;
    const { accessHoldsUnit } = this.client;
    if (this.awaitsBranch(access)) return false;
    if (access.position === this.order.firstUnstarted()) return true;
    if (model.waiting !== 'files') return false;
    // Parked, it would keep the unit from the older access that it waits for.
    if (accessHoldsUnit) return stages.conflictOf(access) === undefined;
    // The ideal unit knows its true conflicts in advance, and issues behind them so that a store can forward.
    return !model.oneCycle || stages.conflictOf(access)?.started !== false;
  }

  private awaitsBranch(access: StagedAccess): boolean {
    const mustBeSafe = !this.model.speculates || (this.client.accessHoldsUnit && access.record.route === Route.Store);
    return mustBeSafe && !this.stages.isSafe(access);
  }

  /** Whatever an access waits for inside the unit but a branch, it goes in the cycle after that has been in AC. */
  private explainStay({ record, startCycle, safeCycle, conflicts }: StagedAccess): void {
    const { now } = this.scheduler;
    const cycles = now - startCycle - (this.model.oneCycle ? 0 : STAGES_BEFORE_ACCESS) - record.missDelay;
    const awaitedBranch = safeCycle > startCycle && this.lastDoneCycle !== now - 1;
    const holder = this.lastDoneCycle >= startCycle ? this.lastDone : undefined;
    if (awaitedBranch) this.client.heldInside?.(record, Wait.Branch, cycles, undefined);
    else this.client.heldInside?.(record, conflicts ? Wait.MemoryOrder : Wait.Unit, cycles, holder);
    this.lastDone = record;
    this.lastDoneCycle = now;
  }

  private lineArrives(access: StagedAccess, cycle: number): void {
    access.record.missDelay = cycle - access.lookupCycle;
    access.readyCycle = this.model.oneCycle ? cycle : cycle + 1;
  }

  private beginCycle(): number {
    // The core is woken first, so that its step comes before this unit's in their common phase.
    this.client.resume();
    this.wakeRefused();
    this.runAfterCore();
    return SLEEP;
  }

  private runAfterCore(): void {
    if (this.endsCycle === this.scheduler.now) return;
    this.endsCycle = this.scheduler.now;
    this.afterCore.at(this.endsCycle);
  }

  private advance(): void {
    if (this.reachedCycle === this.scheduler.now) return;
    this.reachedCycle = this.scheduler.now;
    this.moved = this.stages.advance(this.reachedCycle);
    this.runAfterCore();
  }

  private endCycle(): void {
    const { stages } = this;
    const { now } = this.scheduler;
    this.advance();
    if (stages.inAccess !== undefined) this.finish(stages.inAccess);
    const next = this.moved ? now + 1 : stages.nextFill(now);
    if (isKnown(next, now)) this.beforeCore.wakeAt(next);
  }

  private finish(access: StagedAccess): void {
    const { counts, stages } = this;
    if (access.record.route === Route.Load) this.read(access);
    if (access.source >= 0) {
      counts.forwarded.value++;
      this.services.window.noteLevel(access.record, -1);
    }
    if (!stages.isOldest(access)) counts.reordered.value++;
    if (!stages.isSafe(access)) counts.speculative.value++;
    if (this.client.recordsWaits) this.explainStay(access);
    this.client.done(access.record, this.scheduler.now);
    this.client.resume();
  }

  /** The cache holds guest memory plus the stores that have been in AC. Of the rest, a load sees only its source. */
  private read({ record, position, source }: StagedAccess): void {
    const { memory, values } = this.services.hart;
    const { address, result } = record;
    const bytes = record.instruction.accessBytes;
    memory.load(address, bytes, result);
    for (let before = this.order.head; before < position; before++) {
      const { record: store, accessed } = this.order.at(before);
      if (store.route !== Route.Store || !(accessed || before === source)) continue;
      copyOverlap(values, store.operands + 1, store.address, store.instruction.accessBytes, result, address, bytes);
    }
  }

  private wakeRefused(): void {
    const { order } = this;
    const first = order.firstUnstarted();
    const end = this.model.waiting === 'files' ? order.tail : Math.min(first + 1, order.tail);
    for (let position = first; position < end; position++) {
      const access = order.at(position);
      if (!access.refused) continue;
      access.refused = false;
      this.client.wake(access.record);
    }
  }

  private placeOf(access: StagedAccess): string {
    const { stages } = this;
    if (!access.started) return 'not issued';
    if (access === stages.inAddress) return 'EA';
    if (access === stages.inHitOrMiss) return 'HM';
    if (access.accessed) return access === stages.inAccess ? 'AC' : 'done';
    if (this.model.waiting === 'queue') return 'MAQ';
    if (!access.conflicts) return 'MAF';
    return access.record.route === Route.Load ? 'LDF' : 'STF';
  }
}
