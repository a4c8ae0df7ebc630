import type { Plugin } from '../../kernel/index.js';
import { btb } from './btb.js';
import { bimodal, counters, gselect, gshare, local, oneBit } from './counters.js';
import { linkRegister } from './link-register.js';
import { oracle } from './oracle.js';
import { returnStack } from './return-stack.js';
import { staticPredictor } from './static.js';

export const predictorPlugins: Plugin[] = [
  staticPredictor,
  oneBit,
  bimodal,
  gshare,
  gselect,
  local,
  counters,
  btb,
  returnStack,
  linkRegister,
  oracle,
];
