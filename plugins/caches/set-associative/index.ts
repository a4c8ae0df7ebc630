import { definePlugin } from '../../../kernel/index.js';
import { CACHE } from '../../contracts/index.js';
import { SetAssociativeCache } from './cache.js';
import { needs, parameters } from './parameters.js';

export const setAssociative = definePlugin({
  kind: CACHE,
  name: 'setAssociative',
  summary: 'A cache with miss registers and a write buffer, and optionally a victim cache and a prefetcher',
  parameters,
  needs,
  create: (values, services, context) => new SetAssociativeCache(values, services, context),
});
