/** Policies for which finished instruction gets a result bus. */
import { definePlugin } from '../../kernel/index.js';
import { BUS_ARBITRATION } from '../contracts/index.js';
import { classList, ranksOf } from './class-order.js';

/** More than any machine's number of units. */
const UNIT_RANGE = 1 << 16;

export const oldestFinished = definePlugin({
  kind: BUS_ARBITRATION,
  name: 'oldest',
  summary: 'The oldest instruction',
  create: () => ({ priority: () => 0 }),
});

export const firstCome = definePlugin({
  kind: BUS_ARBITRATION,
  name: 'firstCome',
  summary: 'The instruction that finished first',
  create: () => ({ priority: ({ endCycle }) => endCycle }),
});

export const firstStarted = definePlugin({
  kind: BUS_ARBITRATION,
  name: 'firstStarted',
  summary: 'The instruction that started first',
  create: () => ({ priority: ({ startCycle }) => startCycle }),
});

export const fixedPriority = definePlugin({
  kind: BUS_ARBITRATION,
  name: 'fixedPriority',
  summary: 'A fixed order of classes, and then of units as the machine lists them',
  parameters: { order: classList('The classes that win, in order.') },
  create({ order }) {
    const ranks = ranksOf(order);
    return { priority: ({ instruction, unit }) => ranks[instruction.operationClass] * UNIT_RANGE + unit };
  },
});

export const roundRobin = definePlugin({
  kind: BUS_ARBITRATION,
  name: 'roundRobin',
  summary: 'The units in turn, starting after the last winner',
  create() {
    const lastWinner = { unit: -1 };
    return {
      priority: ({ unit }) => (unit > lastWinner.unit ? unit : unit + UNIT_RANGE),
      granted: ({ unit }) => void (lastWinner.unit = unit),
    };
  },
});

export const reserveAtSelect = definePlugin({
  kind: BUS_ARBITRATION,
  name: 'reserveAtSelect',
  summary: 'An instruction starts only if a bus is free in its write cycle, and books it',
  create: () => ({ reserves: true, priority: () => 0 }),
});
