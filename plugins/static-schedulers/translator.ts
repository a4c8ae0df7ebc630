/**
 * Puts together the code for one address: the pipelined versions of the loop that starts there, if one does, and then one
 * region, whose delays are filled from their targets.
 */
import type { Address, Op, Translation } from '../contracts/index.js';
import { explainLoop } from './explanation.js';
import { type Loop, loopAt } from './loops/loop.js';
import { provesSafe } from './loops/loop-versions.js';
import type { Context } from './regions/context.js';
import { type PlacedRegion, placeRegion } from './regions/placed-region.js';
import { MAX_LOOP_INSTRUCTIONS, type Region, type RegionFormer } from './regions/region.js';
import { goesBack, successorOf } from './regions/steps.js';

export class Translator {
  private readonly loops = new Map<Address, Loop>();
  /** A branch copies from its target's region, which may never be run itself. */
  private readonly regions = new Map<Address, PlacedRegion>();

  constructor(
    private readonly context: Context,
    private readonly former: RegionFormer,
    /** The entries of a listing that the core is running. Nothing is known of the ops behind them. */
    private readonly written: Set<Address>,
  ) {}

  translate(pc: Address, unfilled: boolean): Omit<Translation, 'entries'> {
    const loop = this.loopAt(pc);
    const plain = loop.needsPlain ? this.regionAt(pc).fill((branch) => (unfilled ? [] : this.fillerFor(branch))) : [];
    const explain = (): string[] => explainLoop(pc, loop, this.former, this.context);
    return { ops: [...loop.parts.flat(), ...plain], loop: loop.figures, explain };
  }

  forget(): void {
    this.loops.clear();
    this.regions.clear();
    this.written.clear();
  }

  private fillerFor({ target, offset }: Op): readonly Op[] {
    if (this.written.has(target)) return [];
    let start = 0;
    for (const part of this.loopAt(target).parts) {
      if (offset === start) return part;
      start += part.length;
    }
    return this.regionAt(target).copyable;
  }

  private regionAt(pc: Address): PlacedRegion {
    let placed = this.regions.get(pc);
    if (placed !== undefined) return placed;
    const head = this.headAfter(pc);
    const region = this.former.form(pc, head);
    const fast = head !== undefined && region.next === head ? this.fastOffsetFrom(region, head) : 0;
    const own = this.loopAt(pc).parts.flat().length;
    // The plain version of a loop stays in itself, and only the jump that ends a region knows what the region does.
    placed = placeRegion(region, this.context, ({ target, carries }) =>
      target === pc ? own : target === head && !carries ? fast : 0,
    );
    this.regions.set(pc, placed);
    return placed;
  }

  /** The first pipelined loop that the likely path from an address gets to. A region ends there. */
  private headAfter(pc: Address): Address | undefined {
    const { moduloSchedule, regionInstructions } = this.context.options;
    if (!moduloSchedule) return undefined;
    const path = this.former.pathFrom(pc, regionInstructions + MAX_LOOP_INSTRUCTIONS);
    const heads = [...path.filter(goesBack), path[path.length - 1]].flatMap((step) => successorOf(step) ?? []);
    return heads.find((head) => head !== pc && this.loopAt(head).parts.length > 0);
  }

  private fastOffsetFrom({ steps }: Region, head: Address): number {
    const { outcome, parts } = this.loopAt(head);
    const fast = typeof outcome === 'object' ? outcome.fast : undefined;
    return fast && !this.written.has(head) && provesSafe(steps, fast, this.context.hart) ? parts[0].length : 0;
  }

  private loopAt(head: Address): Loop {
    const loop = this.loops.get(head) ?? loopAt(head, this.former, this.context);
    this.loops.set(head, loop);
    return loop;
  }
}
