/** The contract suites of whole machines, and proof that each suite can fail. */
import { expect, it } from 'vitest';
import { contractChecks } from '../../../lab/testing/index.js';
import { CORE, HART, OBSERVER, PENDING, PROBES } from '../../../plugins/contracts/index.js';
import { describeContract } from '../../support/contracts.js';
import { workspace } from '../../support/machines.js';

// The other cores meet the same demands on random machines, in test/plugins/cores.
describeContract(CORE, 'functional');
describeContract(OBSERVER, 'checker', { machine: { extends: 'functional' } });

/** A built-in plugin whose instances are changed by `damage`. */
function damaged(kind, name, damage) {
  const sound = workspace.registry.find(kind, name);
  return { ...sound, name: 'damaged', create: (...given) => damage(sound.create(...given)) };
}
const replacing = (members) => (made) => Object.assign(made, members);

const meddler = {
  kind: OBSERVER,
  name: 'meddler',
  summary: '',
  needs: { probes: PROBES, hart: HART },
  create: (_, { probes, hart }) => ({ stop: probes.on('retire', () => hart.values.words[2 * 27]++) }),
};

it.each([
  ['forgets a wrong path', damaged('predictor', 'gshare', replacing({ undo() {} })), /disturbed run.guesses/],
  [
    'never names a pinned way (8-way)',
    damaged('replacement', 'lru', (make) => (sets, ways) => replacing({ victim: () => 0 })(make(sets, ways))),
    /was pinned/,
  ],
  ['gets ahead', damaged('prefetcher', 'nextLine', replacing({ observe() {} })), /has not asked/],
  ['answers every', damaged('cache', 'setAssociative', replacing({ access: () => PENDING })), /never ended/],
  ['answers every', damaged('memory', 'fixed', replacing({ access: () => 0.5 })), /ended in cycle \d+\.5/],
  [
    'computes what',
    damaged('core', 'functional', replacing({ cycleCauses: () => ({ useful: 1 }) })),
    /randomProgram\(0\): the sum of the cycle causes/,
  ],
  ['changes no result', meddler, /registers.x27/],
])('"%s" catches a plugin that does not', (start, plugin, complaint) => {
  expect(contractChecks(plugin).find(({ name }) => name.startsWith(start)).run).toThrow(complaint);
});

it('checks a kind that has no suite of its own inside a machine', () => {
  const mute = damaged('frontEnd', 'pipeline', () => null);
  expect(() => contractChecks(mute)).toThrow('Give "machine"');
  expect(contractChecks(mute, { machine: { fetch: 'damaged' } })[0].run).toThrow('must return the frontEnd');
});
