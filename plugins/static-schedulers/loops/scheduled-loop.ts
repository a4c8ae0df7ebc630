import type { Op } from '../../contracts/index.js';
import type { DependenceGraph, GuardUse, Node } from './dependence-graph.js';
import type { Expansion } from './expansion.js';

/** A loop whose every op has its cycle, its unit and its registers. */
export interface ScheduledLoop extends Expansion {
  readonly graph: DependenceGraph;
  readonly interval: number;
  readonly stages: number;
  /** By node. */
  readonly cycles: readonly number[];
  /** The nodes with renamed results, in the order of `registers`, and those among them that the entry must set up. */
  readonly renamed: readonly Node[];
  readonly carried: readonly Node[];
  readonly closing: Closing;
}

/** The jump that closes the kernel, as if each iteration had one. Only one in `copies` is written. */
export interface Closing {
  /** Undefined if a VLIW has no slot for it. The last exit's branch is then turned round, and does its work. */
  readonly jump: Op | undefined;
  readonly cycle: number;
  readonly guards: readonly GuardUse[];
}
