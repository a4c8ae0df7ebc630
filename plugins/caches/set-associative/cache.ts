/**
 * The timing of a cache that goes on working under its misses (Kroft, "Lockup-Free Instruction Fetch/Prefetch Cache
 * Organization", 1981).
 *
 * An access is split into one part for each line, and each part is looked up and counted separately. It hits; or it
 * merges with an outstanding miss to its line; or it misses, taking a miss register and a frame at once; or, lacking
 * one of those or room in the write buffer, it stalls, and stalled parts are looked up again in order of arrival. The
 * answer follows the last part by `latencyCycles`. Ports and bandwidth are unlimited, and a line arrives whole.
 */
import type { Channel, PluginContext } from '../../../kernel/index.js';
import {
  Access,
  type Address,
  Lookup,
  type MemoryLevel,
  PENDING,
  Phase,
  type Prefetcher,
  type PrefetchPort,
  type Requester,
  type UpperLevel,
} from '../../contracts/index.js';
import { Contents } from './contents.js';
import { CacheCounts, Outcome } from './counts.js';
import type { CacheParameters, CacheServices } from './parameters.js';
import { MissRegister, NO_INSTRUCTION, Part, Pool, Queue, Request } from './records.js';
import { NO_FRAME, State, TagArray } from './tag-array.js';
import { WriteBuffer } from './write-buffer.js';

export class SetAssociativeCache implements MemoryLevel, Requester, PrefetchPort {
  readonly lineBytes: number;
  private readonly latencyCycles: number;
  private readonly swapCycles: number;
  private readonly missRegisters: number;
  private readonly blocking: boolean;
  private readonly writesThrough: boolean;
  private readonly writeAllocates: boolean;
  /** Whether making room for a line may cause a write-back, of this cache's data or of that of a cache above. */
  private readonly writesBack: boolean;
  /** A bit for each kind of access whose hits concern nothing but the tags. */
  private readonly plainKinds: number;

  private readonly nextLevel: MemoryLevel;
  private readonly prefetcher: Prefetcher | undefined;
  private readonly tags: TagArray;
  private readonly writeBuffer: WriteBuffer;
  private readonly contents: Contents;
  private readonly counts: CacheCounts;

  private readonly requests = new Pool(Request);
  private readonly parts = new Pool(Part);
  private readonly registers = new Pool(MissRegister);
  /** By frame, while it awaits a fill: the number of its miss register. */
  private readonly registerOfFrame: Uint16Array;
  private busyRegisters = 0;
  /** Whether this is a blocking cache in which an access waits for a line. A prefetch alone blocks nothing. */
  private blocked = false;
  private readonly stalled = new Queue<Part>();
  private readonly fills: Channel;
  /** An answer is an event even when it takes no time, so a requester never calls back into a half-updated cache. */
  private readonly answers: Channel;

  constructor(parameters: CacheParameters, services: CacheServices, context: PluginContext) {
    const { nextLevel, scheduler } = services;
    this.lineBytes = parameters.lineBytes;
    this.latencyCycles = parameters.latencyCycles;
    this.swapCycles = parameters.swapCycles;
    this.missRegisters = parameters.missRegisters;
    this.blocking = parameters.blocking;
    this.writesThrough = parameters.write === 'through';
    this.writeAllocates = parameters.writeAllocate ?? !this.writesThrough;
    this.writesBack = !this.writesThrough || parameters.inclusive;
    const isWatched = parameters.prefetcher !== undefined || parameters.classifyMisses;
    this.plainKinds = isWatched ? 0 : ~((1 << Access.Prefetch) | (this.writesThrough ? 1 << Access.Write : 0));
    this.nextLevel = nextLevel;
    this.prefetcher = parameters.prefetcher;
    this.tags = new TagArray(parameters);
    this.counts = new CacheCounts(parameters, services, context);
    this.writeBuffer = new WriteBuffer(parameters.writeBufferEntries, nextLevel, scheduler, () => this.retryStalled());
    this.contents = new Contents(parameters, this.tags, this.writeBuffer, this.counts);
    this.registerOfFrame = new Uint16Array(parameters.sizeBytes / parameters.lineBytes);
    this.fills = scheduler.channel(Phase.Fill, (register) => this.filled(register));
    this.answers = scheduler.channel(Phase.Fill, (request) => this.answer(request));
    nextLevel.addUpperLevel?.(this.contents);
  }

