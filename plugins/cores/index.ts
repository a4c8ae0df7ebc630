import type { Plugin } from '../../kernel/index.js';
import { model91 } from './decoupled/model91/model91.js';
import { rs6000 } from './decoupled/rs6000/rs6000.js';
import { dispatchStack } from './dispatch-stack/dispatch-stack.js';
import { functional } from './functional/functional.js';
import { hsp } from './hsp/hsp.js';
import { inOrder } from './in-order/in-order.js';
import { scoreboard } from './scoreboard/scoreboard.js';
import { stations } from './stations/stations.js';
import { vliw } from './vliw/vliw.js';

export const corePlugins: Plugin[] = [
  functional,
  inOrder,
  scoreboard,
  stations,
  dispatchStack,
  hsp,
  vliw,
  model91,
  rs6000,
];
