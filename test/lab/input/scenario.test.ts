import { expect, test } from 'vitest';
import { loadScenario } from '../../../lab/input/scenario.js';
import { resolveMachine } from '../../../lab/machine/resolve.js';
import { run } from '../../support/machines.js';
import { workspaceWith } from '../harness.js';

const load = (yaml, others = {}) => loadScenario('s.yaml', workspaceWith({ 's.yaml': yaml, ...others }));

test('init sets registers and memory, where a float is a double and an integer a word', () => {
  const scenario = load(`
source: |
  fld f1, 40(x2)
  fadd.d f1, f1, f4
  fcvt.w.d a0, f1
  lw a1, 256(x2)
  lw a2, 260(x2)
init: {x2: 1024, f4: 4.0, a3: -0x10, a4: "12", mem: {1064: 2.0, 0x504: 7, 1280: -20}}`);
  const { registers, exit } = run(scenario, 'functional');
  expect(Object.values(registers).slice(10, 15)).toEqual([6, -20, 7, -16, 12]);
  expect(exit).toMatchObject({ reason: 'end', code: 0 });
});

test('empty keys are absent ones', () => {
  expect(load('source: nop\nprogram:\ninit:\n  mem:\nmachines:').memory.size).toBe(0);
});

test('the program and machines are relative to the scenario, and a machine may be written in place', () => {
  const workspace = workspaceWith({
    'lab/s.yaml': 'program: src/k.s\nmachines: [inorder, m.yaml, {name: mine, extends: m.yaml}]',
    'lab/src/k.s': 'nop\nnop',
    'lab/m.yaml': 'extends: functional',
  });
  const scenario = loadScenario('lab/s.yaml', workspace);
  expect(run(scenario, 'functional').instructions).toBe(2);
  const machines = scenario.machines.map((choice) => resolveMachine(choice, [], workspace));
  expect(machines.map(({ name, config }) => `${name} ${config.core.use}`)).toEqual([
    'inorder inorder',
    'm functional',
    'mine functional',
  ]);
});

test('arguments reach the guest as they were written', () => {
  const words = ['1.0', '007', '0x10', '1e3', '12345678901234567890', 'True', 'null'];
  expect(load(`source: nop\narguments: [${words.join(', ')}, "a\\tb"]`).arguments).toEqual([...words, 'a\tb']);
});

test('assembly is RV32 unless the caller, the scenario or an instruction says otherwise', () => {
  const workspace = workspaceWith({ 'a.s': 'nop', 'b.s': 'ld a0, 0(sp)', 'c.yaml': 'program: a.s\nxlen: 64' });
  const widths = [['a.s'], ['a.s', 64], ['b.s'], ['c.yaml'], ['c.yaml', 32]].map(
    ([input, xlen]) => loadScenario(input, workspace, { xlen }).program.xlen,
  );
  expect(widths).toEqual([32, 64, 64, 64, 32]);
});

test.each([
  ['', 'a scenario needs "program"'],
  ['source:', 'a scenario needs "program"'],
  ['extends: ooo', 'looks like a machine file'],
  ['source: nop\nprogram: a.s', 'not both'],
  ['program: "nop\\nnop"', 'Put assembly under "source"'],
  ['program: a.s', 's.yaml:1:1: there is no program a.s.'],
  ['source: nop\nmachine: [ooo]', 'Did you mean machines?'],
  ['source: nop\n__proto__: {xlen: 64}', '__proto__: a scenario has no such setting'],
  ['source: nop\nxlen: 16', 'xlen must be 32 or 64'],
  ['source: nop\narguments: [{a: 1}]', 'arguments.0 must be text'],
  ['source: nop\ninit: {x1: true}', 'init.x1 must be an integer, a float or a symbol'],
  ['source: nop\ninit: {mem: [1]}', 'init.mem must be a mapping'],
  ['source: nop\ninit: {mem: {400h: 1}}', '"400h" is neither a whole address'],
  ['source: nop\ninit: {mem: {1.5: 1}}', '"1.5" is neither a whole address'],
])('the scenario %j is refused', (yaml, message) => expect(() => load(yaml)).toThrow(message));

test.each(['__proto__', 'constructor'])('%s is neither a register nor a symbol', (key) => {
  for (const init of [`{${key}: 1}`, `{x1: ${key}}`, `{mem: {${key}: 1}}`]) {
    expect(() => run(load(`source: nop\ninit: ${init}`), 'functional')).toThrow(
      expect.objectContaining({ name: 'TagbusError', message: expect.stringContaining(key) }),
    );
  }
});

test('an input is a file or a bundled name, and anything else gets a hint', () => {
  const workspace = workspaceWith({
    'bundled/daxpy.yaml': 'source: nop',
    'a.c': 'int x;',
    'a.zip': 'PK\x03\x04\0\0',
    'a.s': '\n',
  });
  expect(loadScenario('daxpy', workspace).name).toBe('daxpy');
  const hints = {
    daxpi: 'Did you mean daxpy?',
    other: 'list scenarios',
    'a.c': 'Compile it',
    'a.zip': 'neither an ELF',
    'a.s': 'is empty',
  };
  for (const [input, hint] of Object.entries(hints)) expect(() => loadScenario(input, workspace)).toThrow(hint);
});

test('a loop that counts down to address 0 runs as an exercise, and is otherwise told of a remedy that works', () => {
  const exitOf = (first, init) =>
    run(load(`source: "${first}; 1: fld f0, 0(x1); addi x1, x1, -8; bnez x1, 1b"\ninit: ${init}`), 'functional').exit;
  expect(exitOf('nop', '{x1: 40}').reason).toBe('end');
  expect(exitOf('li x1, 40', '{}').message).toMatch(/0x18 is not readable.*null pointers.*init: \{mem: \{0: 0\}\}/);
  expect(exitOf('li x1, 40', '{mem: {0: 0}}').reason).toBe('end');
  expect(exitOf('li x1, -8', '{}').message).not.toContain('null pointers');
});
