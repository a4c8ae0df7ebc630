import { defineKind } from '../../kernel/index.js';
import type { InFlight } from './in-flight.js';
import { NESTED } from './nested.js';

/** Guesses whether an access overlaps an older one whose address is not yet known. */
export interface DependencePredictor {
  /** Whether it never lets a true overlap pass. Only then is it heeded where a wrong guess cannot be replayed. */
  readonly safe: boolean;
  /** Each load and store, in program order. */
  allocate?(access: InFlight): void;
  mustWait(access: InFlight, older: InFlight): boolean;
  /** The store's address is now known. */
  storeIssued?(store: InFlight): void;
  storeSquashed?(store: InFlight): void;
  /** The load passed the store, and they overlapped. */
  violation?(load: InFlight, store: InFlight): void;
}

export const DEPENDENCE_PREDICTOR = defineKind<DependencePredictor>(
  'dependencePredictor',
  'Whether a load may pass a store with no address yet',
  NESTED,
);
