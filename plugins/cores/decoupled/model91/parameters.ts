import { choice, flag, integer, type ValuesOf } from '../../../../kernel/index.js';
import { firstCycle, labels } from '../../../parts/index.js';

const entries = (initial: number, description: string): ReturnType<typeof integer> =>
  integer({ default: initial, min: 1, max: 64, unit: 'entries', description });
const cycles = (initial: number, description: string): ReturnType<typeof integer> =>
  integer({ default: initial, min: 1, max: 64, unit: 'cycles', description });

export const parameters = {
  firstCycle,
  scheme: choice(
    ['busyBit', 'stationsOnly', 'commonDataBus'],
    'commonDataBus',
    "Which of the paper's three floating-point units: busy bits and one station for each unit, more stations, or those with tags on a bus.",
  ),
  addStations: entries(3, 'Stations before the adder. The busy-bit scheme has one.'),
  multiplyStations: entries(2, 'Stations before the multiplier and divider. The busy-bit scheme has one.'),
  operationStack: entries(8, 'Floating-point operations that may await decoding (FLOS).'),
  loadBuffers: entries(6, 'Floating-point operands on their way from storage (FLB).'),
  storeBuffers: entries(3, 'Floating-point stores that may await their data (SDB).'),
  fixedPointBuffers: entries(6, 'Operations that may await the fixed-point unit.'),
  fuseLoadOp: flag(
    true,
    'Whether "fld t" and "fop d, d, t" are one operation with an operand in storage, as on System/360.',
  ),
  fuseIndexBranch: flag(true, 'Whether an addi and a branch on its register are one branch on index.'),
  conditionalMode: flag(true, 'Whether decoding and operand fetches go on behind an undecided branch.'),
  loopDoublewords: integer({
    default: 8,
    min: 0,
    max: 64,
    unit: 'doublewords',
    description:
      'The size of the instruction buffers, and so of the longest loop that runs in loop mode. 0 turns the mode off.',
  }),
  takenCycles: cycles(8, 'How long a taken branch holds the instruction unit.'),
  loopCycles: cycles(3, 'The same for the closing branch in loop mode.'),
  untakenCycles: cycles(2, 'The same for a branch that is not taken.'),
  sharedPort: flag(
    true,
    'Whether instruction fetch takes turns with operands on the one address port, outside loop mode.',
  ),
  labels,
};

export type Model91Options = ValuesOf<typeof parameters>;
