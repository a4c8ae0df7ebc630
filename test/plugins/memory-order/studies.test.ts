import { expect, it } from 'vitest';
import { loadScenario } from '../../../lab/input/scenario.js';
import { run, workspace } from '../../support/machines.js';
import { checkAgainstReference, referenceFor } from '../../support/random-pairs.js';

/** Runs a bundled scenario on each of its machines, with the checker. Returns the results by machine. */
function study(name, options = {}) {
  const scenario = loadScenario(name, workspace);
  const results = scenario.machines.map(({ machine }) => run(scenario, machine, options));
  return Object.fromEntries(results.map((result) => [result.machine.name, result]));
}

const count = ({ stats }, ...names) => names.reduce((total, name) => total + stats[`memoryOrder.${name}`], 0);

it('memory-models: each ability shows in the counts, and pipelining, speculation and the ideal unit save cycles', () => {
  // The text is written, and its compression is well under way.
  const results = study('memory-models', { maxInstructions: 40_000 });
  const { model0, model1, model2, model3, model4, modelIdeal } = results;
  const having = (name) => Object.keys(results).filter((model) => count(results[model], name) > 0);
  expect(having('reordered')).toEqual(['model2', 'model3', 'model4', 'modelIdeal']);
  expect(having('speculative')).toEqual(['model3', 'model4', 'modelIdeal']);
  expect(count(model4, 'forwarded')).toBe(0);

  // Model 0 spends three cycles on every access.
  expect(model0.cycles).toBeGreaterThan(3 * count(model0, 'loads', 'stores'));
  expect(model1.cycles).toBeLessThan(model0.cycles);
  // Model 2 can save only the 10 cycles of each miss.
  const misses = model1.stats['l1d.readMisses'] + model1.stats['l1d.writeMisses'];
  expect(Math.abs(model1.cycles - model2.cycles)).toBeLessThanOrEqual(10 * misses);
  expect(model3.cycles).toBeLessThan(model2.cycles);
  expect(modelIdeal.cycles).toBeLessThan(Math.min(model3.cycles, model4.cycles));
}, 60_000);

it('on the Model 91, which has no cache, a model is slower than the one before only by its conflicts in banks', () => {
  const results = (set) =>
    ['model2', 'model4', 'modelIdeal'].map((memoryOrder) =>
      run(
        loadScenario('bubble-sort', workspace),
        { extends: 'ibm360-91', memoryOrder },
        { set, skip: 5000, maxInstructions: 8000 },
      ),
    );
  const [model2, ...later] = results([]);
  // They forward fewer loads, and each of those goes to the bank that the store has just made busy.
  for (const result of later) expect(count(result, 'forwarded')).toBeLessThan(count(model2, 'forwarded'));
  const [free2, ...freeLater] = results(['memory.bankBusyCycles=0']);
  for (const { cycles } of freeLater) expect(cycles).toBeLessThanOrEqual(free2.cycles);
});

it("memory-models: its core gives the reference's results under every model", () => {
  const reference = referenceFor(101);
  for (const { machine } of loadScenario('memory-models', workspace).machines)
    checkAgainstReference(reference, machine);
});

it('rename-table: the table filters both reads and writes, but not the first touch of a line', () => {
  const { forward, renameTable } = study('rename-table');
  expect([forward.exit.code, renameTable.exit.code]).toEqual([0, 0]);
  // With no wrong path, the queue sends every store to the cache, and every load that it does not forward.
  expect(count(forward, 'cacheWrites')).toBe(count(forward, 'stores'));
  expect(count(forward, 'cacheReads', 'forwarded')).toBe(count(forward, 'loads'));
  // No access crosses a granule, so a store either starts a dirty entry, written once, or joins one.
  expect(count(renameTable, 'cacheReads', 'forwarded')).toBe(count(renameTable, 'loads'));
  expect(count(renameTable, 'cacheWrites', 'coalesced')).toBe(count(renameTable, 'stores'));
  for (const name of ['cacheReads', 'cacheWrites']) expect(count(renameTable, name)).toBeLessThan(count(forward, name));
  const linesTouched = ({ stats }) => stats['l2.readMisses'] + stats['l2.writeMisses'];
  expect(linesTouched(renameTable)).toBe(linesTouched(forward));
}, 60_000);
