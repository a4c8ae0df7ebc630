import * as z from 'zod';
import {
  choice,
  flag,
  integer,
  integerOr,
  limit,
  optionalInteger,
  optionalPlugin,
  plugin,
  pluginList,
  policy,
  type ValuesOf,
} from '../../../kernel/index.js';
import {
  BRANCH_RECOVERY,
  type BranchRecovery,
  BUS_ARBITRATION,
  COMMIT_POLICY,
  type CommitPolicy,
  DEPENDENCE_DETECTOR,
  DISPATCH_RULE,
  HIT_PREDICTION,
  ISSUE_PORTS,
  REGISTER_STATE,
  type RegisterState,
  RESULT_BUSES,
  type ResultBuses,
  SELECTION,
  STATION_ALLOCATION,
  STORE_PATH,
  type StorePath,
} from '../../contracts/index.js';
import { firstCycle, frontEndStages, issueWidth, labels } from '../../parts/index.js';

const perCycle = { min: 1, max: 256, unit: 'instructions a cycle' };
const ports = { default: 'unlimited', min: 3, max: 1024, unit: 'reads a cycle' } as const;

const plain = {
  firstCycle,
  frontEnd: frontEndStages(0),

  issueWidth: issueWidth(1, 'How many instructions may enter stations together.'),
  branchEndsGroup: flag(false, 'Whether a branch or jump is the last instruction to issue in its cycle.'),
  onePerStationGroup: z
    .union([z.boolean(), z.array(z.string())], { error: 'must be true, false, or a list of names of stations' })
    .default(false)
    .meta({ description: 'Whether each group of stations takes only one instruction a cycle, or the groups that do.' }),
  dispatchRules: pluginList(DISPATCH_RULE, [], 'Further reasons for an instruction to wait for the next issue group.'),
  detector: optionalPlugin(
    DEPENDENCE_DETECTOR,
    'Finds the dependences within an issue group as hardware would, and counts what that costs.',
  ),
  allocation: optionalPlugin(
    STATION_ALLOCATION,
    'Which station an instruction gets. By default the lowest free one of the emptiest group.',
  ),
  unresolvedBranches: limit({
    default: 'unlimited',
    min: 1,
    max: 1024,
    unit: 'branches',
    description: 'How many conditional branches and indirect jumps may await execution.',
  }),
  integerReadPorts: limit({ ...ports, description: 'Integer registers that one issue group may read.' }),
  floatReadPorts: limit({ ...ports, description: 'Floating-point registers that one issue group may read.' }),
  skipNops: flag(
    false,
    'Whether an integer operation that writes x0 is complete on entry, and takes no station or unit.',
  ),
  jumpsAtIssue: flag(false, 'Whether an indirect jump whose register is ready redirects fetch as it issues.'),
  systemAt: choice(
    ['issue', 'commit'],
    'issue',
    'Whether a system instruction with no result, such as ebreak, waits to issue into an empty machine, or issues like any other and takes effect as it commits.',
  ),
  rename: optionalPlugin(
    REGISTER_STATE,
    'What tags name and where results wait. By default rob with a reorder buffer, and otherwise station.',
  ),

  issueToExecute: integer({
    default: 1,
    min: 1,
    max: 16,
    unit: 'cycles',
    description:
      'The least distance from entering a station to starting. From 2 up, the last of them is a select stage.',
  }),
  wakeup: choice(
    ['afterWrite', 'withWrite'],
    'afterWrite',
    "Whether a consumer may start in the cycle after its producer's write, or in that very cycle.",
  ),
  select: plugin(SELECTION, 'oldest', 'Which ready instruction starts first.'),
  ports: optionalPlugin(ISSUE_PORTS, 'Which units a station can reach. By default any that is free.'),
  loadWakeup: optionalPlugin(
    HIT_PREDICTION,
    "Whether a load's dependants are woken ahead of its data, and cancelled if that is late, or a cycle after it. By default they are woken exactly on time.",
  ),
  executeWidth: limit({ ...perCycle, default: 'unlimited', description: 'How many instructions may start together.' }),
  speculate: flag(true, 'Whether an instruction may start behind an unresolved branch.'),
  addressStage: choice(
    ['merged', 'separate', 'splitStores'],
    'merged',
    'Whether an address is formed within the memory latency, or in a step of its own that needs only the base and a unit that serves "address". With splitStores only a store has that step, and its data is a second micro-operation.',
  ),
  stationRelease: choice(
    ['write', 'dispatch'],
    'write',
    'Whether a station is held until the result is written, or only until execution starts.',
  ),
  stationReuse: choice(['nextCycle', 'sameCycle'], 'nextCycle', 'When a released station can be given out again.'),
  unitRelease: choice(['lastExecute', 'write'], 'lastExecute', 'The last cycle in which an unpipelined unit is busy.'),

  buses: integerOr(['perPool', 'unlimited'], {
    default: 1,
    min: 1,
    max: 256,
    unit: 'results a cycle',
    description: 'Result buses. With perPool, each group of stations has one.',
  }),
  busArbitration: plugin(BUS_ARBITRATION, 'oldest', 'Which result gets a bus.'),
  branchUsesBus: flag(false, 'Whether a branch with no result takes a bus cycle.'),
  storeUsesBus: flag(false, 'Whether a store takes a bus cycle.'),

  resolveAt: choice(
    ['finish', 'start'],
    'finish',
    'Whether a branch is resolved at the end of its execution, or early enough in its first cycle to fetch in that cycle.',
  ),
  recovery: z.enum(['execute', 'drain', 'commit'], { error: 'must be one of execute, drain, commit' }).optional().meta({
    description:
      'When a misprediction is repaired: as the branch resolves; then, but with no issue until it commits; or as it commits. By default commit with a reorder buffer, and otherwise execute.',
  }),
  branchSettleCycles: integer({
    default: 0,
    min: 0,
    max: 16,
    unit: 'cycles',
    description: 'How long after it resolves a branch still holds back what must not be speculative.',
  }),

  commitWidth: optionalInteger({
    ...perCycle,
    description: 'Gives the machine a reorder buffer that commits this many. Without it there is none.',
  }),
  reorderBufferEntries: optionalInteger({
    min: 1,
    max: 4096,
    unit: 'instructions',
    description: `The size of the reorder buffer; 64 by default.`,
  }),
  entryReuse: choice(['nextCycle', 'sameCycle'], 'nextCycle', 'When what commit frees can be given out again.'),
  writeToCommit: integer({
    default: 1,
    min: 0,
    max: 16,
    unit: 'cycles',
    description: 'The least distance from a write on a bus to commit.',
  }),
  takenBranchEndsCommit: flag(false, 'Whether a taken branch is the last instruction to commit in its cycle.'),
  storeWrite: choice(
    ['execute', 'buffered', 'atCommit', 'afterCommit'],
    'execute',
    'When a store goes to the cache: as it executes; from the store queue once all before it have finished, which with a reorder buffer is as it commits; or after its commit, through the memory unit, keeping its station.',
  ),

  firstEntry: integer({
    default: 1,
    min: 0,
    max: 1,
    description: 'The number that tables give the first reorder-buffer entry.',
  }),
  labels,
};

