import type { KindOptions } from '../../kernel/index.js';

/** For a kind whose plugins are parameters of others, and which so has no section of its own. */
export const NESTED: KindOptions = { sections: [] };
