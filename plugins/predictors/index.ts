import type { Plugin } from '../../kernel/index.js';
import { btb } from './btb.js';
import { bimodal, gshare } from './counters.js';
import { oracle } from './oracle.js';
import { returnStack } from './return-stack.js';
import { staticPredictor } from './static.js';

export const predictorPlugins: Plugin[] = [staticPredictor, bimodal, gshare, btb, returnStack, oracle];
