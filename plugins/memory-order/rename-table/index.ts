import { definePlugin } from '../../../kernel/index.js';
import { MEMORY_ORDER } from '../../contracts/index.js';
import { parameters } from './parameters.js';
import { needs, RenamingUnit } from './renaming-unit.js';

export const renameTable = definePlugin({
  kind: MEMORY_ORDER,
  name: 'renameTable',
  summary: 'Renames addresses to registers that outlive commit, so that many accesses never reach the cache',
  parameters,
  needs,
  create: (options, services, { statistics }) => new RenamingUnit(options, services, statistics),
});
