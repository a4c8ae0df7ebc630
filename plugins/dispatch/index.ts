import type { Plugin } from '../../kernel/index.js';
import { decoderRow } from './decoders.js';
import { dependenceCache } from './dependence-cache/detector.js';
import { rotating } from './rotating.js';
import { interlock, pairing, shiftingBlocks, waitForBranch, wholeGroup } from './rules.js';
import { selective } from './selective.js';

export const dispatchPlugins: Plugin[] = [
  decoderRow,
  interlock,
  pairing,
  waitForBranch,
  wholeGroup,
  shiftingBlocks,
  dependenceCache,
  selective,
  rotating,
];
