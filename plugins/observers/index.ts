import type { Plugin } from '../../kernel/index.js';
import { checker } from './checker.js';
import { occupancy } from './occupancy.js';

export const observerPlugins: Plugin[] = [checker, occupancy];
