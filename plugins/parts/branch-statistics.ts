import type { Statistics } from '../../kernel/index.js';
import { type Address, BranchKind, formatAddress, type Predictor } from '../contracts/index.js';

class Tally {
  executed = 0;
  taken = 0;
  directionMisses = 0;
  targetMisses = 0;
}

const KIND_NAMES = [
  [BranchKind.Conditional, 'conditional'],
  [BranchKind.Direct, 'direct'],
  [BranchKind.Return, 'return'],
  [BranchKind.Indirect, 'indirect'],
] as const;

export enum Miss {
  None,
  /** A conditional branch went the other way. */
  Direction,
  /** A taken branch or jump had no target, or a wrong one. */
  Target,
}

/** Counts committed branches and their mispredictions, by kind and, on request, by address. */
export class BranchStatistics {
  /** Indexed by the kind's bit. */
  private readonly tallies = Array.from({ length: BranchKind.Indirect + 1 }, () => new Tally());
  private readonly missesByAddress?: Map<Address, number>;

  constructor(statistics: Statistics, byAddress: boolean) {
    statistics.gauge('branches', () => this.branches);
    statistics.gauge('mispredictions', () => this.mispredictions);
    statistics.ratio('accuracy', () => [this.branches - this.mispredictions, this.branches]);
    for (const [kind, name] of KIND_NAMES) statistics.group(name, () => Object.entries(this.tallies[kind]));
    if (byAddress) {
      const misses = (this.missesByAddress = new Map<Address, number>());
      statistics.group('mispredictionsAt', () =>
        [...misses].sort(([, a], [, b]) => b - a).map(([pc, count]) => [formatAddress(pc), count] as const),
      );
    }
  }

  get branches(): number {
    return this.tallies.reduce((sum, tally) => sum + tally.executed, 0);
  }

  get mispredictions(): number {
    return this.tallies.reduce((sum, tally) => sum + tally.directionMisses + tally.targetMisses, 0);
  }

  count(pc: Address, kind: BranchKind, taken: boolean, miss: Miss): void {
    const tally = this.tallies[kind];
    tally.executed++;
    if (taken) tally.taken++;
    if (miss === Miss.None) return;
    if (miss === Miss.Direction) tally.directionMisses++;
    else tally.targetMisses++;
    this.missesByAddress?.set(pc, (this.missesByAddress.get(pc) ?? 0) + 1);
  }
}

/** Reports a predictor's size: its tables and histories, and apart from them the checkpoint of one branch. */
export function reportStorage(statistics: Statistics, predictor: Predictor): void {
  const storage = predictor.storage?.();
  if (storage === undefined) return;
  const bits = (repair: boolean): number =>
    storage.reduce(
      (sum, item) => sum + ((item.role === 'repair') === repair ? item.entries * item.bitsPerEntry : 0),
      0,
    );
  statistics.constant('storageBits', bits(false));
  statistics.constant('repairBitsPerBranch', bits(true));
}
