import type { Plugin } from '../../kernel/index.js';
import {
  firstCome,
  firstStarted,
  fixedPriority,
  oldestFinished,
  reserveAtSelect,
  roundRobin,
} from './bus-arbitration.js';
import { byClass, oldestReady, scripted, slotIndex } from './select.js';

export const arbiterPlugins: Plugin[] = [
  oldestReady,
  byClass,
  slotIndex,
  scripted,
  oldestFinished,
  firstCome,
  firstStarted,
  fixedPriority,
  roundRobin,
  reserveAtSelect,
];
