/** The state that each machine's own registers give a handler, judged against the reference. */
import { describe, expect, it } from 'vitest';
import { run as runInLibrary } from '../../../lab/host/library.js';
import { loadScenario } from '../../../lab/input/scenario.js';
import { resolveMachine } from '../../../lab/machine/resolve.js';
import { withAltered } from '../../support/broken-plugins.js';
import { run, scenarioOf, simulateOn, workspace } from '../../support/machines.js';
import { referenceFor } from '../../support/random-pairs.js';
import { randomPreciseMachine, runWithRandomTraps } from '../../support/random-traps.js';

/** Short operations overtake long ones, registers are written again and again, and the branch is mispredicted. */
const PROGRAM = scenarioOf(
  `     mul  x5, x6, x7
        addi x6, x6, 1
        addi x6, x6, 2
        sw   x6, 0(x8)
        bnez x7, right
        li   x6, 99
 right: fadd.d f1, f1, f2
        lw   x5, 0(x8)
        csrr x10, fflags
        addi x6, x6, 1`,
  '{x6: 3, x7: 2, x8: 1024, f2: 0.5}',
);
const INSTRUCTIONS = 9;
const { registers: FINAL_REGISTERS } = run(PROGRAM, 'functional');

const machineWith = (rename, core = {}) => ({
  core: {
    use: 'stations',
    issueWidth: 2,
    commitWidth: 2,
    recovery: 'execute',
    storeWrite: 'atCommit',
    rename,
    ...core,
  },
  predictor: 'static',
  units: { int: { count: 2 }, mul: { latency: 6 }, fadd: { latency: 3 } },
});

const PRECISE = [
  'inOrderCompletion',
  { use: 'reorderBuffer', bypass: false },
  'reorderBuffer',
  'futureFile',
  { use: 'futureFile', recovery: 'immediate' },
  'historyBuffer',
  { use: 'historyBuffer', waw: 'rename' },
  'checkpoints',
  'physicalFile',
];

const oneTo = (last) => Array.from({ length: last }, (_, index) => index + 1);

/** One run for each of the options. Returns the traps, after checking that each run ends as the reference's does. */
function trapsOf(description, eachOptions, { registry = workspace.registry, check = true } = {}) {
  const machine = resolveMachine({ machine: description }, [], { ...workspace, registry });
  return eachOptions.flatMap((options) => {
    const result = simulateOn(PROGRAM, machine, { registry, check, ...options });
    if (check) expect([result.instructions, result.registers]).toEqual([INSTRUCTIONS, FINAL_REGISTERS]);
    return result.traps;
  });
}

const EACH_FAULT = oneTo(INSTRUCTIONS).map((number) => ({ faultAt: [number] }));
const imprecise = (traps) => traps.filter(({ precise }) => !precise);

describe.each(PRECISE)('the scheme %j', (rename) => {
  it("gives the reference's state at a fault in each instruction", () => {
    const traps = trapsOf(machineWith(rename), EACH_FAULT);
    expect(traps.map(({ instruction }) => instruction)).toEqual(oneTo(INSTRUCTIONS));
    expect(imprecise(traps)).toEqual([]);
  });

  it("gives the reference's state at an interrupt in each cycle", () => {
    // In the last two cycles there may be nothing left to interrupt.
    const cycles = oneTo(run(PROGRAM, machineWith(rename)).cycles - 2);
    const eachCycle = cycles.map((cycle) => ({ interruptAt: [cycle] }));
    const traps = trapsOf(machineWith(rename), eachCycle);
    expect(traps.map(({ request }) => request)).toEqual(cycles);
    expect(imprecise(traps)).toEqual([]);
  });
});

describe('random machines with a precise scheme', () => {
  it.each([1, 2])('are precise at random traps in program %i, which has traps of its own', (seed) => {
    const reference = referenceFor(seed);
    for (const machineSeed of oneTo(3).map((index) => 6 * seed + index)) {
      const traps = runWithRandomTraps(reference, randomPreciseMachine(machineSeed), machineSeed);
      expect(imprecise(traps), `machine ${machineSeed}`).toEqual([]);
    }
  });
});

