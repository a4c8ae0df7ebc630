/** The part of a machine's storage that is known. */
import { PREDICTOR_ROLES } from '../../../plugins/contracts/index.js';
import type { MachineConfig } from '../../machine/sections.js';

/** Undefined if a predictor or cache does not tell its size, as an oracle cannot: it must not pass for free. */
export function storageBitsOf(config: MachineConfig, stats: Readonly<Record<string, number>>): number | undefined {
  const predictors = PREDICTOR_ROLES.filter((role) => role in config).map((role) => stats[`${role}.storageBits`]);
  const caches = Object.values(config.caches ?? {}).map(
    ({ sizeBytes, victimBytes = 0 }) => 8 * (Number(sizeBytes) + Number(victimBytes)),
  );
  const total = [...predictors, ...caches].reduce((sum, bits) => sum + bits, 0);
  return Number.isFinite(total) ? total : undefined;
}
