/**
 * A core that makes every call that the memory-order contract allows, in a random order, and throws when the unit breaks
 * the contract. It asks again only when it is told to, unless it is `impatient`, so a lost wake-up shows as a deadlock.
 */
import { Random } from '../../kernel/index.js';
import { Access, type MemoryClient, NEVER } from '../../plugins/contracts/index.js';
import { demand, demandSame, type Subject } from './check.js';
import {
  buildUnit,
  type CacheRequest,
  MEMORY_BYTES,
  type MemoryOrderBench,
  type Plan,
  type Planned,
} from './memory-order-bench.js';

/** Few bytes, so that accesses overlap. They straddle the address at which a signed integer wraps. */
const FIRST_ADDRESS = 0x7fffffe0;
const SPAN_BYTES = 72;
const WINDOW_ENTRIES = 12;
const STALL_CYCLES = 2000;

const indexOf = (address: number): number => address & (MEMORY_BYTES - 1);

export interface Traits extends Pick<MemoryClient, 'canReplay' | 'writesEarly' | 'accessHoldsUnit'> {
  readonly impatient: boolean;
}

/** An instruction's plan, and how far it has got. */
interface Progress extends Plan {
  readonly size: number;
  readonly value: bigint;
  readonly faults: boolean;
  readonly slowness: number;
  readonly waitsForLoads: boolean;
  hasAddress?: boolean;
  hasData?: boolean;
  refused?: boolean;
  loaded?: bigint;
}

type Entry = Planned<Progress>;

export class RandomCore {
  /** How often each thing happened, so that a check can tell that it did. */
  private readonly seen = { loads: 0, stores: 0, squashes: 0, drains: 0, replays: 0 };
  private readonly random: Random;
  private readonly bench: MemoryOrderBench;
  /** What memory holds after every committed store. */
  private readonly committed = new Uint8Array(MEMORY_BYTES);
  private inFlight: Entry[] = [];
  private safeBefore = 0;
  private lastCommitCycle = 0;
  private draining = false;
  private awaitsResume = false;
  private replayed: Entry | undefined;

  constructor(
    subject: Subject,
    seed: number,
    private readonly traits: Traits,
  ) {
    this.random = new Random(seed);
    this.bench = buildUnit(subject, {
      missCycles: () => (this.chance(5) ? 1 + this.random.below(12) : 0),
      pending: () => this.chance(2),
      onCacheAccess: (access) => this.checkCacheAccess(access),
      client: {
        ...traits,
        done: (record, lastCycle) => this.done(record as Entry, lastCycle),
        wake: (access) => {
          const record = access as Entry;
          demand(this.inFlight.includes(record), 'it woke an access that has gone');
          record.plan.refused = false;
        },
        resume: () => (this.awaitsResume = false),
        replay: (load) => {
          demand(traits.canReplay, 'it asked for a replay that the core cannot do');
          if (this.replayed === undefined || load.sequence <= this.replayed.sequence) this.replayed = load as Entry;
        },
      },
    });
    this.scribble();
    const { memory, values } = this.bench.hart;
    const { store } = memory;
    memory.store = (address, count, slot) => {
      for (let byte = 0; byte < count; byte++) {
        const expected = this.committed[indexOf(address + byte)];
        demandSame(values.bytes[8 * slot + byte], expected, 'guest memory changes only for committed stores');
      }
      store(address, count, slot);
    };
  }

  run(accesses: number): Readonly<typeof this.seen> {
    this.bench.runUntil((cycle) => {
      demand(cycle - this.lastCommitCycle < STALL_CYCLES, 'the oldest instruction can always proceed');
      const enough = this.seen.loads + this.seen.stores >= accesses;
      this.draining ||= enough || this.chance(300);
      this.step(cycle);
      return enough && !this.draining;
    }, Infinity);
    return this.seen;
  }

  private chance(odds: number): boolean {
    return this.random.below(odds) === 0;
  }

  private step(cycle: number): void {
    for (let count = this.random.below(6); count > 0 && this.inFlight.length > 0; count--) {
      this.advance(this.inFlight[this.random.below(this.inFlight.length)], cycle);
      if (this.replayed !== undefined) {
        this.seen.replays++;
        this.squash(this.replayed.sequence);
        this.replayed = undefined;
      }
    }
    for (let count = this.random.below(3); count > 0 && !this.draining; count--) this.allocate();
    this.announceSafety();
    for (let count = this.random.below(4); count > 0 && this.inFlight.length > 0; count--) this.commit(cycle);
    if (this.draining && this.inFlight.length === 0) this.drain();
    if (this.chance(50)) this.checkTables();
  }

  private allocate(): void {
    const { bench, random } = this;
    if (this.inFlight.length === WINDOW_ENTRIES) return;
    const size = 1 << random.below(4);
    const plan: Progress = {
      op: this.chance(6) ? 'branch' : this.chance(2) ? 'load' : 'store',
      size,
      address: (FIRST_ADDRESS + random.below(SPAN_BYTES)) & (this.chance(4) ? -1 : -size),
      value: BigInt.asUintN(64, (BigInt(random.bits()) << 32n) ^ BigInt(random.bits())),
      pc: 4 * random.below(12),
      faults: this.chance(100),
      unforeseen: this.chance(20),
      // A slow operand lets much else go by.
      slowness: this.chance(6) ? 6 : 1,
      waitsForLoads: this.chance(4),
    };
    const record = bench.fetch(plan);
    if (plan.op !== 'branch') {
      if (!bench.unit.canAllocate(record)) return bench.window.pop();
      bench.unit.allocate(record);
    }
    this.inFlight.push(record);
  }

