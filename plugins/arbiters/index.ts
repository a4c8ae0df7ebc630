import type { Plugin } from '../../kernel/index.js';
import { oldestFinished } from './bus-arbitration.js';
import { oldestReady } from './select.js';

export const arbiterPlugins: Plugin[] = [oldestReady, oldestFinished];
