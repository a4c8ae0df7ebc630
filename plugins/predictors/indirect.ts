/**
 * A target cache for indirect jumps other than returns (Chang, Hao and Patt, "Target Prediction for Indirect Jumps",
 * 1997). It is indexed by the address XOR the path of recent indirect targets, so that one jump, such as that of an
 * interpreter, can have a target for each way of reaching it. On a miss, the target buffer's last target stands.
 */
import { definePlugin, integer, type Statistics, TagbusError, type ValuesOf } from '../../kernel/index.js';
import {
  type Branch,
  BranchKind,
  type Guess,
  MAX_IN_FLIGHT,
  type Predictor,
  PREDICTOR,
  type Storage,
} from '../contracts/index.js';
import { lowBits, pcShift, storedAddressBits } from './addressing.js';
import { historyPolicy, HistoryUser } from './history-keeper.js';
import { ShortHistory } from './short-history.js';
import { MISS, TagStore } from './tag-store.js';

const MAX_PATH_BITS = 32;

const parameters = {
  entries: integer({
    default: 512,
    min: 2,
    max: 1 << 20,
    powerOfTwo: true,
    unit: 'targets',
    description: 'Size of the direct-mapped table',
  }),
  tagBits: integer({
    default: 16,
    min: 0,
    max: 30,
    unit: 'bits',
    description: "Low bits of the jump's address kept as a tag",
  }),
  pathLength: integer({
    default: 4,
    min: 0,
    max: MAX_PATH_BITS,
    unit: 'targets',
    description: 'Indirect targets in the path history',
  }),
  bitsPerTarget: integer({
    default: 4,
    min: 1,
    max: 16,
    unit: 'bits',
    description: 'Low bits of each target that enter the path',
  }),
  pcShift,
  ...historyPolicy,
};

type Values = ValuesOf<typeof parameters>;

class PathHistory extends ShortHistory {
  private readonly bitsPerTarget: number;
  private readonly targetShift: number;

  constructor({ pathLength, bitsPerTarget, pcShift }: Values) {
    super(pathLength * bitsPerTarget);
    this.bitsPerTarget = bitsPerTarget;
    this.targetShift = pcShift;
  }

  /** Fetch falls through a jump for which it has no target. */
  protected after(path: number, branch: Branch): number {
    const target = branch.taken ? branch.target : branch.fallThrough;
    const newest = (target >> this.targetShift) & lowBits(this.bitsPerTarget);
    return ((path << this.bitsPerTarget) | newest) & lowBits(this.bitsPerRegister);
  }
}

class TargetCache extends HistoryUser<PathHistory> implements Predictor {
  readonly kinds = BranchKind.Indirect;
  private readonly indexBits: number;
  private readonly tagBits: number;
  private readonly pcShift: number;
  private readonly tags: TagStore;
  private readonly targets: Int32Array;
  /** By slot. */
  private readonly indices = new Int32Array(MAX_IN_FLIGHT);

  constructor(values: Values, statistics: Statistics) {
    super(values, () => new PathHistory(values));
    this.indexBits = 31 - Math.clz32(values.entries);
    this.tagBits = values.tagBits;
    this.pcShift = values.pcShift;
    this.tags = new TagStore({ sets: values.entries }, statistics);
    this.targets = new Int32Array(values.entries);
  }

  predict(branch: Branch, guess: Guess): void {
    let index = branch.pc >> this.pcShift;
    for (let path = this.history.lookUp(branch).at(branch.pc); path !== 0; path >>>= this.indexBits) index ^= path;
    this.indices[branch.slot] = index;
    const entry = this.tags.lookUp(branch.slot, index, this.tagOf(branch));
    if (entry === MISS) return;
    guess.hasTarget = true;
    guess.target = this.targets[entry];
  }

  train(branch: Branch): void {
    const index = this.indices[branch.slot];
    const entry = this.tags.revisit(branch.slot, index, this.tagOf(branch));
    this.targets[entry === MISS ? this.tags.insert(index, this.tagOf(branch)) : entry] = branch.target;
    this.trainHistory(branch);
  }

  storage(): Storage[] {
    return [...this.tags.storage('targets', this.tagBits + storedAddressBits(this.pcShift)), ...this.history.storage()];
  }

  private tagOf(branch: Branch): number {
    return (branch.pc >> this.pcShift) & lowBits(this.tagBits);
  }
}

export const indirect = definePlugin({
  kind: PREDICTOR,
  name: 'indirect',
  summary: 'Predicts the target of an indirect jump from the targets of those before it',
  parameters,
  create(values, _, { statistics }) {
    const pathBits = values.pathLength * values.bitsPerTarget;
    if (pathBits > MAX_PATH_BITS) {
      throw new TagbusError(
        `the path would take ${pathBits} bits, and may take ${MAX_PATH_BITS}. Lower pathLength or bitsPerTarget.`,
      );
    }
    return new TargetCache(values, statistics);
  },
});
