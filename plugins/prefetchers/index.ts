import type { Plugin } from '../../kernel/index.js';
import { nextLine } from './next-line.js';
import { stride } from './stride.js';

export const prefetcherPlugins: Plugin[] = [nextLine, stride];
