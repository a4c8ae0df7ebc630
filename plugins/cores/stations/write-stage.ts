/**
 * Write result. An instruction that has finished executing waits here for a bus, and then broadcasts its result. A
 * pipelined unit keeps flowing behind a result that waits.
 */
import { type BusArbitration, type ResultBuses, type ResultOrder, Wait } from '../../contracts/index.js';
import type { CycleLoop } from '../../parts/index.js';
import type { AccessPath } from './access-path.js';
import type { EntryList } from './entry-list.js';
import { type Entry, State, Step } from './entry.js';
import type { StationExplainer } from './explainer.js';
import type { ResultWriter } from './result-writer.js';
import type { Speculation } from './speculation.js';

export interface WriteNeeds {
  readonly loop: Pick<CycleLoop, 'runIn'>;
  readonly finished: EntryList;
  readonly buses: Pick<ResultBuses, 'open' | 'carries' | 'take'>;
  readonly arbitration: BusArbitration;
  readonly writer: Pick<ResultWriter, 'write'>;
  readonly accesses: Pick<AccessPath, 'addressFormed'>;
  readonly speculation: Pick<Speculation, 'resolve'>;
  readonly explainer?: Pick<StationExplainer, 'log' | 'tookBus' | 'refusedToWrite'>;
  /** For a register state that cannot take results in any order. */
  readonly order?: Pick<ResultOrder, 'mayWrite'>;
  /** Whether the order of writes matters even when there are buses for all. */
  readonly alwaysArbitrates: boolean;
}

/** @onePerMachine */
export class WriteStage {
  constructor(private readonly needs: WriteNeeds) {}

  run(cycle: number): void {
    const { loop, finished, buses, alwaysArbitrates, explainer } = this.needs;
    const { items, length } = finished;
    if (length === 0) return;
    const contended = length > buses.open(cycle);
    if (contended || alwaysArbitrates) this.arbitrate();
    let kept = 0;
    for (let index = 0; index < length; index++) {
      const entry = items[index];
      if (entry.state === State.Executing && !this.endStep(entry, cycle)) continue;
      const wait = this.tryWrite(entry, contended, cycle);
      if (wait === Wait.None) continue;
      entry.record.writeWait = wait;
      entry.record.writeDelay++;
      items[kept++] = entry;
    }
    finished.length = kept;
    if (explainer?.log.active && kept > 0) explainer.refusedToWrite(finished, cycle);
    loop.runIn(cycle + 1);
  }

  /** Deals with the end of a step. Returns whether the instruction now has a result to write. */
  private endStep(entry: Entry, cycle: number): boolean {
    if (entry.step === Step.Address) {
      this.needs.accesses.addressFormed(entry, cycle);
      return false;
    }
    entry.state = State.Finished;
    if (entry.unresolved) this.needs.speculation.resolve(entry, cycle);
    return true;
  }

  private tryWrite(entry: Entry, contended: boolean, cycle: number): Wait {
    const { buses, arbitration, writer, order, explainer } = this.needs;
    const { record } = entry;
    if (order?.mayWrite(record, cycle) === false) {
      // Its turn may never come, and an older store may need the unit before the squash.
      entry.releaseUnit(cycle + 1);
      return Wait.Issue;
    }
    const usesBus = buses.carries(record);
    if (usesBus) {
      if (!buses.take(record, entry.pool?.index ?? -1, cycle)) return Wait.Bus;
      arbitration.granted?.(record);
      if (explainer?.log.active && contended) explainer.tookBus(record, cycle);
    }
    writer.write(entry, cycle, usesBus);
    return Wait.None;
  }

  private arbitrate(): void {
    const { finished, arbitration } = this.needs;
    for (let index = 0; index < finished.length; index++)
      finished.items[index].priority = arbitration.priority(finished.items[index].record);
    finished.sort();
  }
}
