import type { Plugin } from '../../kernel/index.js';
import {
  firstCome,
  firstStarted,
  fixedPriority,
  oldestFinished,
  reserveAtSelect,
  roundRobin,
} from './bus-arbitration.js';
import { assumeHit, awaitData } from './hit-prediction.js';
import { boundPorts, sharedPorts } from './ports.js';
import { byClass, oldestReady, pseudoFifo, scripted, slotIndex } from './select.js';

export const arbiterPlugins: Plugin[] = [
  oldestReady,
  byClass,
  slotIndex,
  pseudoFifo,
  scripted,
  oldestFinished,
  firstCome,
  firstStarted,
  fixedPriority,
  roundRobin,
  reserveAtSelect,
  boundPorts,
  sharedPorts,
  assumeHit,
  awaitData,
];