describe.each([
  'inorder',
  'five-stage',
  { extends: 'inorder', core: { issueWidth: 4, storeWrite: 'execute', branchResolve: 'MEM', memoryStage: true } },
  'rs6000',
  { extends: 'america', core: { countLoopIdiom: true } },
])('%j, which lets nothing pass an instruction that faults,', (machine) => {
  it("gives the reference's state at a fault in each instruction", () => {
    const traps = trapsOf(machine, EACH_FAULT);
    expect(traps.map(({ instruction }) => instruction)).toEqual(oneTo(INSTRUCTIONS));
    expect(imprecise(traps)).toEqual([]);
  });

  it('is precise at random faults and interrupts', () => {
    for (const seed of [1, 2, 3]) expect(imprecise(runWithRandomTraps(referenceFor(seed), machine, seed))).toEqual([]);
  });

  it('lets a long operation finish at an interrupt, and all that has overtaken it', () => {
    const scenario = scenarioOf(`fdiv.d f1, f2, f2\n addi x5, x0, 1\n fence`, '{f2: 1.5}');
    const [{ start }] = run(scenario, machine, { timeline: true }).timeline;
    expect(run(scenario, machine, { interruptAt: [start + 5] }).traps).toMatchObject([
      { instruction: 3, precise: true, saved: { registers: { f1: 1, x5: 1 } } },
    ]);
  });
});

describe("the RS/6000's branch unit", () => {
  // Grohoski's example: a branch and link is carried out before the load ahead of it interrupts.
  it('takes back the link register that it changed beyond a faulting load', () => {
    const scenario = scenarioOf('lw x5, 0(x8)\n jal x1, next\n next: nop', '{x1: 77, x8: 1024}');
    const [load, call] = run(scenario, 'rs6000', { timeline: true }).timeline;
    expect(call.write).toBeLessThan(load.start);
    expect(run(scenario, 'rs6000', { faultAt: [1] }).traps).toMatchObject([
      { precise: true, saved: { pc: 0x10000, registers: { x1: 77 } } },
    ]);
  });
});

describe.each(['cs252-tomasulo', 'cs252-scoreboard', 'ds-xbar'])('%s, which writes out of order,', (machine) => {
  const overtaken = scenarioOf('div x5, x6, x7\n fadd.d f1, f2, f2', '{x5: 1, x6: 42, x7: 6, f2: 1.5}');

  it('shows a later result at a fault, and none from the instruction that faulted', () => {
    const { traps, registers } = run(overtaken, machine, { faultAt: [1] });
    expect(traps).toMatchObject([
      {
        precise: false,
        differing: ['f1'],
        saved: { pc: 0x10000, registers: { x5: 1, f1: 3 } },
        reference: { pc: 0x10000, registers: { x5: 1, f1: 0 } },
      },
    ]);
    expect(registers).toMatchObject({ x5: 7, f1: 3 });
  });

  it('is imprecise at an interrupt, unless it drains first', () => {
    expect(run(overtaken, machine, { interruptAt: [7] }).traps).toMatchObject([{ instruction: 1, differing: ['f1'] }]);
    expect(run(overtaken, machine, { interruptAt: [7], drain: true }).traps).toMatchObject([
      { instruction: 3, precise: true, saved: { registers: { x5: 7, f1: 3 } } },
    ]);
  });

  it('still ends as it should after a fault in any instruction', () => {
    expect(trapsOf(machine, EACH_FAULT)).toHaveLength(INSTRUCTIONS);
  });
});

describe('a reorder buffer whose stores do not wait for it', () => {
  it('has precise registers and imprecise memory', () => {
    const scenario = scenarioOf('mul x5, x6, x6\n sw x6, 0(x8)', '{x6: 3, x8: 1024}');
    const { traps } = run(scenario, machineWith('reorderBuffer', { storeWrite: 'execute' }), { faultAt: [1] });
    expect(traps).toMatchObject([{ precise: false, differing: [], earlyStores: 1 }]);
  });
});

