/** Feeds `WaitExplainer` from a live run, for the instructions of one range. */
import type { Probes } from '../../../kernel/index.js';
import {
  type Core,
  type Hart,
  type InFlight,
  type InstructionWindow,
  type MachineEvents,
  NEVER,
  REGISTER_COUNT,
  Route,
  type Stage,
  STAGES,
  WAITS,
} from '../../../plugins/contracts/index.js';
import { REACH } from './blockers.js';
import { WaitExplainer } from './explainer.js';
import type { Passage, RecordedWait, TimelineWait, WaitingMachine } from './passage.js';
import { placeWaits } from './placing.js';
import { ProducerTracker } from './producer-tracker.js';
import { WAIT_STAGES, WaitList } from './wait-list.js';

export interface WaitedRun {
  readonly core: Core;
  readonly hart: Hart;
  readonly window: InstructionWindow;
  readonly probes: Probes<MachineEvents>;
}

const NONE: readonly TimelineWait[] = [];

export class LiveWaits {
  /** Whether the range has passed, and every culprit in it has been found. The core has then stopped recording. */
  finished = false;

  private readonly machine: WaitingMachine;
  private readonly stages: readonly Stage[];
  private readonly list: WaitList;
  private readonly tracker: ProducerTracker;
  private readonly explainer: WaitExplainer;
  private index = 0;
  private lastWanted = 0;

  /** Make it before the first cycle. */
  constructor(
    private readonly run: WaitedRun,
    private readonly range: { readonly first: number; readonly last: number },
  ) {
    const { core, hart, window, probes } = run;
    const record = core.watchWaits?.();
    const registers = Array.from({ length: REGISTER_COUNT }, (_, register) => hart.registerName(register));
    this.machine = { registers, record, issuesOps: window.holdsOps };
    this.stages = STAGES.filter((stage) => core.stages[stage] !== undefined);
    this.list = new WaitList(record);
    this.tracker = new ProducerTracker(hart, probes);
    this.explainer = new WaitExplainer(this.machine);
  }

  /**
   * Call it for every instruction as it retires. `number` is 0 for one that traps or is not measured. Culprits that have yet to
   * retire are added to the result later.
   */
  retired(record: InFlight, number: number): readonly TimelineWait[] {
    if (this.finished) return NONE;
    const { tracker, explainer, range } = this;
    const { route } = record.instruction;
    tracker.retired(record, ++this.index, route !== Route.Store, route !== Route.Load);
    if (number < range.first - REACH) return NONE;
    const waits = explainer.explain(this.passageOf(record, number, this.run.core.lastCycle));
    if (number <= range.last) this.lastWanted = this.index;
    else if (explainer.oldestUnsettled > this.lastWanted) this.finish();
    return waits;
  }

  /** The number of the producer of each source of the instruction that has just retired, or 0 if that was long ago. */
  get producers(): number[] {
    const { ofSources, sourceCount } = this.tracker;
    return ofSources.slice(0, sourceCount).map((index) => this.explainer.numberOf(index));
  }

  /** For an instruction that has not retired: the waits that its core has recorded by `cycle`, with no culprits. */
  soFar(record: InFlight, cycle: number): TimelineWait[] {
    return placeWaits(this.passageOf(record, 0, cycle), this.machine);
  }

  /** For the same: the number of the last retired instruction to write each source. */
  retiredWriters(record: InFlight): number[] {
    return sourcesOf(record).map((register) => this.explainer.numberOf(this.tracker.lastWriterOf(register)));
  }

  finish(): void {
    if (!this.finished) this.list.record?.stop();
    this.finished = true;
  }

  private passageOf(record: InFlight, number: number, cycle: number): Passage {
    const { list, tracker } = this;
    const { destination, route } = record.instruction;
    const cycles: Partial<Record<Stage, number>> = {};
    for (const stage of this.stages) if (record[`${stage}Cycle`] !== NEVER) cycles[stage] = record[`${stage}Cycle`];
    list.fill(record, cycle);
    const recorded = list.items
      .slice(0, list.length)
      .map(({ before, wait, cycles, from, subject, holders, holderCount }): RecordedWait => ({
        before: WAIT_STAGES[before],
        reason: WAITS[wait].name,
        cycles,
        from: from === NEVER ? undefined : from,
        subject,
        holders: holders.slice(0, holderCount),
      }));
    return {
      index: this.index,
      number,
      fetchId: record.id,
      cycles,
      sources: sourcesOf(record),
      producers: tracker.ofSources.slice(0, tracker.sourceCount),
      memoryProducer: tracker.ofMemory,
      destination,
      isBranch: route === Route.Control,
      recorded,
    };
  }
}

function sourcesOf({ instruction: { source1, source2, source3 } }: InFlight): number[] {
  return [source1, source2, source3].filter((register) => register !== 0);
}
