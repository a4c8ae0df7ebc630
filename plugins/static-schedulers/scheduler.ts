/**
 * The static scheduler: a binary translator over the loaded program. It needs no symbols or relocations, and never has
 * to find all the code, because the core asks for each address when it first gets there. No piece of its work looks at
 * more than a fixed number of instructions, and none is done twice, so its time is linear in the size of the code.
 */
import { definePlugin } from '../../kernel/index.js';
import {
  type Address,
  BRANCH_PROFILER,
  type BranchProfiler,
  HART,
  type Hart,
  STATIC_SCHEDULER,
  type StaticScheduler,
  type TargetModel,
  type Translation,
  WRITTEN_CODE,
  type WrittenCode,
} from '../contracts/index.js';
import { BranchOdds } from './regions/branch-odds.js';
import { parameters, type Steps, stepsOf, targetOf } from './regions/parameters.js';
import { RegionFormer } from './regions/region.js';
import { Resources } from './regions/reservation-table.js';
import { lowerInOrder } from './regions/sequential-code.js';
import { Translator } from './translator.js';

export const regionScheduler = definePlugin({
  kind: STATIC_SCHEDULER,
  name: 'regions',
  summary: 'Schedules likely paths with guards, speculation, unrolling, inlining and software pipelining',
  parameters,
  needs: { hart: HART, written: WRITTEN_CODE, profiler: BRANCH_PROFILER },
  create(options, { hart, written, profiler }, { statistics }) {
    if (options.profile) statistics.gauge('profiledInstructions', () => profiler.instructions);
    return new RegionScheduler(hart, stepsOf(options), written, profiler);
  },
});

class RegionScheduler implements StaticScheduler {
  private target!: TargetModel;
  private translator!: Translator;
  private textLowered = false;

  constructor(
    private readonly hart: Hart,
    private readonly options: Steps,
    private readonly written: WrittenCode | undefined,
    private readonly profiler: BranchProfiler,
  ) {}

  attach(executing: TargetModel): TargetModel {
    const { hart, options, written } = this;
    this.target = targetOf(executing, options.target);
    const odds = new BranchOdds(options.profile ? this.profiler : undefined);
    const context = { hart, options, odds, resources: new Resources(this.target) };
    this.translator = new Translator(context, new RegionFormer(hart, options, odds), new Set(written?.entries.keys()));
    return this.target;
  }

  translate(pc: Address, unfilled = false): Translation {
    if (this.options.mode === 'none' && !this.target.exposesLatencies) return this.unscheduledAt(pc);
    return { ...this.translator.translate(pc, unfilled), entries: new Map([[pc, 0]]) };
  }

  forget(): void {
    this.translator.forget();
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
}
