/** What every core relies on in a memory unit. */
import { type Check, demand, type Subject } from './check.js';
import { RandomCore, type Traits } from './random-core.js';

const ACCESSES = 250;

/** Every mix of the traits in which cores differ. */
export const CORES: readonly Traits[] = Array.from({ length: 16 }, (_, bits) => ({
  canReplay: (bits & 1) !== 0,
  writesEarly: (bits & 2) !== 0,
  accessHoldsUnit: (bits & 4) !== 0,
  impatient: (bits & 8) !== 0,
}));

export function memoryOrderChecks(subject: Subject): Check[] {
  return [true, false].map((canReplay) => ({
    name: `holds through random accesses, squashes and drains when canReplay is ${canReplay}`,
    run() {
      for (const [seed, traits] of CORES.entries()) {
        if (traits.canReplay !== canReplay) continue;
        const { loads, stores, squashes, drains } = new RandomCore(subject, seed, traits).run(ACCESSES);
        demand(Math.min(loads, stores, squashes, drains) > 0, 'The run lacked a load, store, squash or drain.');
      }
    },
  }));
}
