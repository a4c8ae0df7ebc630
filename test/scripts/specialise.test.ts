/** The built command runs code that scripts/specialise.js has rewritten; these tests run the source as written. */
import { describe, expect, it } from 'vitest';
import { loadScenario } from '../../lab/input/scenario.js';
import { DEFAULT_COMPARISON } from '../../plugins/machines/index.js';
import { run, workspace } from '../support/machines.js';
import { MAIN, node } from '../support/node.js';

const MACHINES = ['functional', ...DEFAULT_COMPARISON, 'vliw', 'ibm360-91', 'rs6000'];

describe.concurrent('the specialised bundle', () => {
  it.each(['towers', 'livermore-07'])('gives the statistics of the source on %s', async (name) => {
    const options = ['-m', MACHINES.join(','), '--max-instructions', '4000', '--json'];
    const { runs } = JSON.parse((await node([MAIN, 'compare', name, ...options])).stdout);
    const scenario = loadScenario(name, workspace);
    const figures = ({ cycles, stats, registers }) => JSON.parse(JSON.stringify({ cycles, stats, registers }));
    const fromSource = MACHINES.map((machine) => run(scenario, machine, { check: false, maxInstructions: 4000 }));
    expect(runs.map(figures)).toEqual(fromSource.map(figures));
  });
});
