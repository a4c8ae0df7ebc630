import { describe, expect, it } from 'vitest';
import { formatListing } from '../../../lab/input/schedule/listing.js';
import { formatOp } from '../../../plugins/contracts/index.js';
import { IDEAL_MEMORY, prepare, run, scenarioOf } from '../../support/machines.js';
import { overlappingLoops } from '../../support/overlapping-loops.js';
import { checkAgainstReference } from '../../support/random-pairs.js';

const idealOf = (name, scheduler = {}) => ({ extends: name, ...IDEAL_MEMORY, core: { scheduler } });

/** x10 and x11 point into one buffer, `gap` bytes apart, and x12 counts the trips. The fence hides all that from the scheduler. */
const loopOf = (body, trips, { gap = 4096, hidden = true } = {}) =>
  `la x10, buffer\n li x11, ${gap}\n add x11, x10, x11\n li x12, ${trips}\n ${hidden ? 'fence' : ''}
   top: ${body.replaceAll(';', '\n')}\n addi x12, x12, -1\n bnez x12, top\n out: ebreak\n .data\n buffer: .fill 2048, 4, 3`;

/** Measured, with the checker on, as what 120 more trips add. */
function cyclesEach(body, machine, layout) {
  const [few, more] = [60, 180].map((trips) => run(loopOf(body, trips, layout), machine).cycles);
  return Math.round((more - few) / 12) / 10;
}

function listingOf(source, machine) {
  const simulation = prepare(source, machine);
  simulation.runThrough();
  return formatListing(simulation.core.scheduledCode, simulation.hart, {
    program: 'test',
    machine: 'test',
    counts: true,
  });
}

/** Six accesses, which take three cycles on the VLIW's two D units. HSP has two units for the four loads. */
const STREAM =
  'fld f0, 0(x10); fld f1, 8(x10); fld f2, 16(x10); fld f3, 24(x10); fmadd.d f0, f0, f1, f2; fadd.d f0, f0, f3; ' +
  'fsd f0, 0(x11); addi x10, x10, 8; addi x11, x11, 8';