  addUpperLevel(upper: UpperLevel): void {
    this.contents.addUpperLevel(upper);
    this.nextLevel.addUpperLevel?.(upper);
  }

  access(
    address: Address,
    bytes: number,
    kind: Access,
    pc: Address,
    requester: Requester | undefined,
    ticket: number,
    fetchId = NO_INSTRUCTION,
  ): number {
    // Nearly every access is a plain hit within one line, which needs no record.
    if (
      (this.plainKinds & (1 << kind)) !== 0 &&
      bytes <= this.bytesToLineEnd(address) &&
      !this.blocked &&
      this.tags.hit(address, kind === Access.Write ? State.Dirty : State.Clean)
    ) {
      const { counts } = this;
      counts.accesses[kind].value++;
      if (counts.probe.active) counts.report(address, kind, pc, fetchId, Outcome.Hit);
      return this.latencyCycles;
    }
    return this.begin(address, bytes, kind, pc, requester, ticket, fetchId);
  }

  /** A line has arrived from the next level. The ticket is the number of its miss register. */
  filled(ticket: number): void {
    const register = this.registers.records[ticket];
    const { waiting } = register;
    if (waiting.first !== undefined) this.blocked = false;
    for (let part = waiting.shift(); part !== undefined; part = waiting.shift()) {
      const request = this.requests.records[part.requestId];
      request.levelsBelow = Math.max(request.levelsBelow, register.levelsBelow);
      this.serve(part);
    }
    this.finishFill(register);
    this.retryStalled();
  }

  servedFrom(ticket: number, levelsBelow: number): void {
    this.registers.records[ticket].levelsBelow = levelsBelow + 1;
  }

  prefetch(address: Address): void {
    if (this.tags.find(address) !== NO_FRAME || this.contents.isVictim(address)) return;
    // What accesses are waiting for is not spent on a guess.
    const frame = this.stalled.first === undefined ? this.frameFor(address) : NO_FRAME;
    if (frame === NO_FRAME) {
      this.counts.droppedPrefetches.value++;
      return;
    }
    this.counts.issuedPrefetches.value++;
    this.contents.replace(frame, address, 0);
    this.tags.mark(frame, State.Prefetched);
    this.bringLine(frame, Access.Prefetch, 0, NO_INSTRUCTION, false);
  }

  private begin(
    address: Address,
    bytes: number,
    kind: Access,
    pc: Address,
    requester: Requester | undefined,
    ticket: number,
    fetchId: number,
  ): number {
    const request = this.requests.take();
    request.requester = requester;
    request.ticket = ticket;
    request.kind = kind;
    request.pc = pc;
    request.missed = false;
    request.fetchId = fetchId;
    request.levelsBelow = 0;
    // The extra one keeps the request from being answered while it is still being split.
    request.partsLeft = 1;
    for (let offset = 0; offset < bytes; offset += this.bytesToLineEnd((address + offset) | 0)) {
      const part = this.parts.take();
      part.requestId = request.id;
      part.address = (address + offset) | 0;
      part.bytes = Math.min(bytes - offset, this.bytesToLineEnd(part.address));
      request.partsLeft++;
      this.counts.accesses[request.kind].value++;
      if (!this.lookUp(part)) this.stalled.push(part);
    }
    if (request.partsLeft === 1 && (!request.missed || this.latencyCycles === 0)) {
      this.tellLevel(request);
      this.requests.release(request);
      return this.latencyCycles;
    }
    this.countDown(request);
    return PENDING;
  }

