/** Policies for whether a load's dependants are woken before the cache has answered. */
import { definePlugin } from '../../kernel/index.js';
import { HIT_PREDICTION } from '../contracts/index.js';

export const assumeHit = definePlugin({
  kind: HIT_PREDICTION,
  name: 'assumeHit',
  summary: 'Always ahead of the data; dependants that issue behind a miss are cancelled',
  create: () => ({ expectsHit: () => true }),
});

export const awaitData = definePlugin({
  kind: HIT_PREDICTION,
  name: 'awaitData',
  summary: 'Only once the data has come, which makes every load a cycle longer',
  create: () => ({ expectsHit: () => false }),
});
