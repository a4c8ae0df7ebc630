import { choice, flag, integer, limit, optionalInteger, optionalPlugin } from '../../kernel/index.js';
import { DECODERS } from '../contracts/index.js';

const stage = (initial: number, what: string): ReturnType<typeof integer> =>
  integer({
    default: initial,
    min: 0,
    max: 32,
    description: `The stage, from 0 for fetch, at which ${what}. Beyond the last means the last.`,
  });

export const parameters = {
  width: optionalInteger({
    min: 1,
    max: 256,
    unit: 'instructions a cycle',
    description: "Fetch and decode width; by default the core's.",
  }),
  queueEntries: optionalInteger({
    min: 1,
    max: 1024,
    unit: 'instructions',
    description: 'The size of one queue that all stages share. Without it, each stage holds one group.',
  }),
  boundary: choice(
    ['line', 'row', 'none'],
    'line',
    'Where a fetch group must end, besides after a taken branch: at the end of a cache line, of an aligned row as wide as fetch, or nowhere.',
  ),
  rowBytes: optionalInteger({
    min: 4,
    max: 4096,
    powerOfTwo: true,
    unit: 'bytes',
    description: 'The size of such a row; by default four bytes for each instruction of the width.',
  }),
  takenBranches: limit({
    default: 1,
    min: 1,
    max: 256,
    unit: 'branches a cycle',
    description: 'Fetch goes on at a predicted target within the cycle, until it has met this many.',
  }),
  unresolvedBranches: limit({
    default: 'unlimited',
    min: 1,
    max: 1024,
    unit: 'branches',
    description:
      'With this many branches and jumps fetched and not yet executed, fetch stops before another, or before an instruction that runs alone.',
  }),
  decoders: optionalPlugin(
    DECODERS,
    'Gives decode its own width and its own queue. Then queueEntries is the queue between fetch and decode.',
  ),
  btbStage: stage(0, 'the target buffer and the indirect predictor are read'),
  returnStackStage: stage(0, 'the return stack is read'),
  predictorStage: stage(0, 'the direction predictor is read'),
  decodeStage: stage(1, 'a branch is known without the target buffer, and so is its direct target'),
  predictsAtDecode: flag(
    true,
    'Whether decode adds its knowledge to a prediction. If not, only the target buffer sends fetch after a branch or jump.',
  ),
  jumpsAtDecode: flag(true, 'Whether decode redirects fetch for a jal, instead of leaving it to execute.'),
  trainAt: choice(
    ['commit', 'resolve'],
    'commit',
    'When predictors learn an outcome. At resolve, wrong paths train them too.',
  ),
  missesByAddress: flag(false, 'Whether statistics give the mispredictions of each branch.'),
};
