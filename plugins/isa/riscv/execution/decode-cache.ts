/**
 * Remembers decoded instructions, to spare the host; the modelled machine has no such thing. Like a real instruction
 * cache it does not watch stores: a program that writes instructions must execute fence.i before it runs them.
 */
import type { Address, Program } from '../../../contracts/index.js';
import { lengthOf } from '../encoding/identify.js';
import { Operation } from '../encoding/operation.js';
import { decodeBits, DecodedInstruction, FloatMode } from './decoder.js';
import { RETURN_FROM_MAIN } from './environment.js';
import { Page } from './page-frames.js';
import { type SparseMemory, UNFETCHABLE } from './sparse-memory.js';

enum Capacity {
  LeastRecent = 0x400,
  MostRecent = 0x8000,
  /** Wrong paths may visit any number of addresses. */
  Known = 1 << 19,
}

export class DecodeCache {
  /** Counts the flushes. */
  generation = 0;
  /** Fills the empty places. It is a true decoding, since the top page is never mapped, so a hit on it is harmless. */
  private readonly vacant = new DecodedInstruction(Page.Top, Operation.FetchFault);
  /** Direct-mapped, and trusted without a look at memory. */
  private readonly recent: DecodedInstruction[];
  private readonly recentMask: number;
  private readonly occupied: number[] = [];
  private readonly linked: DecodedInstruction[] = [];
  /** Everything decoded so far. An entry is used only if memory still holds its bits. */
  private readonly known = new Map<Address, DecodedInstruction>();
  private floatMode = FloatMode.On;

  constructor(
    private readonly memory: SparseMemory,
    private readonly program: Program,
  ) {
    // A sweep builds thousands of machines for one small program, so the table is no larger than the code needs.
    const codeBytes = program.segments.reduce((sum, each) => sum + (each.executable ? each.sizeBytes : 0), 0);
    let places: number = Capacity.LeastRecent;
    while (places < codeBytes / 2 && places < Capacity.MostRecent) places *= 2;
    this.recent = new Array<DecodedInstruction>(places).fill(this.vacant);
    this.recentMask = places - 1;
  }

  decode(pc: Address): DecodedInstruction {
    const instruction = this.recent[(pc >> 1) & this.recentMask];
    return instruction.pc === pc ? instruction : this.refill(pc);
  }

  /** What `decode` would give, if that needs no look at memory. */
  peek(pc: Address): DecodedInstruction | undefined {
    const instruction = this.recent[(pc >> 1) & this.recentMask];
    return instruction.pc === pc ? instruction : undefined;
  }

  /** The instruction at `fallThrough`. Following a link is faster than looking an address up. */
  next(instruction: DecodedInstruction): DecodedInstruction {
    return instruction.next ?? this.link(instruction, 'next', instruction.fallThrough);
  }

  /** The instruction at `target`. */
  taken(instruction: DecodedInstruction): DecodedInstruction {
    return instruction.taken ?? this.link(instruction, 'taken', instruction.target);
  }

  /** Makes every later decoding look at memory again. */
  flush(): void {
    this.generation++;
    for (const index of this.occupied) this.recent[index] = this.vacant;
    for (const instruction of this.linked) instruction.next = instruction.taken = undefined;
    this.occupied.length = this.linked.length = 0;
  }

  setFloatMode(mode: FloatMode): void {
    if (mode === this.floatMode) return;
    this.floatMode = mode;
    this.clear();
  }

  private clear(): void {
    this.known.clear();
    this.flush();
  }

  /** @cold */
  private link(instruction: DecodedInstruction, way: 'next' | 'taken', pc: Address): DecodedInstruction {
    const successor = this.decode(pc);
    if (isTrusted(successor)) {
      instruction[way] = successor;
      this.linked.push(instruction);
    }
    return successor;
  }

  /** @cold */
  private refill(pc: Address): DecodedInstruction {
    const instruction = this.decodeFromMemory(pc);
    if (isTrusted(instruction)) {
      const index = (pc >> 1) & this.recentMask;
      if (this.recent[index] === this.vacant) this.occupied.push(index);
      this.recent[index] = instruction;
    }
    return instruction;
  }

  private decodeFromMemory(pc: Address): DecodedInstruction {
    const known = this.known.get(pc);
    if (pc === this.program.textEnd || pc === RETURN_FROM_MAIN) {
      return known ?? this.remember(new DecodedInstruction(pc, Operation.End));
    }
    const low = pc & 1 ? UNFETCHABLE : this.memory.fetch(pc);
    const high = low !== UNFETCHABLE && lengthOf(low) === 4 ? this.memory.fetch((pc + 2) | 0) : 0;
    const wasFault = known?.operation === Operation.FetchFault;
    if (low === UNFETCHABLE || high === UNFETCHABLE) {
      return wasFault ? known : this.remember(new DecodedInstruction(pc, Operation.FetchFault));
    }
    const bits = low | (high << 16);
    if (known?.bits === bits && !wasFault) return known;
    return this.remember(decodeBits(bits, pc, this.program.xlen, this.floatMode));
  }

  private remember(instruction: DecodedInstruction): DecodedInstruction {
    if (this.known.size === Capacity.Known) this.clear();
    this.known.set(instruction.pc, instruction);
    return instruction;
  }
}

/** A wrong path may stray onto a page before it is mapped or written, so a failure is looked into afresh each time. */
function isTrusted({ operation }: DecodedInstruction): boolean {
  return operation !== Operation.Illegal && operation !== Operation.FetchFault;
}
