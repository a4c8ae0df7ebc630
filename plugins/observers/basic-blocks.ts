/**
 * How far a program runs between branches, and between taken ones. The first bounds what a scheduler can do without
 * moving code across a branch, and the second what a front end can fetch in one piece. Jumps count as branches.
 */
import { definePlugin, type Histogram, type Statistics } from '../../kernel/index.js';
import { BranchKind, OBSERVER, type Observer, PROBES } from '../contracts/index.js';

/** Longer runs are counted with this length. */
export const LONGEST_RUN = 64;

/** The lengths of the runs of instructions that some kind of branch ends, itself included. */
class Runs {
  count = 0;
  instructions = 0;
  length = 0;
  readonly lengths: Histogram;

  constructor(statistics: Statistics) {
    statistics.gauge('count', () => this.count);
    statistics.ratio('meanLength', () => [this.instructions, this.count]);
    this.lengths = statistics.histogram('lengths', LONGEST_RUN);
  }

  add(ends: boolean): void {
    this.length++;
    if (!ends) return;
    this.count++;
    this.instructions += this.length;
    this.lengths.add(this.length);
    this.length = 0;
  }
}

export class BranchDistances {
  readonly toBranch: Runs;
  readonly toTakenBranch: Runs;

  constructor(statistics: Statistics) {
    this.toBranch = new Runs(statistics.scope('toBranch'));
    this.toTakenBranch = new Runs(statistics.scope('toTakenBranch'));
  }

  add(isBranch: boolean, taken: boolean): void {
    this.toBranch.add(isBranch);
    this.toTakenBranch.add(isBranch && taken);
  }

  /** The next instruction does not follow the last. */
  skip(): void {
    this.toBranch.length = this.toTakenBranch.length = 0;
  }
}

export const basicBlocks = definePlugin({
  kind: OBSERVER,
  name: 'basicBlocks',
  summary: 'The instructions from one branch to the next, and from one taken branch to the next: means and histograms',
  needs: { probes: PROBES },
  create(_, { probes }, { statistics }): Observer {
    const distances = new BranchDistances(statistics);
    probes.on('retire', ({ instruction, taken, trapped }) => {
      if (!trapped) distances.add(instruction.branchKind !== BranchKind.NotBranch, taken);
    });
    probes.on('fastForward', () => distances.skip());
    return {};
  },
});
