import type { Plugin } from '../../kernel/index.js';
import { pipeline } from './pipeline.js';

export const frontEndPlugins: Plugin[] = [pipeline];
