/** The ways to the cache that textbooks and chips give a store. */
import { definePlugin } from '../../kernel/index.js';
import { STORE_PATH, type StorePath } from '../contracts/index.js';

export const storeAtExecute = definePlugin({
  kind: STORE_PATH,
  name: 'execute',
  summary: 'A store writes the cache as it executes, as in a machine that does not speculate',
  create: () => ({
    needsReorderBuffer: false,
    writesEarly: true,
    mayDrain: false,
    needsUnit: () => true,
    drains: () => false,
  }),
});

const throughStoreQueue: StorePath = {
  needsReorderBuffer: false,
  writesEarly: false,
  mayDrain: false,
  // All that it needs a unit for is its address.
  needsUnit: (_, hasAddressStep) => !hasAddressStep,
  drains: () => false,
};

export const storeBuffered = definePlugin({
  kind: STORE_PATH,
  name: 'buffered',
  summary: 'A store leaves its station for the store queue, which writes it once all before it have finished',
  create: () => ({ ...throughStoreQueue }),
});

export const storeAtCommit = definePlugin({
  kind: STORE_PATH,
  name: 'atCommit',
  summary: 'A store executes into a buffer, which writes the cache as the store commits',
  create: () => ({ ...throughStoreQueue, needsReorderBuffer: true }),
});

export const storeAfterCommit = definePlugin({
  kind: STORE_PATH,
  name: 'afterCommit',
  summary: 'A store waits in its station until it has committed, and then passes through the memory unit',
  create: () => ({
    needsReorderBuffer: true,
    writesEarly: false,
    mayDrain: true,
    needsUnit: () => false,
    drains: () => true,
  }),
});
