import type { Plugin } from '../../kernel/index.js';
import { fifo } from './fifo.js';
import { lfu } from './lfu.js';
import { lru } from './lru.js';
import { mru } from './mru.js';
import { plru } from './plru.js';
import { random } from './random.js';

export const replacementPlugins: Plugin[] = [lru, fifo, plru, lfu, mru, random];
