import type { Plugin } from '../../kernel/index.js';
import { lru } from './lru.js';

export const replacementPlugins: Plugin[] = [lru];
