import { definePlugin, type Plugin } from '../../kernel/index.js';
import { ALIAS_ANALYSIS, type AliasAnalysis } from '../contracts/index.js';

export const aliasAnalyses: Plugin[] = [
  definePlugin({
    kind: ALIAS_ANALYSIS,
    name: 'baseOffset',
    summary: 'Accesses are disjoint if they are at different offsets from one value',
    create: (): AliasAnalysis => ({
      areDisjoint(a, b) {
        const distance = (b.offset - a.offset) | 0;
        return a.base === b.base && (distance >= a.bytes || -distance >= b.bytes);
      },
    }),
  }),
  definePlugin({
    kind: ALIAS_ANALYSIS,
    name: 'none',
    summary: 'Any two accesses may overlap',
    create: (): AliasAnalysis => ({ areDisjoint: () => false }),
  }),
];
