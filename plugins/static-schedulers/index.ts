import type { Plugin } from '../../kernel/index.js';
import { aliasAnalyses } from './alias-analysis.js';
import { regionScheduler } from './scheduler.js';

export const staticSchedulerPlugins: Plugin[] = [regionScheduler, ...aliasAnalyses];
