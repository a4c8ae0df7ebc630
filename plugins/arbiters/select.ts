/** Policies for which ready instruction starts first. */
import { definePlugin } from '../../kernel/index.js';
import { SELECTION } from '../contracts/arbiters.js';

export const oldestReady = definePlugin({
  kind: SELECTION,
  name: 'oldest',
  summary: 'The oldest ready instruction',
  create: () => ({ priority: () => 0 }),
});
