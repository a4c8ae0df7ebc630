/**
 * Cycles by call stack, for flame graphs. The stack is followed through calls and returns as they retire, so it needs no
 * frame pointer and no unwinding table. A function that is jumped to, as by a tail call, takes its caller's place.
 */
import { oneLine } from '../../trace/export/exporter.js';
import type { ByteSink } from '../../trace/format.js';
import type { TraceInstruction } from '../../trace/items.js';
import type { CostedExecution } from '../costs.js';
import { functionOf } from './names.js';

/** Calls that are deeper, or that would make more stacks, are shown under the last frame that fits and `ELIDED`. */
export const MAX_DEPTH = 128;
export const MAX_STACKS = 1 << 16;
const ELIDED = '(more calls)';
/** A program may call without ever returning. Beyond this many open calls, the older half is forgotten. */
const MAX_OPEN_CALLS = 1 << 20;
/** How many frames a return may skip, as `longjmp` and exceptions do. */
const MAX_UNWOUND = 1024;

interface Frame {
  readonly id: number;
  readonly name: string;
  readonly caller: Frame | undefined;
  readonly depth: number;
  readonly callees: Map<string, Frame>;
  cycles: number;
}

interface OpenCall {
  readonly returnPc: number;
  readonly name: string;
  /** The frame of the function that called the one that made this call. */
  readonly above: Frame;
}

export class CallStacks {
  private readonly frames: Frame[] = [];
  private readonly root = this.add('', undefined);
  private calls: OpenCall[] = [];
  /** The frame that called the present function. */
  private above = this.root;
  private previous: TraceInstruction | undefined;

  /** `returnKind` is the `branchKind` of a return. */
  constructor(private readonly returnKind: number) {}

  get isEmpty(): boolean {
    return this.frames.every(({ cycles }) => cycles === 0);
  }

  /** Returns the context that the execution's charges are to come with. */
  retired({ instruction, trapped }: Pick<CostedExecution, 'instruction' | 'trapped'>): number {
    const { previous } = this;
    // A coroutine switch both returns and calls, and so keeps its depth.
    const returned = previous?.branchKind === this.returnKind;
    if (returned && !previous.isCall) this.returnTo(instruction);
    else if (previous?.isCall && !returned) this.call(previous);
    this.previous = trapped ? undefined : instruction;
    return this.above.id;
  }

  charged(instruction: TraceInstruction, cycles: number, context: number): void {
    const above = this.frames[context];
    const name = functionOf(instruction);
    (above.callees.get(name) ?? this.add(name, above)).cycles += cycles;
  }

  /** What ran unmeasured may have called and returned, so the stack is no longer known. */
  skipped(): void {
    [this.calls, this.above, this.previous] = [[], this.root, undefined];
  }

  /** A line for each stack, with its functions from the outermost and then its cycles. It closes the sink. */
  writeFolded(sink: ByteSink): void {
    const encoder = new TextEncoder();
    this.settleRefunds();
    for (const frame of this.frames) {
      if (frame.cycles === 0) continue;
      const names = [];
      for (let at = frame; at.caller !== undefined; at = at.caller) names.push(oneLine(at.name).replaceAll(';', ':'));
      sink.write(encoder.encode(`${names.reverse().join(';')} ${frame.cycles}\n`));
    }
    sink.close();
  }

  private call(site: TraceInstruction): void {
    const { above } = this;
    const name = functionOf(site);
    if (this.calls.push({ returnPc: site.pc + site.lengthBytes, name, above }) > MAX_OPEN_CALLS)
      this.calls = this.calls.slice(MAX_OPEN_CALLS / 2);
    if (above.name === ELIDED) return;
    const fits = above.depth + 2 < MAX_DEPTH && (above.callees.has(name) || this.frames.length < MAX_STACKS);
    const shown = fits ? name : ELIDED;
    // Once there are too many stacks, all that are new share one.
    const parent = fits || this.frames.length < MAX_STACKS || above.callees.has(ELIDED) ? above : this.root;
    this.above = parent.callees.get(shown) ?? this.add(shown, parent);
  }

  /** It goes back to the call with that return address, or else to the latest made by that function. */
  private returnTo(target: TraceInstruction): void {
    const { calls } = this;
    const search = (matches: (call: OpenCall) => boolean): number | undefined => {
      for (let index = calls.length - 1; index >= Math.max(0, calls.length - MAX_UNWOUND); index--)
        if (matches(calls[index])) return index;
      return undefined;
    };
    const index =
      search(({ returnPc }) => returnPc === target.pc) ??
      search(({ name }) => name === functionOf(target)) ??
      calls.length - 1;
    this.above = calls[index]?.above ?? this.root;
    calls.length = Math.max(index, 0);
  }

  /** A measured part takes some cycles back from an instruction's last stack, which may have had fewer. */
  private settleRefunds(): void {
    for (const debtor of this.frames.filter(({ cycles }) => cycles < 0)) {
      for (const frame of this.frames) {
        const share = frame.name === debtor.name ? Math.max(0, Math.min(frame.cycles, -debtor.cycles)) : 0;
        frame.cycles -= share;
        debtor.cycles += share;
      }
    }
  }

  private add(name: string, caller: Frame | undefined): Frame {
    const frame = {
      id: this.frames.length,
      name,
      caller,
      depth: (caller?.depth ?? -1) + 1,
      callees: new Map(),
      cycles: 0,
    };
    caller?.callees.set(name, frame);
    this.frames.push(frame);
    return frame;
  }
}
