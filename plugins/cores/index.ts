import type { Plugin } from '../../kernel/index.js';
import { dispatchStack } from './dispatch-stack/dispatch-stack.js';
import { functional } from './functional.js';
import { hsp } from './hsp/hsp.js';
import { inOrder } from './in-order/in-order.js';
import { scoreboard } from './scoreboard/scoreboard.js';
import { stations } from './stations/station-core.js';
import { vliw } from './vliw/vliw.js';

export const corePlugins: Plugin[] = [functional, inOrder, scoreboard, stations, dispatchStack, hsp, vliw];
