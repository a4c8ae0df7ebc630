import type { Plugin } from '../../kernel/index.js';
import { recoverAtCommit, recoverAtExecute, recoverByDraining } from './branch-recovery.js';
import { commitAtWrite, commitFromBuffer } from './commit-policies.js';
import { busPerPool, sharedBuses } from './result-buses.js';
import { storeAfterCommit, storeAtCommit, storeAtExecute, storeBuffered } from './store-paths.js';

export const stationPolicyPlugins: Plugin[] = [
  storeAtExecute,
  storeBuffered,
  storeAtCommit,
  storeAfterCommit,
  sharedBuses,
  busPerPool,
  recoverAtExecute,
  recoverByDraining,
  recoverAtCommit,
  commitFromBuffer,
  commitAtWrite,
];
