import { choice, flag, integer, limit, plugin, type ValuesOf } from '../../../kernel/index.js';
import { DEPENDENCE_PREDICTOR } from '../../contracts/index.js';

/** The defaults in which the named policies differ. */
export interface Policy {
  readonly issue?: 'inOrder';
  readonly miss?: 'block';
  readonly passStores?: false;
  readonly unknownStore?: string;
  readonly onMatch?: 'waitStore';
}

const entries = { default: 16, min: 1, max: 4096, unit: 'entries' };

// The return type is what the declarations infer.
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type
export function queueParameters(policy: Policy) {
  return {
    loadEntries: limit({ ...entries, description: 'The size of the load queue.' }),
    storeEntries: limit({
      ...entries,
      description: 'The size of the store queue, which also holds committed stores that have missed.',
    }),
    issue: choice(
      ['inOrder', 'betweenStores', 'outOfOrder'],
      policy.issue ?? 'outOfOrder',
      'Whether accesses start in program order; likewise, but with loads passing one another; or in any order.',
    ),
    miss: choice(['block', 'any'], policy.miss ?? 'any', 'Whether a miss holds up every later access, or none.'),
    speculativeLoads: flag(true, 'Whether a load may start behind an unresolved branch.'),
    passStores: flag(policy.passStores ?? true, 'Whether a load may start while an older store is unwritten.'),
    unknownStore: plugin(
      DEPENDENCE_PREDICTOR,
      policy.unknownStore ?? 'wait',
      'Decides whether a load passes a store with no address yet. A core that cannot replay a load takes no risk.',
    ),
    onMatch: choice(
      ['forward', 'waitStore'],
      policy.onMatch ?? 'forward',
      'Whether a load takes its data from an older store, or waits until that is written.',
    ),
    partialOverlap: choice(
      ['wait', 'merge'],
      'wait',
      'When forwarding from a store that holds only some of the bytes: wait until it is written, or merge bytes from stores and memory.',
    ),
    aliasBits: integer({
      default: 32,
      min: 4,
      max: 32,
      unit: 'bits',
      description: 'The low address bits that are compared. With fewer than 32, a false match waits for the store.',
    }),
  };
}

export type QueueOptions = ValuesOf<ReturnType<typeof queueParameters>>;
