/** The built package gives the same results with the compiler on and off. `npm run soak -- --jit` tries many more machines. */
import { expect, test } from 'vitest';
import { builtInPlugins } from '../../lab/machine/built-in-plugins.js';
import { PRESETS } from '../../plugins/machines/index.js';
import { run, show } from '../support/built-library.js';
import { chainOf, checkCompiledPairs, demandSameCompiled, demandSameTrace } from '../support/compiled-pairs.js';
import { randomMachine } from '../support/random-machines.js';

/** For the plugins that no preset or random machine has. */
const RARE_MACHINES = [
  { extends: 'tomasulo', core: { storePath: 'execute', resultBuses: 'perPool' } },
  { extends: 'tomasulo', core: { storePath: 'buffered' } },
  { extends: 'ooo', core: { storePath: 'atCommit', branchRecovery: 'drain' } },
  { extends: 'ooo', core: { storePath: 'afterCommit', branchRecovery: 'commit' } },
  { extends: 'inorder', isa: 'riscv', observers: { checker: {}, utilisation: {}, basicBlocks: {} } },
];

function pluginsIn(config) {
  if (typeof config !== 'object' || config === null) return [];
  return Object.entries(config).flatMap(([key, value]) => (key === 'use' ? [value] : pluginsIn(value)));
}

test.each(PRESETS.map(({ name }) => name))('%s compiles, and gives the same result', (machine) => {
  expect(demandSameCompiled(run, 'livermore-01', { machine, maxInstructions: 20_000 }).instructions).toBe(20_000);
});

const ONE_OF_EACH_CORE = new Map(PRESETS.map(({ name }) => [show(name).config.core.use, name]));

test.each([...ONE_OF_EACH_CORE.values()])('%s compiles with a trace, and writes the same one', (machine) => {
  expect(demandSameTrace(run, 'quicksort', { machine, maxInstructions: 20_000 }).instructions).toBe(20_000);
});

test.each([1, 2, 3, 4, 5, 6])('random programs on random machine %i', (seed) => checkCompiledPairs(run, seed));

test('every built-in plugin compiles', () => {
  const { source, xlen } = chainOf(1, 2);
  const left = new Set(
    builtInPlugins()
      .all()
      .map(({ name }) => name),
  );
  for (const { name } of PRESETS) for (const plugin of pluginsIn(show(name).config)) left.delete(plugin);
  const machines = [...RARE_MACHINES, ...Array.from({ length: 200 }, (_, seed) => randomMachine(seed))];
  const candidates = machines.map((machine) => ({ machine, plugins: [...new Set(pluginsIn(show(machine).config))] }));
  const gainOf = ({ plugins }) => plugins.filter((name) => left.has(name)).length;
  const best = () => candidates.reduce((one, other) => (gainOf(other) > gainOf(one) ? other : one));
  for (let next = best(); gainOf(next) > 0; next = best()) {
    demandSameCompiled(run, { source }, { machine: next.machine, xlen });
    for (const name of next.plugins) left.delete(name);
  }
  expect([...left], 'Add these to the random machines, or to RARE_MACHINES.').toEqual([]);
});