describe('a scheme broken on purpose', () => {
  const broken = (name, alter) => withAltered('registerState', name, alter);
  const keepsNewValues = (scheme) =>
    (scheme.squash = ({ instruction }) => (scheme.file.tags[instruction.destination] = undefined));
  const skipsReplay = (scheme) => (scheme.replay = ({ pending }) => (pending && scheme.file.claim(pending), 1));

  it.each([
    ['historyBuffer', 'does not write old values back', keepsNewValues],
    ['checkpoints', 'does not replay', skipsReplay],
    ['inOrderCompletion', 'lets results pass', (scheme) => (scheme.mayStart = scheme.mayWrite = () => true)],
    ['reorderBuffer', 'writes its file early', (scheme) => (scheme.write = (record) => scheme.commit(record, 0))],
  ])('is shown to be imprecise: %s that %s', (name, _, alter) => {
    const options = { ...broken(name, alter), check: false };
    const limited = EACH_FAULT.slice(0, 4).map((each) => ({ ...each, maxCycles: 100 }));
    expect(imprecise(trapsOf(machineWith('broken'), limited, options))).not.toEqual([]);
  });

  // The addition has made x6 4 when the multiply faults. If that stays, the multiply gives 16 when it is run again.
  it.each([
    ['historyBuffer', keepsNewValues],
    ['futureFile', (scheme) => (scheme.repair = () => {})],
  ])('goes on from its own wrong registers: %s', (name, alter) => {
    const scenario = scenarioOf('mul x5, x6, x6\n addi x6, x6, 1', '{x6: 3}');
    expect(() => run(scenario, machineWith('broken'), { ...broken(name, alter), faultAt: [1] })).toThrow(
      /For x5: expected 9 .*, found 16 /,
    );
  });
});

describe("Hsing's eight instructions", () => {
  const scenario = loadScenario('precise-three-states', workspace);

  it.each(scenario.machines.map((choice) => resolveMachine(choice, [], workspace)))(
    'leave the in-order state when the fifth faults, on $name',
    (machine) => {
      const { traps } = simulateOn(scenario, machine, { registry: workspace.registry, check: true, faultAt: [5] });
      expect(traps[0].saved).toMatchObject({ pc: 0x10010, registers: { x3: 1, x4: 0, x7: 4, x8: 3 } });
    },
  );
});

describe('a request for a trap', () => {
  it.each([
    ['functional', { faultAt: [1] }, /functional: the functional core does not model the state at a trap/],
    ['hsp', { interruptAt: [1] }, /hsp: the hsp core does not model/],
    ['ooo', { faultAt: [0] }, /counts instructions from 1, so 0 is not one/],
    ['ooo', { interruptAt: [0] }, /counts cycles from 1, so 0 is not one/],
    ['ooo', { drain: true }, /Give its cycle with --interrupt-at/],
    ['ooo', { faultAt: [5], skip: 2 }, /need a whole run/],
  ])('is refused on %s with %j', (machine, options, message) => {
    expect(() => run(PROGRAM, machine, options)).toThrow(message);
  });

  it('can come through the library', () => {
    const { traps } = runInLibrary('cs252-tomasulo', { interruptAt: [12], drain: true, faultAt: [1] });
    expect(traps.map(({ cause }) => cause)).toEqual(['fault', 'interrupt']);
  });

  it('brings a warning if the run ends first', () => {
    const warnings = [];
    const host = { warn: (message) => warnings.push(message) };
    const { traps } = run(PROGRAM, 'ooo', { faultAt: [10, 9], interruptAt: [100000], host });
    expect(traps).toMatchObject([{ cause: 'fault', instruction: 9, precise: true }]);
    expect(warnings).toEqual([
      'No interrupt was taken for cycle 100000: the run ended first.',
      'No fault was taken at instruction 10: the run ended first.',
    ]);
  });
});
