import type { Plugin } from '../../kernel/index.js';
import { alwaysWait, blind, dependenceOracle } from './dependence-predictors.js';
import { queuePolicies } from './queue/policies.js';
import { renameTable } from './rename-table/index.js';
import { stagedModels } from './staged/models.js';
import { storeSetPredictor } from './store-sets.js';

export const memoryOrderPlugins: Plugin[] = [
  ...queuePolicies,
  ...stagedModels,
  renameTable,
  alwaysWait,
  blind,
  storeSetPredictor,
  dependenceOracle,
];
