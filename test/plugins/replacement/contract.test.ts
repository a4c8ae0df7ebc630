import { builtInPlugins } from '../../../lab/built-in-plugins.js';
import { REPLACEMENT } from '../../../plugins/contracts/replacement.js';
import { describeReplacementContract } from '../../support/replacement-contract.js';

const registry = builtInPlugins();
for (const { kind, name } of registry.all()) if (kind === REPLACEMENT) describeReplacementContract(registry, name);
