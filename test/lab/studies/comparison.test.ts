import { expect, test } from 'vitest';
import { parseSetting } from '../../../lab/machine/resolve.js';
import { planComparison } from '../../../lab/studies/comparison.js';
import { scenarioOf, workspace } from '../../support/machines.js';
import { figuresOf } from '../../../lab/analysis/figures.js';
import { machineOf } from '../harness.js';

const plan = (machines, ...settings) =>
  planComparison(
    machines.map((machine) => ({ machine })),
    settings.map(parseSetting),
    scenarioOf('nop'),
    workspace,
  );

test('a setting is left out where it cannot be used, with a note', () => {
  const { machines, notes } = plan(['inorder', 'ooo'], 'core.reorderBufferEntries=8', 'memory.latencyCycles=9');
  expect(machines[0]).toEqual(machineOf('inorder', ['memory.latencyCycles=9']));
  expect(machines[1].config).toMatchObject({ core: { reorderBufferEntries: 8 }, memory: { latencyCycles: 9 } });
  expect(notes).toEqual(['core.reorderBufferEntries=8 does not apply to inorder, and is left out there.']);
});

test('settings that need each other survive an unusable one beside them', () => {
  const cache = ['caches.l1d.sizeBytes=64', 'caches.l1d.ways=1'];
  const { machines, notes } = plan(['inorder', 'ooo'], ...cache, 'core.forwarding=false');
  expect(machines[1]).toEqual(machineOf('ooo', cache));
  expect(notes).toHaveLength(1);
});

test.each([
  ['core.forwarding=3', 'must be true or false'],
  ['core.forwardng=true', 'Did you mean forwarding?'],
  ['caches.l1d.sizeBytes=64', 'cannot hold 4 ways'],
])('%s suits no machine, so it fails with the most telling reason', (setting, message) => {
  expect(() => plan(['ooo', 'inorder', 'functional'], setting)).toThrow(message);
});

test('machines get distinct names', () => {
  const { machines } = plan(['functional', 'functional', { name: 'functional-2', core: 'functional' }]);
  expect(machines.map(({ name }) => name)).toEqual(['functional', 'functional-3', 'functional-2']);
});

test('the figures are the speed-up over the baseline, and read and write misses together', () => {
  const run = {
    ipc: 1.5,
    machine: { config: { caches: { l1d: {} } } },
    stats: { 'l1d.readMisses': 2, 'l1d.writeMisses': 3 },
  };
  expect(figuresOf(run, { ipc: 0.5 })).toEqual({ speedUp: 3, mispredictions: undefined, misses: { l1d: 5 } });
});
