import type { Plugin } from '../../kernel/index.js';
import { rob } from './rob.js';
import { none, station } from './station.js';

export const registerStatePlugins: Plugin[] = [station, none, rob];
