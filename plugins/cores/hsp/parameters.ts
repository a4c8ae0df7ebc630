import { choice, flag, integer, type ValuesOf } from '../../../kernel/index.js';
import { issueWidth, labels } from '../../parts/index.js';
import { scheduler } from '../scheduled/parameters.js';

/** The defaults are the report's maximum model. */
export const parameters = {
  scheduler,
  issueWidth: issueWidth(32, 'The pipes from the instruction buffer to the units.'),
  bufferEntries: integer({ default: 256, min: 1, max: 4096, unit: 'ops', description: 'The instruction buffer.' }),
  fetchWidth: integer({
    default: 64,
    min: 1,
    max: 1024,
    unit: 'ops',
    description: 'The block that is fetched in a cycle, at any alignment. It enters the buffer only whole.',
  }),
  fetchCycles: integer({
    default: 2,
    min: 1,
    max: 32,
    unit: 'cycles',
    description: 'From the fetch of a block to its first dispatch, and so the delay of a taken branch.',
  }),
  resultBuses: integer({
    default: 24,
    min: 1,
    max: 256,
    unit: 'results a cycle',
    description: 'Integer results compete for these. Booleans, links and floating-point results need none.',
  }),
  squash: flag(true, 'Whether an op whose guard is known to be false is dropped in the buffer, without using a pipe.'),
  holdBranches: choice(
    ['never', 'untilFetched', 'untilBuffered'],
    'never',
    'Whether a taken branch waits in the buffer for the end of its delay region, rather than in its unit.',
  ),
  wawHold: flag(false, 'Whether a second writer of a register waits for the first, rather than killing it.'),
  zeroBranchDelay: flag(false, "Whether a taken branch's target can dispatch in the very next cycle."),
  indirectMapCycles: integer({
    default: 0,
    min: 0,
    max: 64,
    unit: 'cycles',
    description: 'What it costs an indirect jump to find the ops for a RISC-V address.',
  }),
  barrierCycles: integer({
    default: 3,
    min: 2,
    max: 64,
    unit: 'cycles',
    description: 'The least time from the dispatch of a halt, or any instruction that runs alone, to its retirement.',
  }),
  labels,
};

export type HspOptions = ValuesOf<typeof parameters>;