describe.each([
  // From a load through a multiply-add and an addition to the store, and for a multiplication and an addition.
  ['hsp', { chain: 2 + 4 + 3, product: 3 + 1 }],
  ['vliw', { chain: 5 + 5 + 5, product: 2 + 1 }],
])('modulo scheduling on %s', (name, { chain, product }) => {
  const machine = idealOf(name);

  it('overlaps iterations across stores, at the pace of the units', () => {
    expect(cyclesEach(STREAM, machine)).toBeLessThanOrEqual(3);
  });

  it.each(['moduloSchedule', 'followStrides', 'testOverlap'])('cannot without %s', (step) => {
    expect(cyclesEach(STREAM, idealOf(name, { [step]: false }))).toBeGreaterThanOrEqual(chain);
  });

  it('takes the safe version when a store feeds the next load, but not when it replaces what has been read', () => {
    expect(cyclesEach(STREAM, machine, { gap: 8 })).toBeGreaterThanOrEqual(chain);
    expect(cyclesEach(STREAM, machine, { gap: 0 })).toBeLessThanOrEqual(3);
  });

  it('runs no test where it knows the addresses', () => {
    const testsRun = (hidden) => listingOf(loopOf(STREAM, 30, { hidden }), machine).match(/calc\.above.* [1-9]\d*x/g);
    expect([testsRun(true)?.length, testsRun(false)]).toEqual([1, null]);
    expect(cyclesEach(STREAM, idealOf(name, { testOverlap: false }), { hidden: false })).toBeLessThanOrEqual(3);
  });

  it('is right at every distance between streams of different strides', () => {
    const body =
      'lw x5, 0(x10); mul x5, x5, x12; addi x5, x5, 1; mul x5, x5, x5; sw x5, 0(x11); addi x10, x10, 8; addi x11, x11, 4';
    // The load is 4 bytes further ahead with each of 12 trips, so only gaps up to about 50 are unsafe.
    const cycles = Array.from(
      { length: 24 },
      (_, index) => run(loopOf(body, 12, { gap: 4 * index - 14 }), machine).cycles,
    );
    expect(cycles[10]).toBeGreaterThan(1.3 * Math.max(cycles[0], cycles[23]));
  });

  it('does not trust a trip count that the counter will run past', () => {
    // The counter misses its bound, so the loop goes on until its store has caught up with its load.
    const source = `la x11, buffer\n addi x10, x11, 160\n li x12, 0\n li x13, 9\n li x14, 120\n fence
      top: lw x5, 0(x10)\n mul x5, x5, x5\n addi x5, x5, 1\n mul x5, x5, x5\n sw x5, 0(x11)\n addi x10, x10, 4\n addi x11, x11, 8
      addi x12, x12, 2\n beq x12, x14, out\n bne x12, x13, top\n out: ebreak\n .data\n buffer: .fill 256, 4, 3`;
    expect(run(source, machine).registers.x12).toBe(120);
  });

  it('overlaps a loop with a conditional part and an early exit', () => {
    const body =
      'lw x5, 0(x10); bltz x5, out; blt x5, x12, small; mul x6, x5, x5; j join; small: add x6, x5, x5; join: sw x6, 0(x11); addi x10, x10, 4; addi x11, x11, 4';
    const profiled = (steps) => cyclesEach(body, idealOf(name, { profile: true, ...steps }));
    expect(profiled({})).toBeLessThanOrEqual(4);
    expect(profiled({ moduloSchedule: false })).toBeGreaterThan(4);
  });

  it('overlaps a loop whose end has been copied into both arms of a branch', () => {
    const arm = (work) => `${work}; addi x10, x10, 4; addi x11, x11, 4; sw x5, -4(x11)`;
    const body = `lw x5, 0(x10); mul x6, x5, x12; andi x6, x6, 2; beqz x6, other; ${arm('addi x5, x5, 1')}; addi x12, x12, -1; bnez x12, top; j out;
      other: ${arm('slli x5, x5, 1')}`;
    // Both arms are issued, which with the tests and moves is some 25 ops.
    expect(cyclesEach(body, machine)).toBeLessThanOrEqual(5);
    expect(cyclesEach(body, idealOf(name, { convertElse: false }))).toBeGreaterThan(6);
  });

  it('tests streams whose stride is in a register', () => {
    const body = STREAM.replace(/addi (x1[01]), x1[01], 8/g, 'add $1, $1, x13');
    const cycles = (stride, gap) => run(`li x13, ${stride}\n ${loopOf(body, 100, { gap })}`, machine).cycles;
    expect(cycles(40, 0)).toBeLessThan(400);
    for (const [stride, gap] of [
      [40, 40],
      [0, 0],
    ])
      expect(cycles(stride, gap)).toBeGreaterThan(100 * chain);
  });

  it('passes a stored value to the next iteration in a register', () => {
    const body = 'lw x5, 0(x10); mul x5, x5, x12; sw x5, 4(x10); addi x10, x10, 4';
    // A move takes the place of the load on the recurrence.
    expect(cyclesEach(body, machine)).toBe(product);
    expect(cyclesEach(body, idealOf(name, { forwardStores: false }))).toBeGreaterThan(product);
  });

  it('lets loads pass a computed address that it checks, and leaves the loop when the check fails', () => {
    const body =
      'lw x5, 0(x10); slli x5, x5, 2; add x5, x5, x11; lw x6, 4(x10); mul x6, x6, x6; mul x6, x6, x6; andi x6, x6, 7; sw x6, 0(x5); addi x10, x10, 4';
    const unchecked = cyclesEach(body, idealOf(name, { checkAddresses: false }));
    expect(cyclesEach(body, machine)).toBeLessThan(0.6 * unchecked);
    // Now the stores land on indices that are about to be read.
    const [apart, among] = [4096, 80].map((gap) => run(loopOf(body, 40, { gap }), machine).cycles);
    expect(among).toBeGreaterThan(apart);
  });

  it('keeps to its scratch registers and to its limit on code', () => {
    const source = loopOf(STREAM, 30);
    const highest = (text) => Math.max(...text.match(/(?<=\br)\d+\b/g).map(Number));
    expect(highest(listingOf(source, idealOf(name, { scratchRegisters: 3 })))).toBeLessThan(3);
    const opsWith = (loopOps) => run(source, idealOf(name, { loopOps })).stats['core.code.ops'];
    expect(opsWith(40)).toBeLessThan(opsWith(512));
  });

  it('computes what the reference does for random loops that overlap, leave early and fault', () => {
    let [loops, faults] = [0, 0];
    for (let seed = 1; seed <= 10; seed++) {
      const { source, xlen } = overlappingLoops(seed + (name === 'hsp' ? 0 : 100));
      const scenario = scenarioOf(source, '{}', xlen);
      const result = checkAgainstReference({ scenario, expected: run(scenario, 'functional') }, name);
      loops += Object.keys(result.stats).filter((each) => each.endsWith('.stages')).length;
      faults += result.registers.x31;
    }
    expect(loops).toBeGreaterThan(20);
    expect(faults).toBeGreaterThan(0);
  });
});