type Plain = ValuesOf<typeof plain>;

const COMMIT_KEYS = [
  'commitWidth',
  'reorderBufferEntries',
  'entryReuse',
  'writeToCommit',
  'takenBranchEndsCommit',
  'firstEntry',
] as const;
const BUS_KEYS = ['buses', 'branchUsesBus', 'storeUsesBus'] as const;

export const parameters = {
  ...plain,
  storePath: policy<StorePath, Plain>(STORE_PATH, 'When a store goes to the cache.', {
    keys: ['storeWrite'],
    expand: ({ storeWrite }) => storeWrite,
  }),
  resultBuses: policy<ResultBuses, Plain>(RESULT_BUSES, 'The buses that results compete for.', {
    keys: BUS_KEYS,
    expand: ({ buses, branchUsesBus: carriesBranches, storeUsesBus: carriesStores }) => ({
      ...(buses === 'perPool' ? { use: buses } : { use: 'shared', count: buses }),
      ...{ carriesBranches, carriesStores },
    }),
  }),
  branchRecovery: policy<BranchRecovery | undefined, Plain>(BRANCH_RECOVERY, 'How a misprediction is repaired.', {
    keys: ['recovery'],
    expand: ({ recovery }) => recovery,
  }),
  commit: policy<CommitPolicy, Plain>(COMMIT_POLICY, 'How instructions commit.', {
    keys: COMMIT_KEYS,
    expand({ commitWidth: width, reorderBufferEntries: entries, writeToCommit, firstEntry, ...rest }) {
      const common = { entryReuse: rest.entryReuse, takenBranchEndsGroup: rest.takenBranchEndsCommit };
      if (width === undefined) return { use: 'none', ...common };
      return { use: 'reorderBuffer', width, entries, writeToCommit, firstEntry, ...common };
    },
  }),
};

/** The keys that are short for a policy. Each is absent where its policy is given. */
export type Shorthands = Partial<
  Pick<Plain, 'storeWrite' | 'recovery' | (typeof BUS_KEYS | typeof COMMIT_KEYS)[number]>
>;

/** What the engine is built from: policies in place of their shorthands, and none left to a default. */
export type StationOptions = Omit<ValuesOf<typeof parameters>, keyof Shorthands> & {
  readonly rename: RegisterState;
  readonly branchRecovery: BranchRecovery;
};
