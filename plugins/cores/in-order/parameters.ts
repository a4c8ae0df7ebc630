import * as z from 'zod';
import { choice, flag, integer, limit, optionalInteger, type ValuesOf } from '../../../kernel/index.js';
import { firstCycle, frontEndStages, issueWidth, labels } from '../../parts/index.js';

const RESOLVE_STAGES = ['ID', 'EX', 'MEM'] as const;

export const parameters = {
  firstCycle,
  frontEnd: frontEndStages(1),
  issueWidth: issueWidth(1, 'How many instructions may start together.'),
  grouping: choice(
    ['sliding', 'lockstep'],
    'sliding',
    'Whether free places refill every cycle, or a fetch group must issue wholly before the next.',
  ),
  forwarding: flag(
    true,
    'Whether a result reaches its consumers straight from its unit, rather than through the registers.',
  ),
  writeBeforeRead: flag(true, 'Without forwarding: whether a register can be read in the cycle of its write.'),
  memoryStage: flag(
    false,
    "Whether every instruction passes a MEM stage after executing. A memory unit's latency then excludes it.",
  ),
  memStageShared: flag(
    false,
    'Whether multi-cycle operations queue for that stage, which takes one issue group a cycle.',
  ),
  writePorts: limit({
    default: 'unlimited',
    min: 1,
    max: 256,
    unit: 'instructions a cycle',
    description: 'How many instructions may reach their write stage together. The place is booked at issue.',
  }),
  executeStages: integer({
    default: 1,
    min: 1,
    max: 64,
    unit: 'cycles',
    description: 'Shorter operations are padded to this length before they write, though they forward early.',
  }),
  waw: choice(
    ['order', 'execute', 'busy', 'none'],
    'order',
    'How long a second writer of a register waits: until it would write after the first, until the first has executed, as if it read the register, or not at all.',
  ),
  branchResolve: choice(
    RESOLVE_STAGES,
    'EX',
    'The stage at whose end a branch redirects fetch. In ID it needs its operands a cycle earlier.',
  ),
  jumpResolve: z
    .enum(RESOLVE_STAGES, { error: 'must be one of ID, EX, MEM' })
    .optional()
    .meta({ description: 'The same for jumps; by default as for branches.' }),
  freezeOnMiss: flag(
    false,
    'Whether a data miss stops all issue, rather than only the instructions that need its result.',
  ),
  storeWrite: choice(
    ['execute', 'buffered', 'atCommit'],
    'atCommit',
    'Whether a store goes to the cache as it executes, or from the store queue afterwards. Here buffered and atCommit are the same.',
  ),
  commitWidth: optionalInteger({
    min: 1,
    max: 256,
    unit: 'instructions a cycle',
    description: 'Adds a commit stage of this width after the write.',
  }),
  labels,
};

export type InOrderOptions = ValuesOf<typeof parameters>;