describe.each(['hsp', 'vliw'])('a region for %s', (name) => {
  const opsOf = (source, scheduler) => {
    const { core, hart } = prepare(source, idealOf(name, scheduler));
    core.scheduledCode.entryOf(hart.pc);
    return core.scheduledCode.ops.map((op) => formatOp(op, hart));
  };

  it('raises the flags of a hoisted op only if the program gets to it', () => {
    const source = (branch) => `li x5, -1\n fmv.w.x f1, x5\n fence\n mul x6, x5, x5\n ${branch} x6, out
      fcvt.w.s x7, f1\n ${'add x7, x7, x7\n'.repeat(5)} out: frflags x8`;
    expect(listingOf(source('bnez'), idealOf(name))).toMatch(/spec fcvt.w.s r\d+, f1.* 1x/);
    // Converting a NaN is invalid.
    expect(['bnez', 'beqz'].map((branch) => run(source(branch), idealOf(name)).registers.x8)).toEqual([0, 16]);
    expect(listingOf(source('bnez'), idealOf(name, { hoistFloats: false }))).not.toMatch(/spec fcvt/);
  });

  it('turns both arms of a branch into guards', () => {
    const source = 'blt x5, x6, other\n li x7, 1\n j join\n other: li x7, 2\n join: ebreak';
    const branches = (convertElse) => opsOf(source, { convertElse }).filter((op) => /\bb[tf] /.test(op)).length;
    expect([branches(true), branches(false)]).toEqual([0, 1]);
  });

  it('ends where control is unlikely to get', () => {
    const source = `${'blt x5, x6, out\n'.repeat(12)} ${'nop\n'.repeat(5)} out: ebreak`;
    const exits = (limitGrowth) => opsOf(source, { limitGrowth }).filter((op) => /\bbt /.test(op)).length;
    // 0.7 to the power 7 is the first below a tenth.
    expect([exits(true), exits(false)]).toEqual([7, 12]);
  });

  it('follows the way that a profile found, and says how much was profiled', () => {
    const source = `li x5, 200\n top: bnez x5, usual\n ${'addi x6, x6, 1\n'.repeat(14)} usual: addi x5, x5, -1\n bnez x5, top`;
    const warnings = [];
    const host = { warn: (message) => warnings.push(message) };
    const [guessed, profiled] = [false, true].map((profile) => run(source, idealOf(name, { profile }), { host }));
    expect(warnings).toEqual([expect.stringMatching(/is scheduled from a profile of the same program and input/)]);
    expect(guessed.stats['core.branches.taken']).toBeGreaterThanOrEqual(200);
    expect(profiled.stats['core.branches.taken']).toBeLessThan(110);
    expect(profiled.stats['core.scheduler.profiledInstructions']).toBe(1 + 3 * 200);
    expect(guessed.stats).not.toHaveProperty('core.scheduler.profiledInstructions');
  });

  it('makes no more ops for each instruction of a long program than of a short one', () => {
    const block = (_, number) =>
      `l${number}: lw x5, 0(sp)\n blt x5, x6, l${number + 2}\n ${'add x7, x7, x5\n'.repeat(5)}`;
    const [short, long] = [40, 160].map((blocks) => {
      const source = `li x6, 9\n ${Array.from({ length: blocks }, block).join('')} l${blocks}: l${blocks + 1}: ebreak`;
      return run(source, idealOf(name)).stats['core.code.ops'] / blocks;
    });
    expect(long).toBeLessThan(1.15 * short);
  });
});

it("a VLIW starts a branch's target in its delay", () => {
  const source = `li x6, 1\n fence\n bnez x6, on\n ebreak\n on: lw x5, 0(sp)\n add x5, x5, x5\n ebreak`;
  const [without, filled] = [false, true].map(
    (fillFromTargets) => run(source, idealOf('vliw', { fillFromTargets })).cycles,
  );
  // The load issues with the branch, and the addition in the last cycle of the delay.
  expect(without - filled).toBe(6);
});

it('HSP does not deadlock on an exit in the delay region of the jump that closes a kernel', () => {
  const core = {
    fetchWidth: 2,
    bufferEntries: 2,
    scheduler: { mode: 'optimising', target: { units: { branch: { count: 2 } } } },
  };
  const { stats, registers } = run(loopOf(STREAM, 30), {
    extends: 'hsp-working',
    core,
    units: { branch: { count: 1 } },
  });
  expect([Object.keys(stats).some((each) => each.endsWith('.stages')), registers.x12]).toEqual([true, 0]);
});

describe('a listing explains', () => {
  const explained = (body, scheduler) =>
    listingOf(loopOf(body, 30), idealOf('vliw', { pipelineLoops: false, ...scheduler }));

  it.each([
    [STREAM, {}, /interval of 3 \(units need 3, recurrences 1\)[^@]*set by the D units[^@]*checks 1 pair of pointers/],
    ['fld f1, 0(x10); fadd.d f0, f0, f1; addi x10, x10, 8', {}, /Recurrences need 5, set by fadd.d f0, f0, f1\./],
    [
      'lw x5, 0(x10); lw x6, 0(x11); sw x5, 0(x11); mv x11, x10',
      { followStrides: false },
      /since "lw .*" may read what "sw x5, 0\(x11\)" wrote/,
    ],
    [STREAM, { scratchRegisters: 1 }, /At 3.* the scratch registers would run out/],
    ['fence', {}, /not pipelined: its likely path ends with "fence/],
    [`blt x12, x10, skip; ${'nop;'.repeat(14)} skip: nop`, {}, /not pipelined: it branches within itself/],
    [STREAM, { moduloSchedule: false }, /not pipelined: moduloSchedule is off/],
  ])('loop %#', (body, scheduler, remark) => {
    expect(explained(body, scheduler)).toMatch(remark);
  });
});
