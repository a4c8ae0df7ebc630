/** Feeds a profile from a live run: the whole of it, or the part that is measured. */
import { UNLIMITED } from '../../../kernel/index.js';
import type { CacheAccess, Utilisation } from '../../../plugins/contracts/index.js';
import type { Profile, ResourceUse } from '../../run/profile.js';
import type { RunResult, Simulation } from '../../run/simulation.js';
import { BRANCH_KINDS } from '../../trace/instructions.js';
import type { TraceInstruction } from '../../trace/items.js';
import type { Cost } from '../costs.js';
import { Listing } from '../listing.js';
import { RunCosts } from '../run-costs.js';
import { ProfileRecorder } from './recorder.js';
import { CallStacks } from './stacks.js';

type Totals = Pick<RunResult, 'cycleCauses'>;

export class RunProfile {
  readonly listing: Listing;
  readonly stacks: CallStacks | undefined;
  private readonly recorder: ProfileRecorder;
  private readonly costs: RunCosts;
  private readonly utilisation: Utilisation | undefined;
  /** A sample counts only if it is completed, so its misses are held until the measured instructions grow. */
  private readonly held: [cache: string, instruction: TraceInstruction][] = [];
  private measured = 0;

  /** Make it before the first cycle. */
  constructor(
    private readonly simulation: Simulation,
    withStacks = false,
  ) {
    const { core, probes, sampler } = simulation;
    this.listing = new Listing(simulation);
    this.stacks = withStacks ? new CallStacks(BRANCH_KINDS.indexOf('return')) : undefined;
    this.recorder = new ProfileRecorder(this.stacks);
    this.costs = RunCosts.attach(simulation, this.recorder, this.listing);
    this.utilisation = core.watchUtilisation?.(sampler?.meter);
    probes.on('cacheMiss', (access) => this.missed(access));
  }

  /** Call it once, when the run has ended. */
  finish(totals: Totals): { costs: readonly Cost[]; profile: Profile } {
    this.stop();
    return this.conclude(this.costs.finish(totals));
  }

  /** The run has ended, so its last cycles count too. */
  stop(): void {
    this.utilisation?.finish(this.simulation.cycle);
  }

  /** The same for a run that may yet go on. */
  preview(totals: Totals): { costs: readonly Cost[]; profile: Profile } {
    return this.conclude(this.costs.preview(totals));
  }

  private conclude(costs: readonly Cost[]): { costs: readonly Cost[]; profile: Profile } {
    this.releaseCompleted();
    const utilisation = this.utilisation && usesOf(this.utilisation);
    return { costs, profile: { ...this.recorder.profileOf(costs), ...(utilisation && { utilisation }) } };
  }

  private missed({ cache, pc, merged, fetchId = -1 }: CacheAccess): void {
    const { hart, sampler } = this.simulation;
    if (merged || fetchId < 0 || sampler?.meter.running === false) return;
    const instruction = this.listing.find(hart.decode(pc));
    if (!sampler?.takesSamples) return this.recorder.missed(cache, instruction);
    this.releaseCompleted();
    this.held.push([cache, instruction]);
  }

  private releaseCompleted(): void {
    const measured = this.simulation.sampler?.meter.instructions ?? 0;
    if (measured > this.measured) for (const miss of this.held.splice(0)) this.recorder.missed(...miss);
    this.measured = measured;
  }
}

function usesOf({ resources, used, cycles }: Utilisation): ResourceUse[] {
  return resources.map(({ kind, name, count }, index) => {
    const inUse = used[index] / (cycles || 1);
    return count < UNLIMITED
      ? { kind, name, count, inUse, share: inUse / count }
      : { kind, name, count: 'unlimited', inUse };
  });
}
