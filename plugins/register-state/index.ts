import type { Plugin } from '../../kernel/index.js';
import { physicalFile } from './physical-file.js';
import { renameBuffers } from './rename-buffers.js';
import { rob } from './rob.js';
import { none, station } from './station.js';

export const registerStatePlugins: Plugin[] = [station, none, rob, renameBuffers, physicalFile];
