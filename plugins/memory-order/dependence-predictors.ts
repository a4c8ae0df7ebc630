/** The simple answers to whether a load may pass a store that has no address yet. */
import { definePlugin } from '../../kernel/index.js';
import { DEPENDENCE_PREDICTOR, ORACLE } from '../contracts/index.js';
import { overlaps } from './overlap.js';

export const alwaysWait = definePlugin({
  kind: DEPENDENCE_PREDICTOR,
  name: 'wait',
  summary: 'Never pass',
  create: () => ({ safe: true, mustWait: () => true }),
});

export const blind = definePlugin({
  kind: DEPENDENCE_PREDICTOR,
  name: 'blind',
  summary: 'Always pass, and replay when that was wrong',
  create: () => ({ safe: false, mustWait: () => false }),
});

export const dependenceOracle = definePlugin({
  kind: DEPENDENCE_PREDICTOR,
  name: 'oracle',
  summary: 'Wait only for true overlaps, known from a reference running ahead',
  needs: { oracle: ORACLE },
  create: (_, { oracle }) => ({
    safe: true,
    mustWait(access, older) {
      const future = oracle.foresee(access.slot);
      const olderFuture = oracle.foresee(older.slot);
      if (future === undefined || olderFuture === undefined) return true;
      return overlaps(
        future.address,
        access.instruction.accessBytes,
        olderFuture.address,
        older.instruction.accessBytes,
      );
    },
  }),
});
