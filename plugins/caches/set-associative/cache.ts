/**
 * The timing of a write-back, write-allocate cache that goes on working under its misses (Kroft, "Lockup-Free
 * Instruction Fetch/Prefetch Cache Organization", 1981).
 *
 * An access is split into one part for each line, and each part is looked up and counted separately. It hits; or it
 * merges with an outstanding miss to its line; or it misses, taking a miss register and a frame at once; or, lacking
 * one of those, it stalls, and stalled parts are looked up again in order of arrival. The answer follows the last part
 * by `latencyCycles`. Ports and bandwidth are unlimited, a line arrives whole, and nothing waits for a write-back.
 */
import type { Channel, Counter, PluginContext, Probe } from '../../../kernel/index.js';
import type { Address } from '../../contracts/instruction.js';
import { Access, type CacheAccess, type MemoryLevel, PENDING, type Requester } from '../../contracts/memory-level.js';
import { Phase } from '../../contracts/time.js';
import type { CacheParameters, CacheServices } from './parameters.js';
import { MissRegister, Part, Pool, Queue, Request } from './records.js';
import { NO_FRAME, TagArray } from './tag-array.js';

export class SetAssociativeCache implements MemoryLevel, Requester {
  readonly lineBytes: number;
  private readonly latencyCycles: number;
  private readonly missRegisters: number;
  private readonly blocking: boolean;
  private readonly nextLevel: MemoryLevel;
  private readonly tags: TagArray;

  private readonly requests = new Pool(Request);
  private readonly parts = new Pool(Part);
  private readonly registers = new Pool(MissRegister);
  /** By frame, while it awaits a fill: the number of its miss register. */
  private readonly registerOfFrame: Uint16Array;
  private outstandingMisses = 0;
  private readonly stalled = new Queue<Part>();
  private readonly fills: Channel;
  /** An answer is an event even when it takes no time, so a requester never calls back into a half-updated cache. */
  private readonly answers: Channel;

  private readonly reads: Counter;
  private readonly writes: Counter;
  private readonly readMisses: Counter;
  private readonly writeMisses: Counter;
  private readonly mergedMisses: Counter;
  private readonly writebacks: Counter;
  private readonly probe: Probe<CacheAccess>;
  private readonly payload: { -readonly [Field in keyof CacheAccess]: CacheAccess[Field] };

  constructor(parameters: CacheParameters, services: CacheServices, { path, statistics }: PluginContext) {
    this.lineBytes = parameters.lineBytes;
    this.latencyCycles = parameters.latencyCycles;
    this.missRegisters = parameters.missRegisters;
    this.blocking = parameters.blocking;
    this.nextLevel = services.nextLevel;
    this.tags = new TagArray(parameters);
    this.registerOfFrame = new Uint16Array(parameters.sizeBytes / parameters.lineBytes);
    this.fills = services.scheduler.channel(Phase.Fill, (register) => this.filled(register));
    this.answers = services.scheduler.channel(Phase.Fill, (request) => this.answer(request));
    this.reads = statistics.counter('reads');
    this.writes = statistics.counter('writes');
    this.readMisses = statistics.counter('readMisses');
    this.writeMisses = statistics.counter('writeMisses');
    this.mergedMisses = statistics.counter('mergedMisses');
    this.writebacks = statistics.counter('writebacks');
    this.probe = services.probes.probe('cacheAccess');
    this.payload = { cache: path, address: 0, kind: Access.Read, pc: 0, hit: false };
  }

  access(
    address: Address,
    bytes: number,
    kind: Access,
    pc: Address,
    requester: Requester | undefined,
    ticket: number,
  ): number {
    // Nearly every access is a hit within one line, which needs no record.
    if (bytes <= this.bytesToLineEnd(address) && !this.isBlocked()) {
      const frame = this.tags.find(address);
      if (frame !== NO_FRAME && !this.tags.awaitsFill(frame)) {
        this.count(kind);
        this.tags.use(frame, address, kind === Access.Write);
        if (this.probe.active) this.report(address, kind, pc, true);
        return this.latencyCycles;
      }
    }
    const request = this.requests.take();
    request.requester = requester;
    request.ticket = ticket;
    request.kind = kind;
    request.pc = pc;
    return this.begin(request, address, bytes);
  }

