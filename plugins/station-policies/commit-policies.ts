/** Commit through a reorder buffer, or with none, as in Tomasulo's own machine. */
import { choice, definePlugin, flag, integer } from '../../kernel/index.js';
import { COMMIT_POLICY } from '../contracts/index.js';

const common = {
  entryReuse: choice(['nextCycle', 'sameCycle'], 'nextCycle', 'When what commit frees can be given out again.'),
  takenBranchEndsGroup: flag(false, 'Whether a taken branch is the last instruction to commit in its cycle.'),
};

export const commitFromBuffer = definePlugin({
  kind: COMMIT_POLICY,
  name: 'reorderBuffer',
  summary: 'Instructions hold an entry of a reorder buffer from issue, and commit from its head',
  parameters: {
    width: integer({
      default: 1,
      min: 1,
      max: 256,
      unit: 'instructions a cycle',
      description: 'How many commit together.',
    }),
    entries: integer({ default: 64, min: 1, max: 4096, unit: 'instructions', description: 'The size of the buffer.' }),
    writeToCommit: integer({
      default: 1,
      min: 0,
      max: 16,
      unit: 'cycles',
      description: 'The least distance from a write on a bus to commit.',
    }),
    ...common,
    firstEntry: integer({ default: 1, min: 0, max: 1, description: 'The number that tables give the first entry.' }),
  },
  create: ({ width, entries, writeToCommit, entryReuse, takenBranchEndsGroup, firstEntry }) => ({
    reorderBuffer: { entries, firstEntry },
    writeToCommit,
    freesAtOnce: entryReuse === 'sameCycle',
    endsGroup: (instruction, position) => position + 1 === width || (takenBranchEndsGroup && instruction.taken),
  }),
});

export const commitAtWrite = definePlugin({
  kind: COMMIT_POLICY,
  name: 'none',
  summary: 'There is no reorder buffer: an instruction is done once it has written its result',
  parameters: common,
  create: ({ entryReuse, takenBranchEndsGroup }) => ({
    writeToCommit: 0,
    freesAtOnce: entryReuse === 'sameCycle',
    endsGroup: (instruction) => takenBranchEndsGroup && instruction.taken,
  }),
});
