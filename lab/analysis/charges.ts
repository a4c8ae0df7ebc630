/** The cycles that a run charges as each instruction retires, on any core. */
import { type Charges, type InFlight, NEVER } from '../../plugins/contracts/index.js';
import { CycleAccounting } from '../../plugins/parts/cycle-accounting.js';
import type { Simulation } from '../run/simulation.js';

/**
 * What it returns is up to date for every listener to `retire` that is added afterwards. A core that keeps no `CycleAccounting`,
 * such as the untimed one or one that was written for release 1, gets one here.
 */
export function watchCharges(
  { core, probes }: Pick<Simulation, 'core' | 'probes'>,
  listener?: Parameters<CycleAccounting['watch']>[0],
): Charges {
  if (core.watchCharges !== undefined) return core.watchCharges(listener);
  const accounting = new CycleAccounting({ lastCycle: core.firstCycle - 1 });
  probes.on('retire', (record) => accounting.retired(record, entryCycleOf(record)));
  return accounting.watch(listener);
}

/** On an untimed machine an instruction enters as it commits. */
export function entryCycleOf({ allocateCycle, commitCycle }: InFlight): number {
  return allocateCycle === NEVER ? commitCycle : allocateCycle;
}
