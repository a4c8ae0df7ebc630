import * as z from 'zod';
import { choice, flag, integer, optionalInteger, plugin, TagbusError, type ValuesOf } from '../../../kernel/index.js';
import { ALIAS_ANALYSIS, MAX_LATENCY, MAX_SCRATCH, type TargetModel } from '../../contracts/index.js';

const step = (description: string): z.ZodType<boolean | undefined> =>
  z
    .boolean({ error: 'must be true or false' })
    .optional()
    .meta({ description: `${description} By default as the mode has it.` });

const target = z.strictObject({
  issueWidth: optionalInteger({ min: 1, max: 256, unit: 'ops a cycle', description: 'Pipes, or ops in a packet.' }),
  fetchCycles: optionalInteger({ min: 0, max: 32, unit: 'cycles', description: 'The delay of a taken branch on HSP.' }),
  units: z
    .record(
      z.string(),
      z.strictObject({
        count: optionalInteger({ min: 1, max: 256, unit: 'units', description: 'How many there are.' }),
        latency: optionalInteger({ min: 1, max: MAX_LATENCY, unit: 'cycles', description: 'For all of its classes.' }),
      }),
    )
    .optional()
    .meta({ description: "Changes to the machine's units, by name." }),
});

export const parameters = {
  mode: choice(
    ['none', 'local', 'global', 'optimising'],
    'global',
    'Whether ops stay in source order, move within basic blocks, move across branches, calls and iterations, or take every step.',
  ),
  followBranches: step('Whether a region goes on at the target of a backward branch.'),
  followJumps: step('Whether a region goes on through jumps, calls and the returns whose address it knows.'),
  unroll: optionalInteger({
    min: 1,
    max: 16,
    unit: 'iterations',
    description:
      'The most copies of a loop in one region; by default 4 in the global and optimising modes, and otherwise 1.',
  }),
  ifConvert: optionalInteger({
    min: 0,
    max: 16,
    unit: 'instructions',
    description:
      'A forward branch over no more than this becomes a guard; by default 4 in the global and optimising modes, and otherwise 0.',
  }),
  hoist: step('Whether an op may work early into a scratch register.'),
  speculate: step('Whether it may do so above an exit from its region.'),
  fill: z.enum(['none', 'likely', 'all'], { error: 'must be one of none, likely, all' }).optional().meta({
    description:
      'The branches whose delay is filled; by default the likely ones, unless the mode is none. A VLIW fills all or none.',
  }),
  moveReturns: step('Whether an HSP return goes ahead of the last ops of its region.'),
  pipelineLoops: step('Whether a VLIW overlaps the iterations of counted loops without branches.'),
  convertElse: step(
    'Whether a branch with two short arms becomes a pair of guards, with any load whose address they choose.',
  ),
  hoistFloats: step('Whether floating-point ops are hoisted and renamed too. Their flags travel with their results.'),
  fillFromTargets: step("Whether a VLIW copies the first packets of a branch's target into its delay."),
  fillSideExits: step('Whether, on HSP, every branch in a loop of up to 1 KiB counts as likely for `fill`.'),
  limitGrowth: step('Whether a region ends where control is unlikely to get, rather than at its longest.'),
  moduloSchedule: step(
    'Whether either core overlaps the iterations of loops, with exits and guards, behind chained tests.',
  ),
  expandVariables: step('Whether those loops keep results in scratch registers, used in turn by copies of the kernel.'),
  followStrides: step('Whether their accesses are told apart by their strides, known bases and trip counts.'),
  forwardStores: step('Whether a value that one iteration stores and the next loads is passed in a register.'),
  testOverlap: step("Whether a test at a loop's entry chooses a faster version when its pointers do not overlap."),
  checkAddresses: step('Whether a loop compares a computed address with its arrays, so that accesses can pass it.'),
  profile: flag(false, 'Whether paths are chosen by a functional run of the same program and input. Results say so.'),
  loopOps: integer({
    default: 512,
    min: 1,
    max: 4096,
    unit: 'ops',
    description: 'The most that a modulo-scheduled loop may grow to. A longer interval is taken if need be.',
  }),
  fusePostIncrement: flag(true, 'Whether a VLIW joins an access and the step of its base register into one op.'),
  regionInstructions: integer({
    default: 64,
    min: 1,
    max: 128,
    unit: 'instructions',
    description: 'The longest region.',
  }),
  scratchRegisters: integer({
    default: 32,
    min: 0,
    max: MAX_SCRATCH,
    unit: 'registers',
    description: 'Registers beyond those of RISC-V, for hoisted and renamed results. Each holds an integer or a float.',
  }),
  aliasAnalysis: plugin(ALIAS_ANALYSIS, 'baseOffset', 'Decides whether a load may pass a store.'),
  target: target
    .default({} as z.output<typeof target>)
    .meta({ description: 'How the machine that is scheduled for differs from the one that runs the code.' }),
};

type Given = ValuesOf<typeof parameters>;

/** The parameters, with the mode's choice for every step that was left to it. */
export type Steps = { readonly [Name in keyof Given]-?: NonNullable<Given[Name]> };

export function stepsOf(given: Given): Steps {
  const optimises = given.mode === 'optimising';
  const global = optimises || given.mode === 'global';
  const schedules = given.mode !== 'none';
  const steps: Steps = {
    ...given,
    followBranches: given.followBranches ?? global,
    followJumps: given.followJumps ?? global,
    unroll: given.unroll ?? (global ? 4 : 1),
    ifConvert: given.ifConvert ?? (global ? 4 : 0),
    hoist: given.hoist ?? schedules,
    speculate: given.speculate ?? global,
    fill: given.fill ?? (schedules ? 'likely' : 'none'),
    moveReturns: given.moveReturns ?? schedules,
    pipelineLoops: given.pipelineLoops ?? global,
    convertElse: given.convertElse ?? optimises,
    hoistFloats: given.hoistFloats ?? optimises,
    fillFromTargets: given.fillFromTargets ?? optimises,
    fillSideExits: given.fillSideExits ?? optimises,
    limitGrowth: given.limitGrowth ?? optimises,
    moduloSchedule: given.moduloSchedule ?? optimises,
    expandVariables: given.expandVariables ?? optimises,
    followStrides: given.followStrides ?? optimises,
    forwardStores: given.forwardStores ?? optimises,
    checkAddresses: given.checkAddresses ?? optimises,
    testOverlap: given.testOverlap ?? optimises,
  };
  const { unroll, ifConvert, fill } = steps;
  const switchedOn = Object.values({ ...steps, fusePostIncrement: false }).includes(true);
  if (!schedules && (switchedOn || unroll > 1 || ifConvert > 0 || fill !== 'none'))
    throw new TagbusError('mode none takes no step. Set mode: local, and switch off the steps that you do not want.');
  return steps;
}

export function targetOf(
  executing: TargetModel,
  { issueWidth, fetchCycles, units = {} }: Steps['target'],
): TargetModel {
  const changed = Object.entries(units).map(([name, { count, latency }]) => {
    if (!Object.hasOwn(executing.units, name)) {
      const names = Object.keys(executing.units).join(', ') || 'none';
      throw new TagbusError(`scheduler.target.units.${name}: the machine has no such units. It has ${names}.`);
    }
    const group = executing.units[name];
    return [name, { ...group, ...(count && { count }), ...(latency && { latency, timing: undefined }) }];
  });
  return {
    ...executing,
    issueWidth: issueWidth ?? executing.issueWidth,
    fetchCycles: fetchCycles ?? executing.fetchCycles,
    units: { ...executing.units, ...Object.fromEntries(changed) },
  };
}
