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
    ['none', 'local', 'global'],
    'global',
    'Whether ops stay in source order, move within basic blocks, or move across branches, calls and iterations.',
  ),
  followBranches: step('Whether a region goes on at the target of a backward branch.'),
  followJumps: step('Whether a region goes on through jumps, calls and the returns whose address it knows.'),
  unroll: optionalInteger({
    min: 1,
    max: 16,
    unit: 'iterations',
    description: 'The most copies of a loop in one region; by default 4 in global mode, and otherwise 1.',
  }),
  ifConvert: optionalInteger({
    min: 0,
    max: 16,
    unit: 'instructions',
    description:
      'A forward branch over no more than this becomes a guard; by default 4 in global mode, and otherwise 0.',
  }),
  hoist: step('Whether an op may work early into a scratch register.'),
  speculate: step('Whether it may do so above an exit from its region.'),
  fill: z.enum(['none', 'likely', 'all'], { error: 'must be one of none, likely, all' }).optional().meta({
    description:
      'The branches whose delay is filled; by default the likely ones, unless the mode is none. A VLIW fills all or none.',
  }),
  moveReturns: step('Whether an HSP return goes ahead of the last ops of its region.'),
  pipelineLoops: step('Whether a VLIW overlaps the iterations of counted loops without branches.'),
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
    description: 'Integer registers beyond those of RISC-V, for the results of hoisted ops.',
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
  const global = given.mode === 'global';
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
  };
  const { followBranches, followJumps, hoist, speculate, moveReturns, pipelineLoops, unroll, ifConvert, fill } = steps;
  const switches = [followBranches, followJumps, hoist, speculate, moveReturns, pipelineLoops];
  if (!schedules && (switches.includes(true) || unroll > 1 || ifConvert > 0 || fill !== 'none'))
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
