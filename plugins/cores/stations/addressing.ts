/** Which loads and stores form their address in a step of their own, and what that leaves for their access to do. */
import { type InFlight, Route, type StorePath } from '../../contracts/index.js';
import { type Entry, Step } from './entry.js';

export class Addressing {
  private readonly loadStep: Step;
  private readonly storeStep: Step;

  constructor(
    stage: 'merged' | 'separate' | 'splitStores',
    private readonly storePath: Pick<StorePath, 'needsUnit'>,
  ) {
    this.loadStep = stage === 'separate' ? Step.Address : Step.Access;
    this.storeStep = stage === 'merged' ? Step.Access : Step.Address;
  }

  firstStep({ route }: InFlight): Step {
    return route === Route.Load ? this.loadStep : this.storeStep;
  }

  /** Every step needs a unit, but for that of a store which only has to reach a buffer. */
  needsUnit({ step, record }: Entry): boolean {
    if (step !== Step.Access || record.route !== Route.Store) return true;
    return this.storePath.needsUnit(record, this.storeStep === Step.Address);
  }
}
