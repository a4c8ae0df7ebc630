import { builtInPlugins } from '../../../lab/machine/built-in-plugins.js';
import { REPLACEMENT } from '../../../plugins/contracts/index.js';
import { describeContract } from '../../support/contracts.js';

const registry = builtInPlugins();
for (const { kind, name } of registry.all()) if (kind === REPLACEMENT) describeContract(kind, name);
