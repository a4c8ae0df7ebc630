import { expect, it } from 'vitest';
import { loadScenario } from '../../../lab/input/scenario.js';
import { run, workspace } from '../../support/machines.js';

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
