import type { Plugin } from '../../kernel/index.js';
import { checker } from './checker.js';

export const observerPlugins: Plugin[] = [checker];
