import type { Plugin } from '../../kernel/index.js';
import { alwaysWait, blind, dependenceOracle } from './dependence-predictors.js';
import { queuePolicies } from './queue/policies.js';
import { storeSetPredictor } from './store-sets.js';

export const memoryOrderPlugins: Plugin[] = [...queuePolicies, alwaysWait, blind, storeSetPredictor, dependenceOracle];
