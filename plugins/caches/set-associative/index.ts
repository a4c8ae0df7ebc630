import { definePlugin } from '../../../kernel/index.js';
import { CACHE } from '../../contracts/memory-level.js';
import { SetAssociativeCache } from './cache.js';
import { needs, parameters } from './parameters.js';

export const setAssociative = definePlugin({
  kind: CACHE,
  name: 'setAssociative',
  summary: 'A write-back, write-allocate cache with miss registers',
  parameters,
  needs,
  create: (values, services, context) => new SetAssociativeCache(values, services, context),
});
