import { describe, expect, it } from 'vitest';
import { platformDifferences } from '../../lab/machine/platform.js';
import { resolveMachine } from '../../lab/machine/resolve.js';
import { PRESETS } from '../../plugins/machines/index.js';
import { IDEAL_MEMORY, prepare, stagesOf, workspace } from '../support/machines.js';
import { checkAgainstReference, referenceFor } from '../support/random-pairs.js';

const resolve = (machine, platform = undefined) => resolveMachine({ machine, platform }, [], workspace);
const references = [101, 102].map(referenceFor);

describe.each(PRESETS.map(({ name }) => name))('the preset %s', (name) => {
  it("gives the reference's results on programs dense in hazards", () => {
    for (const reference of references) checkAgainstReference(reference, name);
  });

  it('describes its tables in the common shape at any cycle', () => {
    const simulation = prepare(references[0].scenario, name);
    let rows = 0;
    for (let cycle = 1; !simulation.finished; cycle += 37) {
      simulation.runThrough(cycle);
      for (const table of simulation.tables()) {
        rows += table.rows.length;
        const faulty = table.rows.filter((row) => row.length !== table.columns.length || row.includes(undefined));
        expect(faulty, table.name).toEqual([]);
      }
    }
    expect(rows > 0).toBe(name !== 'functional');
  });
});

describe('a platform', () => {
  it('is common to the families', () => {
    expect(
      platformDifferences(
        ['inorder', 'scoreboard', 'tomasulo', 'dispatch-stack', 'ooo', 'functional'].map((name) => resolve(name)),
      ),
    ).toEqual([]);
  });

  it("differs for a chip, until the chip is put on the families'", () => {
    expect(platformDifferences([resolve('ooo'), resolve('ppc604')])).toEqual([
      'ppc604 differs from ooo in more than the core: caches (l1i, l1d), latencies (mul, load, store, fmul, fdiv).',
    ]);
    const all = PRESETS.map(({ name }) => resolve(name, resolve('ooo')));
    expect(platformDifferences(all)).toEqual([]);
  });

  it('changes latencies and leaves a divider unpipelined', () => {
    const { config } = resolve('ppc604', resolve({ extends: 'ooo', ...IDEAL_MEMORY, units: { div: { latency: 7 } } }));
    const source = 'div x5, x6, x6\n div x7, x6, x6\n mul x8, x6, x6';
    expect(stagesOf(source, config, ['start', 'end'])).toEqual([
      [3, 9],
      [10, 16],
      [17, 19],
    ]);
  });

  it('cannot come from the untimed machine', () => {
    expect(() => resolve('ooo', resolve('functional'))).toThrow(/functional is untimed/);
  });
});
