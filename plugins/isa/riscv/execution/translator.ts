/**
 * Runs a hart alone in a compiled machine. Blocks of instructions are interpreted and counted, and those that are run often
 * are translated to WebAssembly, together with the busy blocks that they lead to. fence.i drops every translation.
 */
import { callRoutine, compileRoutine, dropRoutine, NO_ROUTINE } from '../../../../jit/index.js';
import { BranchKind, Route, runsAlone } from '../../../contracts/index.js';
import type { DecodeCache } from './decode-cache.js';
import type { DecodedInstruction } from './decoder.js';
import { writeRoutine, type Block, type Interpreter } from './routine-writer.js';

/**
 * Translating an instruction takes as long as interpreting it some thousands of times. The first routines are made sooner
 * than that, which costs little, and each that is made raises the bar.
 */
const FIRST_THRESHOLD = 16;
const THRESHOLD_PER_INSTRUCTION = 16;
const LAST_THRESHOLD = 20_000;
/** A block joins a routine if it has run this share as often as the one that called for it. */
const JOINING_SHARE = 1 / 16;
const LONGEST_BLOCK = 200;
const LONGEST_ROUTINE = 300;

export interface TranslatedHart extends Interpreter {
  retired: number;
  /** Interprets as far as the next branch or jump. Returns how many instructions it ran, which is 0 before a serial one. */
  interpretBlock(limit: number): number;
}

export class Translator {
  private threshold = FIRST_THRESHOLD;
  private generation = 0;
  /** The first instructions of the translated blocks. */
  private readonly entries: DecodedInstruction[] = [];

  constructor(
    private readonly hart: TranslatedHart,
    private readonly decodeCache: DecodeCache,
  ) {}

  /** Runs up to `limit` instructions, and stops before one that needs the serial unit. Returns how many it ran. */
  run(limit: number): number {
    const { hart, decodeCache } = this;
    let left = limit | 0;
    while (left > 0) {
      const first = decodeCache.decode(hart.pc);
      if (this.generation !== decodeCache.generation) this.forget();
      let done = 0;
      if (first.routine !== NO_ROUTINE) {
        done = left - callRoutine(first.blockNumber, left, first.routine);
        hart.retired += done;
      } else if (++first.arrivals >= this.threshold) {
        this.translate(first);
      }
      if (done === 0) done = hart.interpretBlock(left);
      if (done === 0) break;
      left = (left - done) | 0;
    }
    return limit - left;
  }

  /** @cold */
  private forget(): void {
    this.generation = this.decodeCache.generation;
    new Set(this.entries.map(({ routine }) => routine)).forEach(dropRoutine);
    for (const entry of this.entries.splice(0)) entry.routine = NO_ROUTINE;
  }

  /** @cold */
  private translate(first: DecodedInstruction): void {
    const starts = this.startsFrom(first);
    const blocks = [...starts].map((start) => blockAt(start, starts)).sort(([a], [b]) => a.pc - b.pc);
    for (const start of [first, ...starts]) start.arrivals = 0;
    if (blocks.length === 0) return;
    const routine = compileRoutine(writeRoutine(this.hart, blocks));
    this.threshold = Math.min(this.threshold + THRESHOLD_PER_INSTRUCTION * blocks.flat().length, LAST_THRESHOLD);
    if (routine === NO_ROUTINE) return;
    blocks.forEach(([start], blockNumber) => this.entries.push(Object.assign(start, { routine, blockNumber })));
  }

  /** The first instructions of the blocks for one routine, nearest first. */
  private startsFrom(first: DecodedInstruction): Set<DecodedInstruction> {
    const starts = new Set<DecodedInstruction>();
    const found = new Set([first]);
    let length = 0;
    for (const start of found) {
      const isWanted = start.routine === NO_ROUTINE && start.arrivals >= JOINING_SHARE * this.threshold;
      if (!isWanted || runsAlone(start.route) || length >= LONGEST_ROUTINE) continue;
      const block = blockAt(start, found);
      const { branchKind, isCall, taken, next, fallThrough } = block[block.length - 1];
      starts.add(start);
      length += block.length;
      if (taken !== undefined) found.add(taken);
      if (next !== undefined) found.add(next);
      // No link leads behind a call, but a return does.
      const behindCall = isCall && branchKind !== BranchKind.Return ? this.decodeCache.peek(fallThrough) : undefined;
      if (behindCall !== undefined) found.add(behindCall);
    }
    return starts;
  }
}

/** It follows only links that the interpreter has made, and so holds the very instructions that the interpreter would run. */
function blockAt(first: DecodedInstruction, starts: ReadonlySet<DecodedInstruction>): Block {
  const block = [first];
  for (let { route, next } = first; route !== Route.Control && block.length < LONGEST_BLOCK; { route, next } = next) {
    if (next === undefined || runsAlone(next.route) || starts.has(next)) break;
    block.push(next);
  }
  return block;
}
