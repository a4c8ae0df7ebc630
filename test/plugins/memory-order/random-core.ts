/**
 * A core that makes every call that the memory-order contract allows, in a random order, and throws when the unit breaks
 * the contract. It asks again only when it is told to, unless it is `impatient`, so a lost wake-up shows as a deadlock.
 */
import { deepStrictEqual, ok, strictEqual } from 'node:assert';
import { Random } from '../../../kernel/index.js';
import { Access } from '../../../plugins/contracts/memory-level.js';
import { NEVER } from '../../../plugins/contracts/time.js';
import { buildUnit, MEMORY_BYTES } from './harness.js';

/** Few bytes, so that accesses overlap. They straddle the address at which a signed integer wraps. */
const FIRST_ADDRESS = 0x7fffffe0;
const SPAN_BYTES = 72;
const WINDOW_ENTRIES = 12;
const STALL_CYCLES = 2000;

const indexOf = (address) => address & (MEMORY_BYTES - 1);

export class RandomCore {
  /** How often each thing happened, so that a test can tell that it did. */
  seen = { loads: 0, stores: 0, squashes: 0, drains: 0, replays: 0 };
  inFlight = [];
  safeBefore = 0;
  lastCommitCycle = 0;
  draining = false;
  awaitsResume = false;
  replayed = undefined;

  constructor(selection, seed, traits, registry) {
    this.random = new Random(seed);
    this.traits = traits;
    this.bench = buildUnit(selection, {
      registry,
      missCycles: () => (this.chance(5) ? 1 + this.random.below(12) : 0),
      pending: () => this.chance(2),
      onCacheAccess: (access) => this.checkCacheAccess(access),
      client: {
        ...traits,
        done: (record, lastCycle) => this.done(record, lastCycle),
        wake: (record) => {
          ok(this.inFlight.includes(record), 'it woke an access that has gone');
          record.plan.refused = false;
        },
        resume: () => (this.awaitsResume = false),
        replay: (load) => {
          ok(traits.canReplay, 'it asked for a replay that the core cannot do');
          if (!(this.replayed?.sequence < load.sequence)) this.replayed = load;
        },
      },
    });
    /** What memory holds after every committed store. */
    this.committed = new Uint8Array(MEMORY_BYTES);
    this.scribble();
    const { memory, values } = this.bench.hart;
    const { store } = memory;
    memory.store = (address, count, slot) => {
      for (let byte = 0; byte < count; byte++) {
        const expected = this.committed[indexOf(address + byte)];
        strictEqual(values.bytes[8 * slot + byte], expected, 'guest memory changes only for committed stores');
      }
      store(address, count, slot);
    };
  }

  run(accesses) {
    this.bench.runUntil((cycle) => {
      ok(cycle - this.lastCommitCycle < STALL_CYCLES, 'the oldest instruction can always proceed');
      const enough = this.seen.loads + this.seen.stores >= accesses;
      this.draining ||= enough || this.chance(300);
      this.step(cycle);
      return enough && !this.draining;
    }, Infinity);
    return this.seen;
  }

  chance(odds) {
    return this.random.below(odds) === 0;
  }

  step(cycle) {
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

  allocate() {
    const { bench, random } = this;
    if (this.inFlight.length === WINDOW_ENTRIES) return;
    const size = 1 << random.below(4);
    const plan = {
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

  advance(record, cycle) {
    const { bench } = this;
    const { plan } = record;
    if (record.startCycle !== NEVER || !this.chance(plan.slowness)) return;
    const unfinished = (other) => other.endCycle === NEVER || other.endCycle >= cycle;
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

  done(record, lastCycle) {
    ok(this.inFlight.includes(record) && record.startCycle !== NEVER, 'it ended an access that is not under way');
    strictEqual(record.endCycle, NEVER, 'an access ends once');
    const { now } = this.bench.scheduler;
    ok(lastCycle >= (record.plan.op === 'store' && record.startCycle === now ? now - 1 : now), 'it ended in the past');
    ok(record.missDelay >= 0, 'missDelay is set');
    record.endCycle = lastCycle;
    record.plan.loaded = this.bench.valueOf(record);
  }

  announceSafety() {
    const branch = this.inFlight.find(({ plan, endCycle }) => plan.op === 'branch' && endCycle === NEVER);
    const safeBefore = branch?.sequence ?? this.bench.window.tail;
    if (safeBefore !== this.safeBefore && this.bench.unit.watchesBranches) this.bench.unit.branchSafe(safeBefore);
    this.safeBefore = safeBefore;
  }

  commit(cycle) {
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
    if (op === 'load') strictEqual(loaded, expected, 'each byte comes from the youngest older store');
    if (op === 'branch') {
      this.bench.window.head++;
    } else {
      this.bench.commit(record);
      this.seen[`${op}s`]++;
    }
    this.inFlight.shift();
    this.lastCommitCycle = cycle;
  }

  squash(sequence) {
    this.seen.squashes++;
    this.inFlight = this.inFlight.filter((record) => record.sequence < sequence);
    this.bench.squash(sequence);
    this.announceSafety();
  }

  drain() {
    if (this.awaitsResume && !this.traits.impatient) return;
    this.awaitsResume = true;
    if (!this.bench.unit.drain()) return;
    deepStrictEqual(this.bench.bytes, this.committed, 'a drain leaves every store in guest memory');
    this.scribble();
    this.seen.drains++;
    this.draining = this.awaitsResume = false;
  }

  /** Changes guest memory behind the unit's back, as a system call does. */
  scribble() {
    for (let byte = 0; byte < SPAN_BYTES + 8; byte++) {
      const index = indexOf(FIRST_ADDRESS + byte);
      this.bench.bytes[index] = this.committed[index] = this.random.below(256);
    }
  }

  checkCacheAccess({ kind, ticket }) {
    const store = this.inFlight.find((record) => record.ticket === ticket && record.plan.op === 'store');
    if (kind === Access.Write && store !== undefined)
      ok(store.sequence < this.safeBefore, 'no store behind an unresolved branch reaches the cache');
  }

  checkTables() {
    for (const { columns, rows } of this.bench.unit.tables()) {
      for (const row of rows) ok(row.length === columns.length && !row.includes(undefined), 'every cell is filled');
    }
  }
}
