import { describe, expect, it } from 'vitest';
import { formatListing, translateReachable } from '../../../../lab/input/schedule/listing.js';
import { randomProgram } from '../../../../lab/testing/random-program.js';
import { IDEAL_MEMORY, parseScenario, prepare, run, workspace } from '../../../support/machines.js';
import { overlappingLoops } from '../../../support/overlapping-loops.js';
import { randomLoops } from '../../../support/random-loops.js';
import { runOps } from '../../../support/scheduled-code.js';

/** A scheduled file beside `program.s`. */
function load(text, source) {
  const read = (path) => (path === 'program.s' ? new TextEncoder().encode(source) : undefined);
  return parseScenario(text, 'test.ops', {
    ...workspace,
    files: { ...workspace.files, resolve: (path) => path, read },
  });
}

describe.each(['hsp', 'vliw'])('a listing for %s', (name) => {
  const machine = { extends: name, ...IDEAL_MEMORY };
  // After fence.i the scheduler would take over from the text.
  const hazards = (seed) => randomProgram(seed, 12).source.replaceAll('fence.i', 'fence');

  it.each(
    [hazards(1), hazards(2), hazards(5), randomLoops(3), overlappingLoops(2).source, overlappingLoops(4).source].map(
      (source, index) => [index, source],
    ),
  )('runs exactly as the code that it lists (%i)', (_, source) => {
    const simulation = prepare(
      { ...load(`.schedule ${name}\n.program program.s`, source), schedule: undefined },
      machine,
    );
    simulation.runThrough();
    const { cycles, registers } = simulation.finish();
    const text = formatListing(simulation.core.scheduledCode, simulation.hart, {
      program: 'program.s',
      machine: name,
    });
    const again = run(load(text, source), machine, { set: ['core.scheduler.mode=none'] });
    expect([again.cycles, again.registers, again.stats['core.code.translations']]).toEqual([cycles, registers, 0]);
  });

  it('stays right when the scheduler has to make the code that it leaves out', () => {
    const { source } = overlappingLoops(4);
    const scenario = (text) => load(text, source);
    const part = prepare({ ...scenario(`.schedule ${name}\n.program program.s`), schedule: undefined }, machine, {
      set: ['core.scheduler.mode=global'],
      maxInstructions: 400,
    });
    part.runThrough();
    const text = formatListing(part.core.scheduledCode, part.hart, { program: 'program.s', machine: name });
    const { stats, exit } = run(scenario(text), machine);
    expect([exit.reason, stats['core.code.translations'] > 0]).toEqual(['ebreak', true]);
  });

  it('reaches the targets of branches and what follows a call, without running anything', () => {
    const source = 'jal f\n li x5, 77\n ebreak\n f: beqz x6, g\n jr x7\n g: li x5, 88\n ret';
    const { core, hart } = prepare(source, machine);
    translateReachable(core.scheduledCode, hart.pc);
    const text = formatListing(core.scheduledCode, hart, { program: 'program.s', machine: name });
    expect(text).toMatch(/addi x5, x0, 77 .*carries 0x\w+ +# +\d+: addi x5, x0, 77/);
    expect(text).toMatch(/# g\n.*addi x5, x0, 88/);
  });
});

describe("a program's schedule", () => {
  const source = 'first: li x5, 1\n second: addi x6, x5, 2\n store: sw x6, 0(sp)';
  const runText = (ops, machine = 'hsp') =>
    run(load(`.schedule ${machine}\n.program program.s\n${ops.replaceAll(';', '\n')}`, source), machine);

  it.each([
    ['addi x5, x0, 2 carries first', /test.ops:3: "addi x5, x0, 2" is no op for "addi x5, x0, 1"/],
    ['addi x5, x0, 1', /say which instruction/],
    ['addi x5, x0, 1 carries third', /"third" is neither an address nor a symbol/],
    ['addi x7, x0, 1 carries first', /must write x5/],
    ['addi x5, x0, 1 helps first', /only a scratch register/],
    ['addi x5, q1, 1 carries first', /no register "q1"/],
    ['spec sw x6, 0(x2) carries store', /cannot be speculative/],
    ['b1 = beq x5, x0 helps first', /is no op for/],
    ['r0 = calc.sqrt x5, x6 helps first', /no op "calc.sqrt"/],
    ['r0 = calc.addi x5, x6 helps first', /then a 32-bit number/],
    ['x5 = calc.add x5, x6 helps first', /writes a scratch register or a Boolean/],
    ['r0 = calc.add x5, x6 carries first', /only helps/],
    ['calc.add r0, x5, x6 helps first', /is written as in/],
    ['r0 = b1 ? calc.add x5, x6 helps first', /a chained op is a helper/],
    ['bra nowhere', /no label "nowhere"/],
    ['bra @second+1', /does not have that many/],
    ['a:; a: bra a', /defined twice/],
    ['addi x5, x0, 1 delay 1 carries first', /only a branch/],
    ['idle 2', /no "\|\|", "on" or "idle"/],
    ['.data', /belongs in the RISC-V program/],
    [
      'addi x5, x0, 1 carries first; sw x6, 0(x2) carries store',
      /does not follow the program.*next instruction is "addi x6/,
    ],
  ])('is refused for %s', (ops, message) => {
    expect(() => runText(ops)).toThrow(message);
  });

  it('really runs: a VLIW reader that comes too soon gets the old value, and the checker says so', () => {
    const ops = (bars) => `addi x5, x0, 1 carries first; ${bars} addi x6, x5, 2 carries second; bra @store; idle 5`;
    expect(runText(ops(''), 'vliw').registers.x6).toBe(3);
    expect(() => runText(ops('||'), 'vliw')).toThrow(/For x6: expected 3 .* found 2/);
  });

  it('is left aside by other cores, which run the program itself', () => {
    const scenario = parseScenario(`source: nop\nschedule: ".schedule vliw\\nidle 1"`, 'test.yaml', workspace);
    expect(run(scenario, 'hsp').instructions).toBe(1);
  });
});

describe('ops that stand alone', () => {
  it('may have data, and use pseudo-instructions', () => {
    const { registers } = runOps('hsp', '.data; value: .word 42; .text; la x5, value; lw x6, 0(x5)', 'hsp');
    expect(registers.x6).toBe(42);
  });

  it('are refused by other cores, by the checker, and without a known core', () => {
    expect(() => runOps('hsp', 'nop', 'ooo')).toThrow(/the stations core cannot run/);
    expect(() => run(load('.schedule hsp\nnop'), 'hsp')).toThrow(/no RISC-V program to check it against/);
    expect(() => load('.schedule itanium\nnop')).toThrow(/starts with ".schedule hsp" or/);
  });

  it("get the assembler's messages, on their own lines", () => {
    expect(() => runOps('hsp', 'nop; [b1] addy x5, x5, 1', 'hsp')).toThrow(/test.ops:3:.*addy/);
    expect(() => runOps('hsp', 'bt x5, on; on: nop', 'hsp')).toThrow(/test.ops:2: "x5" is no Boolean/);
  });
});
