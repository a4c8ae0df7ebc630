import type { Plugin } from '../../kernel/index.js';
import { basicBlocks } from './basic-blocks.js';
import { checker } from './checker.js';
import { occupancy } from './occupancy.js';
import { utilisation } from './utilisation.js';

export const observerPlugins: Plugin[] = [checker, occupancy, utilisation, basicBlocks];