  /** A line has arrived from the next level. The ticket is the number of its miss register. */
  filled(ticket: number): void {
    const register = this.registers.records[ticket];
    const { waiting } = register;
    this.tags.fill(register.frame);
    for (let part = waiting.shift(); part !== undefined; part = waiting.shift()) this.serve(part);
    this.registers.release(register);
    this.outstandingMisses--;
    for (let part = this.stalled.first; part !== undefined; part = this.stalled.first) {
      const frame = this.lookUp(part);
      if (frame === NO_FRAME) break;
      this.stalled.shift();
      this.serveOrWait(part, frame);
    }
  }

  private begin(request: Request, address: Address, bytes: number): number {
    request.missed = false;
    // The extra one keeps the request from being answered while it is still being split.
    request.partsLeft = 1;
    for (let offset = 0; offset < bytes; offset += this.bytesToLineEnd((address + offset) | 0)) {
      const part = this.parts.take();
      part.requestId = request.id;
      part.address = (address + offset) | 0;
      request.partsLeft++;
      this.count(request.kind);
      const frame = this.lookUp(part);
      if (frame === NO_FRAME) this.stalled.push(part);
      else this.serveOrWait(part, frame);
    }
    if (request.partsLeft === 1 && (!request.missed || this.latencyCycles === 0)) {
      this.requests.release(request);
      return this.latencyCycles;
    }
    this.countDown(request);
    return PENDING;
  }

  /** Returns the frame that now holds or awaits the part's line; or NO_FRAME, changing nothing, if it must stall. */
  private lookUp({ address, requestId }: Part): number {
    if (this.isBlocked()) return NO_FRAME;
    const request = this.requests.records[requestId];
    const { kind, pc } = request;
    const frame = this.tags.find(address);
    if (frame === NO_FRAME) return this.miss(request, address);
    const merges = this.tags.awaitsFill(frame);
    if (merges) this.mergedMisses.value++;
    this.tags.use(frame, address, kind === Access.Write);
    if (this.probe.active) this.report(address, kind, pc, !merges);
    return frame;
  }

  private miss(request: Request, address: Address): number {
    if (this.outstandingMisses === this.missRegisters) return NO_FRAME;
    const frame = this.tags.chooseFrame(address);
    if (frame === NO_FRAME) return NO_FRAME;
    const { kind, pc } = request;
    request.missed = true;
    (kind === Access.Write ? this.writeMisses : this.readMisses).value++;
    if (this.probe.active) this.report(address, kind, pc, false);
    if (this.tags.isDirty(frame)) this.writeBack(frame, pc);
    this.tags.reserve(frame, address, kind === Access.Write);
    this.readLine(frame, kind === Access.Fetch ? Access.Fetch : Access.Read, pc);
    return frame;
  }

  private writeBack(frame: number, pc: Address): void {
    this.writebacks.value++;
    this.nextLevel.access(this.tags.addressOf(frame), this.lineBytes, Access.Write, pc, undefined, 0);
  }

  private readLine(frame: number, kind: Access, pc: Address): void {
    const register = this.registers.take();
    const cycles = this.nextLevel.access(this.tags.addressOf(frame), this.lineBytes, kind, pc, this, register.id);
    if (cycles === 0) {
      this.tags.fill(frame);
      this.registers.release(register);
      return;
    }
    register.frame = frame;
    this.registerOfFrame[frame] = register.id;
    this.outstandingMisses++;
    if (cycles !== PENDING) this.fills.after(cycles, register.id);
  }

  private serveOrWait(part: Part, frame: number): void {
    if (this.tags.awaitsFill(frame)) this.registers.records[this.registerOfFrame[frame]].waiting.push(part);
    else this.serve(part);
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
    request.requester?.filled(request.ticket);
    this.requests.release(request);
  }

  private isBlocked(): boolean {
    return this.outstandingMisses > 0 && this.blocking;
  }

  private bytesToLineEnd(address: Address): number {
    return this.lineBytes - (address & (this.lineBytes - 1));
  }

  private count(kind: Access): void {
    (kind === Access.Write ? this.writes : this.reads).value++;
  }

  private report(address: Address, kind: Access, pc: Address, hit: boolean): void {
    const { payload } = this;
    payload.address = address;
    payload.kind = kind;
    payload.pc = pc;
    payload.hit = hit;
    this.probe.emit(payload);
  }
}
