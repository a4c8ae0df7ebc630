import { defineKind } from '../../kernel/index.js';
import type { InFlight } from './in-flight.js';
import type { Address } from './instruction.js';
import type { Table } from './tables.js';
import type { Wait } from './waits.js';

/** What the core asks of its front end. */
export interface FrontEndShape {
  /** Stages before the one in which the core takes an instruction. With 0, it is taken in the cycle of its fetch. */
  readonly depth: number;
  /** Instructions a cycle, unless the front end has a width of its own. */
  readonly width: number;
  /** A stage takes the next group only when it has passed on all of the last. */
  readonly lockstep?: boolean;
}

/**
 * Fetch, prediction and the stages up to the core. It appends to the window, and the core takes instructions by raising
 * `window.allocated`. Fetch stops behind a `Serial` or `End` instruction until `restart`.
 */
export interface FrontEnd {
  /** The most instructions that it would hold. */
  capacity(shape: FrontEndShape): number;
  /** `wake` is called when a line that fetch waited for has arrived. */
  attach(shape: FrontEndShape, wake: () => void): void;
  /** Instructions below this sequence number have reached the last stage. */
  readonly delivered: number;

  /** The first half of its cycle, before the core takes instructions. Returns whether anything moved. */
  advance(cycle: number): boolean;
  /** The second half, afterwards: a queue refills the places just freed. */
  refill(cycle: number): boolean;
  /** The cycle before which fetch rests, after a redirect or a miss of known length. */
  readonly resumeCycle: number;
  /** Why the next instruction for the core is late, if it is. */
  readonly lateness: Wait;

  /** Whether `resolved` does anything, so that a core can skip it. */
  readonly trainsAtResolve: boolean;
  /** The branch has executed. Call it after `correct` if that comes at the same time. */
  resolved(branch: InFlight): void;
  /** Discards everything behind a branch, and fetches from its `nextPc` in `cycle`. Unless it is `mispredicted`, that is a redirect. */
  correct(branch: InFlight, cycle: number): void;
  /** Likewise for a jump whose target the core learnt before executing it. This counts as no misprediction. */
  override(jump: InFlight, target: Address, cycle: number): void;
  /** Discards from `sequence` on, and fetches from `pc` in `cycle`. With `alone`, that instruction comes as `Serial`. */
  restart(sequence: number, pc: Address, cycle: number, reason: Wait, alone?: boolean): void;
  /** A `Control` instruction has committed. */
  committed(branch: InFlight): void;
  /** Whether it has `hold` and `warm`, without which a run cannot be sampled. Read it with `canPause`. */
  readonly pauses?: boolean;
  /** While it is held it fetches nothing, whatever redirects it. */
  hold?(held: boolean): void;
  /** With nothing in flight: predicts a branch whose `taken` and `nextPc` are set, and learns it, in no time. */
  warm?(branch: InFlight): void;
  tables(): Table[];
}

/** A front end that declares nothing may be older than `pauses`, and is then judged by its methods. */
export function canPause(frontEnd: FrontEnd): boolean {
  return frontEnd.pauses ?? (frontEnd.hold !== undefined && frontEnd.warm !== undefined);
}

export const FRONT_END = defineKind<FrontEnd>('frontEnd', 'Fetch and prediction stages', {
  sections: [
    { name: 'fetch', summary: 'The front end.', presence: 'onDemand', fallback: 'pipeline', absent: {}, rank: 20 },
  ],
});
