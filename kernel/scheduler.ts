/**
 * The event queue. Time is a whole number of ticks; a tick runs its phases in order, and a phase runs its events
 * first in, first out. Near events sit on a timing wheel and far ones in a heap, so idle ticks cost nothing.
 * An event is a handler and an integer, held in a pooled record: scheduling allocates nothing.
 */
import { FarEvents } from './far-events.js';

/** Receives the 32-bit integer that its event was scheduled with. */
export type Handler = (argument: number) => void;

/** Names one scheduled event, for cancelling it. It goes stale once the event has run. */
export type EventHandle = number;

/** A handle that names no event. */
export const NO_EVENT: EventHandle = -1;

const WHEEL_TICKS = 1024;
const WHEEL_MASK = WHEEL_TICKS - 1;
const MAX_PHASES = 31;
const END = -1;
const CANCELLED = 0;

// The fields of an event record.
const NEXT = 0;
const CHANNEL = 1;
const ARGUMENT = 2;
const SERIAL = 3;
const RECORD_WORDS = 4;

/** A handle is a record's offset plus its serial number times this, which keeps it an exact double. */
const HANDLE_SCALE = 2 ** 30;
/** A record is retired after this many events, so that no serial number comes round to revive a stale handle. */
const MAX_SERIAL = 2 ** 22;

/** One kind of event: a handler bound to a phase. Make channels at construction, and schedule on them at run time. */
export class Channel {
  constructor(
    private readonly scheduler: Scheduler,
    private readonly id: number,
    private readonly phase: number,
  ) {}

  at(tick: number, argument = 0): void {
    this.scheduler.enqueue(tick, this.phase, this.id, argument);
  }

  after(delayTicks: number, argument = 0): void {
    this.scheduler.enqueue(this.scheduler.now + delayTicks, this.phase, this.id, argument);
  }

  /** As `at`, for an event that may have to be cancelled. */
  cancellableAt(tick: number, argument = 0): EventHandle {
    return this.scheduler.handleOf(this.scheduler.enqueue(tick, this.phase, this.id, argument));
  }
}

/** @onePerMachine */
export class Scheduler {
  /** The current tick. Only the scheduler changes it. */
  now = 0;
  /** The phase that is running, or 0 before a tick begins. Only the scheduler changes it. */
  phase = 0;
  /** The last tick of the current `run`: how far a component that works in bursts may get ahead. */
  horizon = Infinity;

  private readonly phaseCount: number;
  /** @steady */
  private readonly handlers: Handler[] = [() => {}];
  private records = new Int32Array(0);
  private firstFree = END;
  /** First and last record of each list, by wheel position and phase. */
  private readonly heads: Int32Array;
  private readonly tails: Int32Array;
  /** By wheel position, a bit for each phase that has events. */
  private readonly busyPhases = new Int32Array(WHEEL_TICKS);
  /** A bit for each wheel position that has events. */
  private readonly busyTicks = new Int32Array(WHEEL_TICKS / 32);
  private readonly far = new FarEvents();
  private hasFarEvents = false;
  private stopped = false;
  /** Nothing is due, and the run goes on, through this tick. It only spares `carryOn` a look. */
  private clearThrough = -1;

  /** `phases` names the phases of a tick, in running order; a phase is referred to by its index. */
  constructor(readonly phases: readonly string[] = ['main']) {
    if (phases.length < 1 || phases.length > MAX_PHASES) throw new RangeError(`A tick has 1 to ${MAX_PHASES} phases.`);
    this.phaseCount = phases.length;
    this.heads = new Int32Array(WHEEL_TICKS * phases.length).fill(END);
    this.tails = new Int32Array(WHEEL_TICKS * phases.length);
  }

  channel(phase: number, handler: Handler): Channel {
    if (this.phases[phase] === undefined) throw new RangeError(`There is no phase ${phase}.`);
    return new Channel(this, this.handlers.push(handler) - 1, phase);
  }

