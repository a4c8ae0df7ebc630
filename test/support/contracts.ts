import { describe, it } from 'vitest';
import { contractChecks } from '../../lab/testing/index.js';
import { workspace } from './machines.js';

/** Runs a built-in plugin through the suite that `tagbus/testing` gives to outside ones. */
export function describeContract(kind, selection, options = {}) {
  const { use, ...parameters } = typeof selection === 'string' ? { use: selection } : selection;
  const checks = contractChecks(workspace.registry.find(kind.name, use), { parameters, ...options });
  describe(`${kind.name} ${JSON.stringify(selection)}`, () => {
    for (const { name, run } of checks) it(name, run);
  });
}
