/** Three times at which to recover from a misprediction. The earlier it is, the more state the hardware must be able to restore. */
import { definePlugin, flag } from '../../kernel/index.js';
import { BRANCH_RECOVERY, type BranchRecovery, type InFlight, someday } from '../contracts/index.js';

export const recoverAtExecute = definePlugin({
  kind: BRANCH_RECOVERY,
  name: 'execute',
  summary: 'The wrong path is squashed as the branch resolves, and the right one issues as soon as it is fetched',
  create: () => ({ needsReorderBuffer: false, repairsAtOnce: () => true, issueCycle: () => 0 }),
});

export const recoverByDraining = definePlugin({
  kind: BRANCH_RECOVERY,
  name: 'drain',
  summary: 'The wrong path is squashed as the branch resolves, but nothing issues until the branch has committed',
  create: () => new DrainingRecovery(),
});

export const recoverAtCommit = definePlugin({
  kind: BRANCH_RECOVERY,
  name: 'commit',
  summary: 'The wrong path runs on until the branch commits',
  parameters: {
    verifiesAtCommit: flag(
      false,
      'Whether a right guess too is known only at commit, so that all behind a branch is speculative until then.',
    ),
  },
  create: ({ verifiesAtCommit }) => ({
    needsReorderBuffer: true,
    verifiesAtCommit,
    repairsAtOnce: () => false,
    issueCycle: () => 0,
  }),
});

const NO_BRANCH = -1;

class DrainingRecovery implements BranchRecovery {
  readonly needsReorderBuffer = false;
  /** The sequence number of the branch that issue waits for. */
  private awaited = NO_BRANCH;

  repairsAtOnce(): boolean {
    return true;
  }

  repaired(branch: InFlight): void {
    this.awaited = branch.sequence;
  }

  squashed(sequence: number): void {
    if (this.awaited >= sequence) this.awaited = NO_BRANCH;
  }

  issueCycle(uncommitted: number, cycle: number): number {
    return this.awaited >= uncommitted ? someday(cycle) : 0;
  }
}
