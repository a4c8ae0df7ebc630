/** Policies for which finished instruction gets a result bus. */
import { definePlugin } from '../../kernel/index.js';
import { BUS_ARBITRATION } from '../contracts/arbiters.js';

export const oldestFinished = definePlugin({
  kind: BUS_ARBITRATION,
  name: 'oldest',
  summary: 'The oldest instruction',
  create: () => ({ priority: () => 0 }),
});
