import { describe, expect, test } from 'vitest';
import { definePlugin, integer } from '../../../kernel/index.js';
import { compare, show } from '../../../lab/host/index.js';
import { builtInPlugins } from '../../../lab/machine/built-in-plugins.js';
import { resolveMachine } from '../../../lab/machine/resolve.js';
import { CORE, defineCore } from '../../../plugins/contracts/index.js';
import { PRESETS } from '../../../plugins/machines/index.js';
import { workspace } from '../../support/machines.js';
import { checkAgainstReference, referenceFor } from '../../support/random-pairs.js';

const FAMILIES = ['inorder', 'scoreboard', 'tomasulo', 'dispatch-stack', 'hsp', 'ooo'];
const NOTHING = { source: 'nop' };

const configAt = (machine, width) => resolveMachine({ machine, width }, [], workspace).config;
const countsOf = ({ units }) => Object.fromEntries(Object.entries(units).map(([name, { count }]) => [name, count]));

test('a result gives the width of its machine', () => {
  const machines = [...FAMILIES, 'ppc604', 'rs6000', { extends: 'ds-para', core: { issueWidth: 'unlimited' } }];
  expect(compare(NOTHING, { machines }).runs.map(({ width }) => width)).toEqual([1, 1, 1, 2, 8, 4, 4, 2, 'unlimited']);
});

describe('at one width', () => {
  test.each([
    [4, { int: 4, branch: 2, load: 2, fadd: 2, fmul: 2, store: 1, mul: 1, div: 1, fdiv: 1 }],
    [16, { int: 16, branch: 8, load: 4, fadd: 4, fmul: 4, store: 4, mul: 4, div: 2, fdiv: 2 }],
  ])('%i, the families with pipelined units have the same ones', (width, counts) => {
    for (const machine of FAMILIES.filter((name) => name !== 'scoreboard'))
      expect(countsOf(configAt(machine, width)), machine).toEqual(counts);
  });

  // Independent additions need nothing but width: of the front end, the units, the stations, the buses and commit.
  test.each([1, 3, 8])('%i, each family runs independent additions at that rate', (width) => {
    const additions = Array.from({ length: 190 }, (_, index) => `addi x${5 + (index % 24)}, x0, 1`).join('\n');
    const source = `li x31, 20\n .balign 64\n loop: addi x31, x31, -1\n ${additions}\n bnez x31, loop`;
    const set = ['caches=null', 'memory.latencyCycles=0'];
    const machines = FAMILIES.filter((name) => name !== 'hsp');
    const { runs, notes } = compare({ source }, { machines, width, set, warmup: 2500 });
    expect(notes).toEqual([]);
    for (const { machine, ipc } of runs) {
      expect(ipc / width, machine.name).toBeGreaterThan(0.9);
      expect(ipc / width, machine.name).toBeLessThan(1.02);
    }
  });

  test('a machine that has it already is left as it is', () => {
    expect(configAt('ppc604', 4)).toEqual(show('ppc604').config);
  });

  test('every preset either follows and computes rightly, or is named with a reason', () => {
    const { runs, notes } = compare(NOTHING, { machines: PRESETS.map(({ name }) => name), width: 3 });
    const reference = referenceFor(101);
    for (const { machine, width } of runs) {
      const named = notes.some((note) => note.startsWith(`${machine.name} cannot follow --width 3`));
      expect(named, machine.name).toBe(width !== 3);
      if (FAMILIES.includes(machine.name)) checkAgainstReference(reference, machine.config);
    }
    expect(notes).toContain('rs6000 cannot follow --width 3, and keeps its own: the rs6000 core is always 2 wide.');
  });

  test('a chip whose structure caps its width is not called wider', () => {
    expect(compare(NOTHING, { machines: ['ppc604'], width: 8 })).toMatchObject({
      runs: [{ width: 4 }],
      notes: [expect.stringContaining('takes only one instruction a cycle')],
    });
  });

  test('ports do not fall below what one instruction needs', () => {
    expect(configAt('ppc604', 1).core).toMatchObject({ integerReadPorts: 3, floatReadPorts: 3, commitWidth: 1 });
  });

  test('policies are scaled as their shorthands are', () => {
    const machine = { extends: 'ooo', core: { resultBuses: { count: 2 }, commit: { entries: 32 } } };
    expect(configAt(machine, 8).core).toMatchObject({ resultBuses: { count: 4 }, commit: { width: 8, entries: 32 } });
  });

  test('what the user sets stays as it is set', () => {
    const options = { machines: ['ooo'], width: 8 };
    const { config } = compare(NOTHING, { ...options, set: ['core.buses=2', 'units.int.count=3'] }).runs[0].machine;
    expect([config.core.buses, config.units.int.count, config.core.commitWidth]).toEqual([2, 3, 8]);
    expect(compare(NOTHING, { ...options, set: ['core.issueWidth=2'] }).notes).toEqual([
      expect.stringContaining('core.issueWidth is set to 2'),
    ]);
  });

  test.each([0, 1.5, 65, '4'])('%j is refused', (width) => {
    expect(() => compare(NOTHING, { width })).toThrow(/options.width must be a whole number from 1 to 64/);
  });
});

describe('an outside core', () => {
  const { needs, create } = builtInPlugins().find('core', 'functional');
  const lanes = integer({ default: 2, min: 1, max: 16, description: 'Its width.' });
  const declaration = { name: 'mine', summary: 'A core', parameters: { lanes, wires: lanes }, needs, create };
  const compareAt = (plugin, width) => compare(NOTHING, { machines: [{ core: 'mine' }], plugins: [plugin], width });

  test('follows by its own declaration', () => {
    const plugin = defineCore({ ...declaration, width: { parameter: 'lanes', proportional: ['wires'] } });
    expect(compareAt(plugin, 6).runs).toMatchObject([{ width: 6, machine: { config: { core: { wires: 6 } } } }]);
  });

  test('needs none', () => {
    const { runs, notes } = compareAt(definePlugin({ kind: CORE, ...declaration }), 6);
    expect([runs[0].width, notes]).toEqual([undefined, [expect.stringContaining('the mine core declares no width')]]);
  });

  test('is refused if it names a parameter that it lacks', () => {
    expect(() => compareAt(defineCore({ ...declaration, width: { parameter: 'lane' } }))).toThrow(/its "width"/);
  });
});
