/** Select: walks the ready list in order of priority, and lets each instruction whose cycle has come try to start. */
import { Wait } from '../../contracts/index.js';
import type { CycleLoop } from '../../parts/index.js';
import { type Entry, State } from './entry.js';
import type { StationExplainer } from './explainer.js';
import type { FinishedList } from './finished-list.js';
import type { ReadyList } from './ready-list.js';
import type { UnitSelector } from './unit-selector.js';

/** Starts an entry's next step. Policies wrap one starter in another. */
export interface Starter {
  /** Returns the obstacle, if there is one. An entry that it sets `Waiting` leaves the list until it is woken. */
  tryStart(entry: Entry, cycle: number): Wait;
}

/** Brings the ready list up to date, just before it is walked. */
export interface Preparer {
  prepare(cycle: number): void;
}

export interface ExecuteNeeds {
  readonly loop: Pick<CycleLoop, 'runIn'>;
  readonly ready: ReadyList;
  readonly finished: Pick<FinishedList, 'isOpen'>;
  readonly selector: Pick<UnitSelector, 'beginCycle'>;
  readonly starter: Starter;
  readonly preparers: readonly Preparer[];
  readonly explainer?: Pick<StationExplainer, 'log' | 'refusedToStart'>;
}

/** @onePerMachine */
export class ExecuteStage {
  constructor(private readonly needs: ExecuteNeeds) {}

  run(cycle: number): void {
    const { loop, ready, finished, selector, starter, preparers, explainer } = this.needs;
    const { items } = ready;
    let kept = 0;
    selector.beginCycle();
    for (let index = 0; index < preparers.length; index++) preparers[index].prepare(cycle);
    finished.isOpen = true;
    while (ready.walked < ready.length) {
      const entry = items[ready.walked++];
      if (entry.readyCycle > cycle) {
        loop.runIn(entry.readyCycle);
      } else {
        const wait = starter.tryStart(entry, cycle);
        if (wait === Wait.None) continue;
        if (wait !== Wait.Operand) entry.record.startWait = wait;
        if (explainer?.log.active) explainer.refusedToStart(entry, wait, cycle);
        if (entry.state === State.Waiting) continue;
      }
      items[kept++] = entry;
    }
    finished.isOpen = false;
    ready.length = kept;
    ready.walked = 0;
  }
}