  /** Returns whether the event was still to run. It keeps its place in the queue, and does nothing there. */
  cancel(handle: EventHandle): boolean {
    if (handle === NO_EVENT) return false;
    const record = handle % HANDLE_SCALE;
    if (this.handleOf(record) !== handle || this.records[record + CHANNEL] === CANCELLED) return false;
    this.records[record + CHANNEL] = CANCELLED;
    return true;
  }

  /** Makes `run` return after the current event. A later `run` goes on from there. */
  stop(): void {
    this.stopped = true;
    this.clearThrough = -1;
  }

  /**
   * Runs events in order, through the end of `lastTick`. Returns 'limit' if later ones remain, 'stopped' after a
   * call of `stop`, and 'idle' when none is left. Time stays at the last tick that had an event.
   */
  run(lastTick = Infinity): 'limit' | 'stopped' | 'idle' {
    this.stopped = false;
    this.clearThrough = -1;
    this.horizon = lastTick;
    for (;;) {
      const tick = this.nextBusyTick();
      if (tick < 0) return 'idle';
      if (tick > lastTick) return 'limit';
      this.now = tick;
      if (this.hasFarEvents) this.admitFarEvents();
      this.runTick(tick & WHEEL_MASK);
      if (this.stopped) return 'stopped';
      this.phase = 0;
    }
  }

  /** Runs until only events of `phase` and later ones are left. Those may be endless, like an observer's of every tick. */
  settle(phase: number): void {
    let tick = this.lastTickBefore(phase);
    while (tick >= 0 && this.run(tick) === 'limit') tick = this.lastTickBefore(phase);
  }

  /** @internal Use a channel. */
  enqueue(tick: number, phase: number, channel: number, argument: number): number {
    const delay = tick - this.now;
    if (!(delay > 0 || (delay === 0 && phase >= this.phase)) || !Number.isInteger(delay)) this.refuse(tick, phase);
    if (tick <= this.clearThrough) this.clearThrough = tick - 1;
    if (this.firstFree === END) this.growPool();
    const records = this.records;
    const record = this.firstFree;
    this.firstFree = records[record + NEXT];
    records[record + CHANNEL] = channel;
    records[record + ARGUMENT] = argument;
    if (delay < WHEEL_TICKS) {
      this.append(tick & WHEEL_MASK, phase, record);
    } else {
      this.far.push(tick, record + phase * HANDLE_SCALE);
      this.hasFarEvents = true;
      this.clearThrough = -1;
    }
    return record;
  }

  /**
   * @internal Lets the running handler go on in the next tick, in its own phase, if nothing else is due in either. That
   * spares a busy component a trip through the queue in every cycle.
   */
  carryOn(): boolean {
    const { now, phase, busyPhases } = this;
    if (now < this.clearThrough) {
      this.now = now + 1;
      return true;
    }
    const position = now & WHEEL_MASK;
    if (busyPhases[(now + 1) & WHEEL_MASK] !== 0 || busyPhases[position] >> phase > 1) return false;
    if (this.heads[position * this.phaseCount + phase] !== END || this.stopped || now >= this.horizon) return false;
    if (busyPhases[position] !== 0) {
      busyPhases[position] = 0;
      this.busyTicks[position >> 5] &= ~(1 << (position & 31));
    }
    this.now = now + 1;
    if (this.hasFarEvents) {
      this.admitFarEvents();
    } else {
      const ahead = this.busyTicks[((now + 1) & WHEEL_MASK) >> 5] >> ((now + 1) & 31);
      const clear = ahead === 0 ? now + 32 - ((now + 1) & 31) : now + lowestBit(ahead);
      this.clearThrough = clear < this.horizon ? clear : this.horizon;
    }
    return true;
  }

  /** @internal Use a channel. */
  handleOf(record: number): EventHandle {
    return record + this.records[record + SERIAL] * HANDLE_SCALE;
  }