  /** Serves the part, or leaves it to wait for its line. Returns false, changing nothing, if it must stall. */
  private lookUp(part: Part): boolean {
    const { tags } = this;
    const { address } = part;
    const request = this.requests.records[part.requestId];
    const { kind, pc } = request;
    const writes = kind === Access.Write;
    const allocates = !writes || this.writeAllocates;
    let frame = tags.find(address);
    const outcome = this.outcomeOf(frame, address, allocates);
    const passesOn = writes && (this.writesThrough || outcome === Outcome.WriteAround);
    if (this.blocked || (passesOn && this.writeBuffer.isFull)) return false;
    const needsLine = outcome === Outcome.Miss || outcome === Outcome.Swap;
    if (needsLine && (frame = this.frameFor(address)) === NO_FRAME) return false;

    this.counts.lookedUp(address, request, outcome, allocates);
    let lookup = Lookup.Miss;
    if (needsLine) this.contents.replace(frame, address, pc);
    else if (frame !== NO_FRAME) lookup = this.use(frame);
    if (writes && !passesOn) tags.mark(frame, State.Dirty);
    if (needsLine) {
      request.missed = true;
      const register = this.bringLine(
        frame,
        writes ? Access.Read : kind,
        pc,
        request.fetchId,
        outcome === Outcome.Swap,
      );
      request.levelsBelow = Math.max(request.levelsBelow, register.levelsBelow);
    }
    if (passesOn) this.writeBuffer.send(address, part.bytes, pc);
    this.serveOrWait(part, frame);
    // Below the first level, a write is most often a write-back, which says nothing about what will be needed.
    if (!writes || this.contents.isFirstLevel) this.prefetcher?.observe(address, pc, lookup, this);
    return true;
  }

  private outcomeOf(frame: number, address: Address, allocates: boolean): Outcome {
    if (frame !== NO_FRAME) return this.tags.is(frame, State.AwaitingFill) ? Outcome.Merge : Outcome.Hit;
    if (this.contents.isVictim(address)) return Outcome.Swap;
    return allocates ? Outcome.Miss : Outcome.WriteAround;
  }

  private use(frame: number): Lookup {
    const { tags, counts } = this;
    tags.touch(frame);
    if (!tags.is(frame, State.Prefetched)) return Lookup.Hit;
    tags.unmark(frame, State.Prefetched);
    counts.usefulPrefetches.value++;
    if (tags.is(frame, State.AwaitingFill)) counts.latePrefetches.value++;
    return Lookup.PrefetchHit;
  }

  /** The frame for an absent line, or NO_FRAME if the cache cannot start to bring it in. */
  private frameFor(address: Address): number {
    if (this.busyRegisters === this.missRegisters || (this.writesBack && this.writeBuffer.isFull)) return NO_FRAME;
    return this.tags.chooseFrame(address);
  }

  private bringLine(frame: number, kind: Access, pc: Address, fetchId: number, fromVictimCache: boolean): MissRegister {
    const register = this.registers.take();
    register.frame = frame;
    register.levelsBelow = fromVictimCache ? 0 : 1;
    this.registerOfFrame[frame] = register.id;
    this.busyRegisters++;
    const cycles = fromVictimCache
      ? this.swapCycles
      : this.nextLevel.access(this.tags.addressOf(frame), this.lineBytes, kind, pc, this, register.id, fetchId);
    if (cycles === 0) this.finishFill(register);
    else if (cycles !== PENDING) this.fills.after(cycles, register.id);
    return register;
  }

  private finishFill(register: MissRegister): void {
    this.contents.fill(register.frame);
    this.registers.release(register);
    this.busyRegisters--;
  }

  private retryStalled(): void {
    for (let part = this.stalled.shift(); part !== undefined; part = this.stalled.shift()) {
      if (this.lookUp(part)) continue;
      this.stalled.unshift(part);
      return;
    }
  }

  private serveOrWait(part: Part, frame: number): void {
    if (frame !== NO_FRAME && this.tags.is(frame, State.AwaitingFill)) {
      this.registers.records[this.registerOfFrame[frame]].waiting.push(part);
      this.blocked = this.blocking;
    } else {
      this.serve(part);
    }
  }

  private serve(part: Part): void {
    this.countDown(this.requests.records[part.requestId]);
    this.parts.release(part);
  }

  private countDown(request: Request): void {
    if (--request.partsLeft > 0) return;
    if (request.requester === undefined) this.requests.release(request);
    else this.answers.after(this.latencyCycles, request.id);
  }

  private answer(requestId: number): void {
    const request = this.requests.records[requestId];
    this.tellLevel(request);
    request.requester?.filled(request.ticket);
    this.requests.release(request);
  }

  private tellLevel({ requester, ticket, levelsBelow }: Request): void {
    if (levelsBelow > 0) requester?.servedFrom?.(ticket, levelsBelow);
  }

  private bytesToLineEnd(address: Address): number {
    return this.lineBytes - (address & (this.lineBytes - 1));
  }
}
