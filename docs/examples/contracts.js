// Usage: node contracts.js
import { test } from 'node:test';
import { CORE } from 'tagbus/contracts';
import { contractChecks } from 'tagbus/testing';
import footprint from './footprint.js';
import lastOutcome from './last-outcome.js';
import multiCycle from './multi-cycle.js';
import secondChance from './second-chance.js';
import simplePipeline from './simple-pipeline.js';

for (const plugin of [lastOutcome, secondChance, footprint, multiCycle, simplePipeline]) {
  const options = plugin.kind === CORE ? { machine: { extends: 'inorder' } } : {};
  for (const { name, run } of contractChecks(plugin, options)) test(`${plugin.name} ${name}`, run);
}
