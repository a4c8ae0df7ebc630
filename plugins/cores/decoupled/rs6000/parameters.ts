import { flag, integer, type ValuesOf } from '../../../../kernel/index.js';
import { firstCycle, labels } from '../../../parts/index.js';

const entries = (initial: number, description: string): ReturnType<typeof integer> =>
  integer({ default: initial, min: 1, max: 64, unit: 'entries', description });

export const parameters = {
  firstCycle,
  branchCycles: integer({
    default: 1,
    min: 0,
    max: 8,
    unit: 'cycles',
    description:
      'From the execution of a compare to the fetch that its taken branch needs: 0 on AMERICA, 1 on the RS/6000.',
  }),
  storesDecode: flag(true, 'Whether a floating-point store takes a slot in floating-point decode.'),
  countLoopIdiom: flag(
    false,
    'Whether the branch unit itself runs an addi and the backward branch on it, as it would a branch on count.',
  ),
  unitBuffers: entries(6, 'Dispatched instructions that may wait for the execute and remap stage.'),
  decodeBuffers: entries(6, 'Renamed arithmetic that may wait for floating-point decode (IDB).'),
  spareRegisters: entries(8, 'Floating-point registers beyond the 32, for renaming loads.'),
  storeQueueEntries: entries(4, 'Floating-point stores that may wait for their data (PSQ).'),
  labels,
};

export type Rs6000Options = ValuesOf<typeof parameters>;
