import { flag, integer, limit, type ValuesOf } from '../../../kernel/index.js';
import { firstCycle, frontEndStages, labels, storeWrite } from '../../parts/index.js';

/** What `unlimited` stands for. Fetch stops at every branch, so only a longer run of straight code could tell. */
export const LARGEST_STACK = 256;

const size = { min: 1, max: LARGEST_STACK };

export const parameters = {
  firstCycle,
  frontEnd: frontEndStages(0),
  size: limit({
    ...size,
    default: 16,
    unit: 'entries',
    description: 'The size of the stack. An instruction stays in it until it completes.',
  }),
  fetchCount: limit({
    ...size,
    default: 4,
    unit: 'instructions a cycle',
    description: 'How many instructions may enter the stack together.',
  }),
  issueWidth: limit({
    ...size,
    default: 2,
    unit: 'instructions a cycle',
    description: "How many may issue together: the n of the paper's mode nP, or unlimited for FP.",
  }),
  inOrder: flag(false, 'Whether only the oldest waiting instruction may issue. With a width of 1 this is mode C.'),
  serial: flag(false, 'Whether an instruction also waits until nothing is executing: mode U.'),
  buses: limit({
    default: 'unlimited',
    min: 4,
    max: 1024,
    unit: 'buses',
    description:
      'Buses between registers and units. Each operand takes one at issue, and the result one in the last cycle.',
  }),
  busDelay: integer({
    default: 0,
    min: 0,
    max: 16,
    unit: 'cycles',
    description: 'The time on a bus, paid on the way to a unit and again on the way back.',
  }),
  storeWrite,
  labels,
};

export type DispatchStackOptions = ValuesOf<typeof parameters>;
