import { expect, it } from 'vitest';
import { Registry } from '../../../kernel/index.js';
import { CORES } from '../../../lab/testing/memory-order.js';
import { RandomCore } from '../../../lab/testing/random-core.js';
import { MEMORY_ORDER } from '../../../plugins/contracts/index.js';
import { describeContract } from '../../support/contracts.js';
import { workspace } from '../../support/machines.js';
import { memoryOrderNames } from './harness.js';

const VARIANTS = [
  { use: 'forward', partialOverlap: 'merge', loadEntries: 2, storeEntries: 2 },
  { use: 'speculative', partialOverlap: 'merge' },
  { use: 'storeSets', aliasBits: 4, speculativeLoads: false, miss: 'block' },
  { use: 'model4', entries: 3 },
  { use: 'renameTable', entries: 2, ways: 1 },
  { use: 'renameTable', entries: 4, ways: 2, issueSlots: 12 },
];

for (const selection of [...memoryOrderNames(), ...VARIANTS]) describeContract(MEMORY_ORDER, selection);

it.each([
  ['hides a replay', 'speculative', (client) => ({ ...client, replay() {} }), /youngest older store/],
  ['never wakes', 'forward', (client) => ({ ...client, wake() {} }), /can always proceed/],
  ['ignores a held unit', 'model4', (client) => ({ ...client, accessHoldsUnit: false }), /can always proceed/],
])('the suite catches a unit that %s', (_, name, distort, complaint) => {
  const sound = workspace.registry.find('memoryOrder', name);
  const create = (...given) => {
    const unit = sound.create(...given);
    const attach = unit.attach.bind(unit);
    return Object.assign(unit, { attach: (client) => attach(distort(client)) });
  };
  const registry = new Registry([...workspace.registry.all(), { ...sound, name: 'broken', create }]);
  const traits = CORES.find(({ canReplay, accessHoldsUnit }) => canReplay && accessHoldsUnit);
  expect(() => new RandomCore({ registry, selection: 'broken' }, 1, traits).run(1000)).toThrow(complaint);
});
