import type { Plugin } from '../../kernel/index.js';
import { functional } from './functional.js';
import { inOrder } from './in-order/in-order.js';
import { stations } from './stations/station-core.js';

export const corePlugins: Plugin[] = [functional, inOrder, stations];
