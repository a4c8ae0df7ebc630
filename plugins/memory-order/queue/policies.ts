/** The load/store queue under the names of its classic policies. They differ only in their defaults. */
import { definePlugin, type Plugin } from '../../../kernel/index.js';
import { MEMORY_ORDER } from '../../contracts/index.js';
import { LoadStoreQueue, needs } from './load-store-queue.js';
import { type Policy, queueParameters } from './parameters.js';

function policy(name: string, summary: string, defaults: Policy): Plugin {
  return definePlugin({
    kind: MEMORY_ORDER,
    name,
    summary,
    parameters: queueParameters(defaults),
    needs,
    create: (options, services, { statistics }) => new LoadStoreQueue(options, services, statistics),
  });
}

export const queuePolicies: Plugin[] = [
  policy('serial', 'One access at a time in program order; a load waits until all older stores are written', {
    issue: 'inOrder',
    miss: 'block',
    passStores: false,
    onMatch: 'waitStore',
  }),
  policy('bypass', 'Loads pass the stores that are known not to overlap them', { onMatch: 'waitStore' }),
  policy('forward', 'Loads pass those stores, and take their data from the ones that overlap', {}),
  policy('speculative', 'Loads also pass stores with no address yet, and are replayed when that was wrong', {
    unknownStore: 'blind',
  }),
  policy('storeSets', 'Speculative, but a load waits for the stores that it has conflicted with before', {
    unknownStore: 'storeSets',
  }),
  policy('oracle', 'A load waits only for the stores that truly overlap it', { unknownStore: 'oracle' }),
];
