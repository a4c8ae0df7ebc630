import { choice, flag, integer, limit, type ValuesOf } from '../../../kernel/index.js';
import { firstCycle, frontEndStages, issueWidth, labels, storeWrite } from '../../parts/index.js';

export const parameters = {
  firstCycle,
  frontEnd: frontEndStages(0),
  issueWidth: issueWidth(1, 'How many instructions may issue together.'),
  stepCycles: integer({
    default: 1,
    min: 0,
    max: 1,
    unit: 'cycles',
    description:
      'What issuing, reading and writing each take: 1 in the textbooks, and 0 on the CDC 6600, whose latencies include them.',
  }),
  wawCheck: choice(
    ['issue', 'write'],
    'issue',
    'Whether a second writer of a register waits to issue, or only to write.',
  ),
  forwarding: flag(false, "Whether an operand can be read in the cycle of its producer's write."),
  readPorts: limit({
    default: 'unlimited',
    min: 3,
    max: 1024,
    unit: 'operands a cycle',
    description: 'How many registers can be read together, oldest instruction first.',
  }),
  writePorts: limit({
    default: 'unlimited',
    min: 1,
    max: 256,
    unit: 'results a cycle',
    description: 'How many registers can be written together, oldest instruction first.',
  }),
  addressStage: choice(
    ['merged', 'separate'],
    'merged',
    'Whether one unit does all of a load or store, or one that serves "address" hands it to a memory channel.',
  ),
  instructionStack: integer({
    default: 0,
    min: 0,
    max: 1024,
    unit: 'instructions',
    description:
      'How far back a taken branch may go, within what has run since the last jump out, and stay in the instruction stack.',
  }),
  outOfStackCycles: integer({
    default: 0,
    min: 0,
    max: 100,
    unit: 'cycles',
    description: 'What a taken conditional branch takes in addition when it leaves that stack.',
  }),
  storeWrite,
  labels,
};

export type ScoreboardOptions = ValuesOf<typeof parameters>;
