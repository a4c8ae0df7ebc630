/**
 * The static scheduler: a binary translator over the loaded program. It needs no symbols or relocations, and never has
 * to find all the code, because the core asks for each address when it first gets there.
 */
import { definePlugin } from '../../../kernel/index.js';
import {
  type Address,
  HART,
  type Hart,
  type Op,
  STATIC_SCHEDULER,
  type StaticScheduler,
  type TargetModel,
  type Translation,
} from '../../contracts/index.js';
import { intoPackets, PacketPlacer } from './packet-code.js';
import { parameters, type Steps, stepsOf, targetOf } from './parameters.js';
import { pipelineLoop } from './pipelined-loop.js';
import { RegionFormer } from './region.js';
import { Resources } from './reservation-table.js';
import { fillDelays, lowerInOrder, SequentialPlacer } from './sequential-code.js';

export const regionScheduler = definePlugin({
  kind: STATIC_SCHEDULER,
  name: 'regions',
  summary: 'Schedules likely paths with guards, speculation, unrolling, inlining and software pipelining',
  parameters,
  needs: { hart: HART },
  create: (options, { hart }) => new RegionScheduler(hart, stepsOf(options)),
});

class RegionScheduler implements StaticScheduler {
  private readonly former: RegionFormer;
  private resources!: Resources;
  /** HSP regions before their delays are filled. A branch copies from its target's, which may never be run itself. */
  private readonly placed = new Map<Address, Op[]>();
  private textLowered = false;

  constructor(
    private readonly hart: Hart,
    private readonly options: Steps,
  ) {
    this.former = new RegionFormer(hart, options);
  }

  attach(executing: TargetModel): TargetModel {
    this.resources = new Resources(targetOf(executing, this.options.target));
    return this.resources.target;
  }

  translate(pc: Address): Translation {
    const { target } = this.resources;
    const entries = new Map([[pc, 0]]);
    if (target.exposesLatencies) return { ...this.packetsAt(pc), entries };
    if (this.options.mode === 'none') return this.unscheduledAt(pc);
    return { ops: fillDelays(this.placedAt(pc), (each) => this.placedAt(each), this.options.fill, target), entries };
  }

  forget(): void {
    this.placed.clear();
  }

  private placedAt(pc: Address): Op[] {
    const ops = this.placed.get(pc) ?? new SequentialPlacer(this.former.form(pc), this.resources, this.options).place();
    this.placed.set(pc, ops);
    return ops;
  }

  /** Assembly is lowered whole, so that ops lie as its instructions do. An executable's text is too long for that. */
  private unscheduledAt(pc: Address): Translation {
    const { segments, textEnd } = this.hart.program;
    const text = segments.find(({ executable }) => executable);
    if (!this.textLowered && text !== undefined && textEnd !== undefined) {
      this.textLowered = true;
      const whole = lowerInOrder(this.hart, text.address | 0, textEnd);
      if (whole.entries.has(pc)) return whole;
    }
    return lowerInOrder(this.hart, pc, pc);
  }

  private packetsAt(pc: Address): Omit<Translation, 'entries'> {
    const { resources, options } = this;
    const region = this.former.form(pc);
    const placer = new PacketPlacer(region, resources, options);
    const ops = intoPackets(placer.place(), placer.lengthCycles);
    const cyclesEach = placer.lengthCycles / region.iterations;
    return (options.pipelineLoops && pipelineLoop(region, ops, cyclesEach, resources, options)) || { ops };
  }
}
