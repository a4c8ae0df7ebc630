/** Policies for which ready instruction starts first. */
import * as z from 'zod';
import { definePlugin, integer } from '../../kernel/index.js';
import { SELECTION } from '../contracts/index.js';
import { classList, ranksOf } from './class-order.js';

export const oldestReady = definePlugin({
  kind: SELECTION,
  name: 'oldest',
  summary: 'The oldest ready instruction',
  create: () => ({ priority: () => 0 }),
});

export const byClass = definePlugin({
  kind: SELECTION,
  name: 'byClass',
  summary: 'Some classes of operation before the rest, and the oldest within a class',
  parameters: { order: classList('The classes that go first, in order.') },
  create({ order }) {
    const ranks = ranksOf(order);
    return { priority: ({ instruction }) => ranks[instruction.operationClass] };
  },
});

export const slotIndex = definePlugin({
  kind: SELECTION,
  name: 'slotIndex',
  summary: 'The lowest-numbered slot of a ring, as a priority encoder picks; after a wrap this favours the young',
  parameters: {
    slots: integer({ default: 64, min: 1, max: 4096, unit: 'slots', description: 'The size of the ring.' }),
  },
  create: ({ slots }) => ({ priority: ({ sequence }) => sequence % slots }),
});

export const pseudoFifo = definePlugin({
  kind: SELECTION,
  name: 'pseudoFifo',
  summary: 'The first ready station in a circular scan from the oldest occupied one; reused stations break the order',
  create: () => ({
    priority: () => 0,
    priorityOfStation: (station, oldestOccupied, stations) => (station - oldestOccupied + stations) % stations,
  }),
});

export const scripted = definePlugin({
  kind: SELECTION,
  name: 'scripted',
  summary: 'A given order, for exercises that ask for the best schedule',
  parameters: {
    order: z.array(z.int().min(1), { error: 'must be a list of instruction numbers' }).default([]).meta({
      description: 'Instructions, counted from 1 as they run, the most urgent first. The rest follow, oldest first.',
    }),
  },
  create({ order }) {
    const sequences = Float64Array.from(order, (number) => number - 1);
    return {
      priority({ sequence }) {
        for (let rank = sequences.length - 1; rank >= 0; rank--) if (sequences[rank] === sequence) return rank;
        return sequences.length;
      },
    };
  },
});
