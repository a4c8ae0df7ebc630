import type { Plugin } from '../../kernel/index.js';
import { btb } from './btb.js';
import { chain } from './chain.js';
import { bimodal, counters, gselect, gshare, local, oneBit } from './counters.js';
import { indirect } from './indirect.js';
import { linkRegister } from './link-register.js';
import { oracle } from './oracle.js';
import { perceptron } from './perceptron.js';
import { random } from './random.js';
import { returnStack } from './return-stack.js';
import { staticPredictor } from './static.js';
import { tage } from './tage.js';
import { alpha21264, tournament } from './tournament.js';

export const predictorPlugins: Plugin[] = [
  staticPredictor,
  oneBit,
  bimodal,
  gshare,
  gselect,
  local,
  counters,
  tournament,
  alpha21264,
  perceptron,
  tage,
  btb,
  returnStack,
  linkRegister,
  indirect,
  chain,
  oracle,
  random,
];
