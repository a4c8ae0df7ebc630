/**
 * Reasons to end a dispatch group. The first three are the policies that Viana measured (Algoritmos de Despacho de
 * Instruções em Máquinas Super Escalares, 1997).
 */
import * as z from 'zod';
import { definePlugin, integer } from '../../kernel/index.js';
import { DISPATCH_RULE, type Instruction, MAX_IN_FLIGHT, NEVER, Route, Wait, WINDOW } from '../contracts/index.js';

const needs = { window: WINDOW };

export const interlock = definePlugin({
  kind: DISPATCH_RULE,
  name: 'interlock',
  summary: 'An instruction waits outside until its sources and its destination have been written',
  create: () => ({
    obstacle({ instruction: { source1, source2, source3, destination } }, _position, _cycle, core) {
      if (core.isPending(source1) || core.isPending(source2) || core.isPending(source3)) return Wait.Operand;
      return core.isPending(destination) ? Wait.WriteAfterWrite : Wait.None;
    },
  }),
});

function reads({ source1, source2, source3 }: Instruction, register: number): boolean {
  return register !== 0 && (source1 === register || source2 === register || source3 === register);
}

export const pairing = definePlugin({
  kind: DISPATCH_RULE,
  name: 'pairing',
  summary: 'An instruction does not enter together with one that it depends on',
  parameters: {
    hazards: z
      .array(z.enum(['raw', 'war', 'waw'], { error: 'must be one of raw, war, waw' }), { error: 'must be a list' })
      .default(['raw', 'waw'])
      .meta({ description: 'The dependences that part two instructions.' }),
  },
  needs,
  create({ hazards }, { window }) {
    const [raw, war, waw] = [hazards.includes('raw'), hazards.includes('war'), hazards.includes('waw')];
    return {
      obstacle({ instruction, sequence }, position) {
        const { destination } = instruction;
        for (let back = 1; back <= position; back++) {
          const earlier = window.at(sequence - back).instruction;
          if (raw && reads(instruction, earlier.destination)) return Wait.Operand;
          if (war && reads(earlier, destination)) return Wait.WriteAfterRead;
          if (waw && destination !== 0 && destination === earlier.destination) return Wait.WriteAfterWrite;
        }
        return Wait.None;
      },
    };
  },
});

export const waitForBranch = definePlugin({
  kind: DISPATCH_RULE,
  name: 'waitForBranch',
  summary: 'Nothing enters behind a branch or jump until that has executed',
  needs,
  create: (_, { window }) => ({
    // Under this rule an unexecuted branch is always the youngest instruction in the core.
    obstacle({ sequence }, _position, cycle) {
      if (sequence === window.head) return Wait.None;
      const { route, endCycle } = window.at(sequence - 1);
      return route === Route.Control && (endCycle === NEVER || endCycle >= cycle) ? Wait.Branch : Wait.None;
    },
  }),
});

export const wholeGroup = definePlugin({
  kind: DISPATCH_RULE,
  name: 'wholeGroup',
  summary: 'If stations, reorder buffer or memory queues are short for any of a group, all of it waits',
  needs,
  create: (_, { window }) => ({
    // An empty core takes as much as fits, or a group larger than some structure would wait for ever.
    obstacle: ({ sequence }, position, cycle, core) =>
      position === 0 && sequence > window.head ? core.shortage(cycle) : Wait.None,
  }),
});

export const shiftingBlocks = definePlugin({
  kind: DISPATCH_RULE,
  name: 'shiftingBlocks',
  summary: 'The window is a queue of blocks: each group takes a whole one, and frees it when all of it has retired',
  parameters: {
    blocks: integer({ default: 8, min: 1, max: 1024, unit: 'blocks', description: 'How many the window holds.' }),
  },
  needs,
  create({ blocks }, { window }) {
    /** By slot: the number of the instruction's block, which wraps round. */
    const blockOf = new Int32Array(MAX_IN_FLIGHT);
    return {
      obstacle({ sequence, slot }, position) {
        blockOf[slot] = blockOf[window.at(sequence - 1).slot] + (position === 0 ? 1 : 0);
        const older = (blockOf[slot] - blockOf[window.at(window.head).slot]) | 0;
        return older < blocks ? Wait.None : Wait.ReorderBuffer;
      },
    };
  },
});
