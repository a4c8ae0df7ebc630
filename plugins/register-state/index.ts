import type { Plugin } from '../../kernel/index.js';
import { checkpoints } from './checkpoints.js';
import { futureFile } from './future-file.js';
import { historyBuffer } from './history-buffer.js';
import { inOrderCompletion } from './in-order-completion.js';
import { lateAllocation } from './late-allocation.js';
import { physicalFile } from './physical-file.js';
import { renameBuffers } from './rename-buffers.js';
import { reorderBuffer, rob } from './reorder-buffer.js';
import { none, station } from './station.js';

export const registerStatePlugins: Plugin[] = [
  station,
  none,
  rob,
  renameBuffers,
  physicalFile,
  lateAllocation,
  inOrderCompletion,
  reorderBuffer,
  futureFile,
  historyBuffer,
  checkpoints,
];
