import { Random } from '../../kernel/index.js';
import { randomMachine } from './random-machines.js';
import { checkAgainstReference } from './random-pairs.js';
import { preciseSchemes } from './random-parts/engines.js';

/** The first random machine from `seed` on that has a reorder buffer, with a precise scheme and stores that wait for it. */
export function randomPreciseMachine(seed) {
  const random = new Random(seed);
  const pick = (...choices) => choices[random.below(choices.length)];
  let machine;
  do machine = randomMachine(random.below(1 << 30));
  while (machine.core.use !== 'stations' || !machine.core.commitWidth);
  const rename = pick(...preciseSchemes({ pick, flag: () => pick(true, false) }));
  const storeWrite = machine.core.addressStage === 'splitStores' ? 'atCommit' : pick('atCommit', 'afterCommit');
  return { ...machine, core: { ...machine.core, rename, storeWrite } };
}

/** Runs with traps at random places, and throws unless the program ends as it should. Returns the traps. */
export function runWithRandomTraps(reference, machine, seed) {
  const random = new Random(seed);
  const { instructions } = reference.expected;
  const some = (limit) => Array.from({ length: 12 }, () => 1 + random.below(limit));
  const faultAt = some(instructions);
  const options = { faultAt, interruptAt: some(2 * instructions), drain: random.below(4) === 0 };
  const { traps } = checkAgainstReference(reference, machine, options);
  const faulted = traps.filter(({ cause }) => cause === 'fault').map(({ instruction }) => instruction);
  const wanted = [...new Set(faultAt)].sort((a, b) => a - b);
  if (String(faulted) !== String(wanted))
    throw new Error(`Faults were asked for at ${wanted}, and came at ${faulted}.`);
  return traps;
}