  private append(position: number, phase: number, record: number): void {
    const list = position * this.phaseCount + phase;
    this.records[record + NEXT] = END;
    if (this.heads[list] === END) {
      this.heads[list] = record;
      this.busyPhases[position] |= 1 << phase;
      this.busyTicks[position >> 5] |= 1 << (position & 31);
    } else {
      this.records[this.tails[list] + NEXT] = record;
    }
    this.tails[list] = record;
  }

  private runTick(position: number): void {
    const { heads, busyPhases, handlers, now } = this;
    for (let busy = busyPhases[position]; busy !== 0; busy = busyPhases[position]) {
      const phase = lowestBit(busy);
      const list = position * this.phaseCount + phase;
      this.phase = phase;
      for (let record = heads[list]; record !== END; record = heads[list]) {
        const records = this.records;
        const handler = handlers[records[record + CHANNEL]];
        heads[list] = records[record + NEXT];
        records[record + NEXT] = this.firstFree;
        if (++records[record + SERIAL] < MAX_SERIAL) this.firstFree = record;
        handler(records[record + ARGUMENT]);
        if (this.stopped || this.now !== now) return;
      }
      busyPhases[position] &= ~(1 << phase);
    }
    this.busyTicks[position >> 5] &= ~(1 << (position & 31));
  }

  /** The first tick from now on that has an event, or -1. */
  private nextBusyTick(): number {
    const start = this.now & WHEEL_MASK;
    const ahead = this.busyTicks[start >> 5] >>> (start & 31);
    if (ahead !== 0) return this.now + lowestBit(ahead | 0);
    for (let distance = 32 - (start & 31); distance < WHEEL_TICKS; distance += 32) {
      const word = this.busyTicks[((start + distance) & WHEEL_MASK) >> 5];
      if (word !== 0) return this.now + distance + lowestBit(word);
    }
    return this.hasFarEvents ? this.far.firstTick : -1;
  }

  /** The last tick that has an event in a phase before this one, or -1. */
  private lastTickBefore(phase: number): number {
    let last = this.hasFarEvents ? this.far.lastTickBelow(phase * HANDLE_SCALE) : -1;
    for (let word = 0; word < this.busyTicks.length; word++) {
      for (let bits = this.busyTicks[word]; bits !== 0; bits &= bits - 1) {
        const position = 32 * word + lowestBit(bits);
        if ((this.busyPhases[position] & ((1 << phase) - 1)) === 0) continue;
        last = Math.max(last, this.now + ((position - this.now) & WHEEL_MASK));
      }
    }
    return last;
  }

  /** Far events join the wheel before any handler can schedule at their tick, which keeps arrival order. */
  private admitFarEvents(): void {
    while (this.far.length > 0 && this.far.firstTick < this.now + WHEEL_TICKS) {
      const tick = this.far.firstTick;
      const packed = this.far.pop();
      this.append(tick & WHEEL_MASK, Math.floor(packed / HANDLE_SCALE), packed % HANDLE_SCALE);
    }
    this.hasFarEvents = this.far.length > 0;
  }

  /** @cold */
  private growPool(): void {
    const old = this.records;
    this.records = new Int32Array(Math.max(256 * RECORD_WORDS, 2 * old.length));
    this.records.set(old);
    for (let record = this.records.length - RECORD_WORDS; record >= old.length; record -= RECORD_WORDS) {
      this.records[record + NEXT] = this.firstFree;
      this.firstFree = record;
    }
  }

  private refuse(tick: number, phase: number): never {
    if (!Number.isInteger(tick)) throw new RangeError(`An event needs a whole tick, not ${tick}.`);
    const [wanted, current] = [this.phases[phase], this.phases[this.phase]];
    throw new RangeError(`Tick ${tick}, phase ${wanted} is past: it is now tick ${this.now}, phase ${current}.`);
  }
}

function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}