  private advance(record: Entry, cycle: number): void {
    const { bench } = this;
    const { plan } = record;
    if (record.startCycle !== NEVER || !this.chance(plan.slowness)) return;
    const unfinished = (other: Entry): boolean => other.endCycle === NEVER || other.endCycle >= cycle;
    const older = this.inFlight.filter(({ sequence }) => sequence < record.sequence);
    if (plan.waitsForLoads && older.some((other) => other.plan.op === 'load' && unfinished(other))) return;
    const unitHeld =
      this.traits.accessHoldsUnit && this.inFlight.some((other) => other.startCycle !== NEVER && unfinished(other));

    if (plan.op === 'branch') {
      if (unitHeld) return;
      record.startCycle = record.endCycle = cycle;
      if (this.chance(3)) this.squash(record.sequence + 1);
    } else if (plan.op === 'store' && !plan.hasData && (plan.hasAddress || this.chance(2)) && !plan.faults) {
      plan.hasData = true;
      bench.giveData(record);
    } else if (!plan.hasAddress) {
      plan.hasAddress = !plan.faults;
      if (plan.hasAddress) bench.giveAddress(record);
    } else if (!unitHeld && (!plan.refused || this.traits.impatient)) {
      // The core may be told yes, and still not start.
      if (this.chance(8) && bench.unit.mayAccess(record)) return;
      const buffered = plan.op === 'store' && !this.traits.writesEarly;
      plan.refused = !bench.tryStart(record, this.random.below(3) + (buffered ? 0 : 1));
    }
  }

  private done(record: Entry, lastCycle: number): void {
    demand(this.inFlight.includes(record) && record.startCycle !== NEVER, 'it ended an access that is not under way');
    demandSame(record.endCycle, NEVER, 'an access ends once');
    const { now } = this.bench.scheduler;
    demand(
      lastCycle >= (record.plan.op === 'store' && record.startCycle === now ? now - 1 : now),
      'it ended in the past',
    );
    demand(record.missDelay >= 0, 'missDelay is set');
    record.endCycle = lastCycle;
    record.plan.loaded = this.bench.valueOf(record);
  }

  private announceSafety(): void {
    const branch = this.inFlight.find(({ plan, endCycle }) => plan.op === 'branch' && endCycle === NEVER);
    const safeBefore = branch?.sequence ?? this.bench.window.tail;
    if (safeBefore !== this.safeBefore && this.bench.unit.watchesBranches) this.bench.unit.branchSafe(safeBefore);
    this.safeBefore = safeBefore;
  }

  private commit(cycle: number): void {
    const [record] = this.inFlight;
    const { op, address, size, value, faults, loaded } = record.plan;
    if (faults && op !== 'branch') {
      this.lastCommitCycle = cycle;
      return this.squash(record.sequence);
    }
    if (record.endCycle === NEVER || record.endCycle >= cycle) return;
    let expected = 0n;
    for (let byte = 0; byte < size; byte++) {
      if (op === 'store') this.committed[indexOf(address + byte)] = Number((value >> BigInt(8 * byte)) & 0xffn);
      expected |= BigInt(this.committed[indexOf(address + byte)]) << BigInt(8 * byte);
    }
    if (op === 'load') demandSame(loaded, expected, 'each byte comes from the youngest older store');
    if (op === 'branch') {
      this.bench.window.head++;
    } else {
      this.bench.commit(record);
      this.seen[`${op}s`]++;
    }
    this.inFlight.shift();
    this.lastCommitCycle = cycle;
  }

  private squash(sequence: number): void {
    this.seen.squashes++;
    this.inFlight = this.inFlight.filter((record) => record.sequence < sequence);
    this.bench.squash(sequence);
    this.announceSafety();
  }

  private drain(): void {
    if (this.awaitsResume && !this.traits.impatient) return;
    this.awaitsResume = true;
    if (!this.bench.unit.drain()) return;
    const { bytes } = this.bench;
    demand(
      bytes.every((byte, index) => byte === this.committed[index]),
      'a drain leaves every store in guest memory',
    );
    this.scribble();
    this.seen.drains++;
    this.draining = this.awaitsResume = false;
  }

  /** Changes guest memory behind the unit's back, as a system call does. */
  private scribble(): void {
    for (let byte = 0; byte < SPAN_BYTES + 8; byte++) {
      const index = indexOf(FIRST_ADDRESS + byte);
      this.bench.bytes[index] = this.committed[index] = this.random.below(256);
    }
  }

  private checkCacheAccess({ kind, ticket }: CacheRequest): void {
    const store = this.inFlight.find((record) => record.ticket === ticket && record.plan.op === 'store');
    if (kind === Access.Write && store !== undefined)
      demand(store.sequence < this.safeBefore, 'no store behind an unresolved branch reaches the cache');
  }

  private checkTables(): void {
    for (const { columns, rows } of this.bench.unit.tables()) {
      for (const row of rows)
        demand(row.length === columns.length && row.every((cell) => cell !== undefined), 'every cell is filled');
    }
  }
}
