import type { Plugin } from '../../kernel/index.js';
import { fixed } from './fixed.js';
import { periodic } from './periodic.js';
import { scripted } from './scripted.js';
import { setAssociative } from './set-associative/index.js';

/** Caches and main memories. */
export const cachePlugins: Plugin[] = [setAssociative, fixed, scripted, periodic];
