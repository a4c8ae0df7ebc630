/** Expected figures are counted from the programs, or from a machine's tables cycle by cycle. */
import { describe, expect, test } from 'vitest';
import { PRESETS } from '../../plugins/machines/index.js';
import { IDEAL_MEMORY, prepare, run } from '../support/machines.js';

const WATCHED = ['observers.utilisation={}'];
const MIXED = `
  .data
cells: .zero 512
  .text
main: la s0, cells
  li s1, 6
loop: fld f1, 0(s0)
  fadd.d f2, f1, f2
  fmul.d f3, f2, f2
  fsd f3, 8(s0)
  div t0, s0, s1
  addi s0, s0, 64
  addi s1, s1, -1
  bnez s1, loop`;

const utilisationOf = ({ stats }) =>
  Object.fromEntries(
    Object.entries(stats).flatMap(([name, value]) =>
      name.startsWith('observers.utilisation.') ? [[name.slice(22), value]] : [],
    ),
  );

describe('utilisation', () => {
  test.each(['inorder', 'tomasulo', 'dispatch-stack', 'ooo'])(
    'on %s, a pipelined unit is busy for a cycle an operation, and another for its latency',
    (preset) => {
      const units = {
        mul: { count: 2, latency: 5, pipelined: true, serves: ['mul'] },
        div: { count: 1, latency: 10, pipelined: false, timing: null, serves: ['div'] },
      };
      const source = 'mul t0, s0, s0\nmul t1, s0, s0\nmul t2, s0, s0\ndiv t3, s0, s0\ndiv t4, s0, s0';
      const result = run(source, { extends: preset, ...IDEAL_MEMORY, units }, { set: WATCHED });
      const busy = (name) => utilisationOf(result)[`units.${name}`] * result.cycles;
      expect([busy('mul.inUse'), busy('mul.share')]).toEqual([expect.closeTo(3), expect.closeTo(1.5)]);
      expect(busy('div.share')).toBeCloseTo(20);
    },
  );

  test('a scoreboard holds a unit from issue through the write', () => {
    const result = run(MIXED, 'scoreboard', { set: WATCHED, timeline: true });
    const held = result.timeline
      .filter(({ text }) => text.startsWith('fmul'))
      .map((row) => row.write - row.allocate + 1);
    expect(utilisationOf(result)['units.fmul.inUse'] * result.cycles).toBeCloseTo(held.reduce((a, b) => a + b));
  });

  test("Tomasulo's stations are held from issue through the write, and the bus carries each result once", () => {
    const result = run(MIXED, 'cs252-tomasulo', { set: WATCHED, timeline: true });
    const rows = (pattern) => result.timeline.filter(({ text }) => pattern.test(text));
    const used = (name) => utilisationOf(result)[name] * result.cycles;
    const [multipliers] = Object.entries(result.machine.config.stations).find(([, { serves }]) =>
      serves.includes('fmul'),
    );
    expect(result.machine.config.stations[multipliers].serves).toContain('div');
    const held = rows(/^(fmul|div)/).reduce((sum, row) => sum + row.write - row.allocate + 1, 0);
    expect(used(`stations.${multipliers}.inUse`)).toBeCloseTo(held);
    const { branchUsesBus, storeUsesBus } = result.machine.config.core;
    const idle = (branchUsesBus ? 0 : rows(/^bne/).length) + (storeUsesBus ? 0 : rows(/^fsd/).length);
    expect(used('buses.result.share')).toBeCloseTo(result.instructions - idle);
  });

  test.each(PRESETS.map(({ name }) => name).filter((name) => name !== 'functional'))(
    'on %s it changes no timing, is the same if the core never sleeps, and is never above 1',
    (preset) => {
      const options = { check: false };
      const result = run(MIXED, preset, { ...options, set: WATCHED });
      const figures = utilisationOf(result);
      expect(result.cycles).toBe(run(MIXED, preset, options).cycles);
      expect(utilisationOf(run(MIXED, preset, { ...options, set: WATCHED, stepEveryCycle: true }))).toEqual(figures);
      expect(Object.values(figures).some((value) => value > 0)).toBe(true);
      for (const [name, value] of Object.entries(figures)) {
        expect(value, name).toBeGreaterThanOrEqual(0);
        if (name.endsWith('.share')) expect(value, name).toBeLessThanOrEqual(1);
      }
    },
  );

  test("the Model 91's stations are as full as its tables show", () => {
    const simulation = prepare(MIXED, 'ibm360-91', { set: WATCHED });
    let held = 0;
    while (!simulation.finished) {
      simulation.runThrough(simulation.cycle + 1);
      const rows = simulation.tables().flatMap((table) => table.rows);
      held += rows.filter(
        (row) => /^M\d/.test(String(row[0])) && row.some((cell) => /^fmul/.test(String(cell))),
      ).length;
    }
    const result = simulation.finish();
    // A table shows the end of a cycle, and so misses the last in which each of the six multiplies had its station.
    expect(utilisationOf(result)['stations.multiply.inUse'] * result.cycles).toBeCloseTo(held + 6);
  });
});

test('basicBlocks counts the instructions between branches, and between taken ones', () => {
  const source = 'li s1, 4\nloop: nop\nbeqz s1, loop\naddi s1, s1, -1\nnop\nbnez s1, loop';
  const { stats } = run(source, 'ooo', { set: ['observers.basicBlocks={}'] });
  const of = (name) =>
    ['count', 'meanLength', 'lengths.2', 'lengths.5'].map((key) => stats[`observers.basicBlocks.${name}.${key}`]);
  expect(of('toBranch')).toEqual([8, 21 / 8, 3, 0]);
  expect(of('toTakenBranch')).toEqual([3, 16 / 3, 0, 2]);
});
