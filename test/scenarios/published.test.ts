import { describe, expect, it } from 'vitest';
import { unmetExpectations } from '../../lab/analysis/expectations.js';
import { loadScenario } from '../../lab/input/scenario.js';
import { resolveMachine } from '../../lab/machine/resolve.js';
import { workspace } from '../support/machines.js';

const published = [...workspace.files.bundledScenarios()].filter(([, path]) => /[\\/]published[\\/]/.test(path));

describe('a published scenario', () => {
  it.each(published)('%s gives its figures on each of its machines', (name) => {
    const scenario = loadScenario(name, workspace);
    const machines = scenario.machines.map((choice) => resolveMachine(choice, [], workspace));
    expect(Object.keys(scenario.expect)).toEqual(machines.map((machine) => machine.name));
    const unmet = machines.flatMap((machine) =>
      unmetExpectations(scenario, machine, workspace.registry).map((line) => `${machine.name}: ${line}`),
    );
    expect(unmet).toEqual([]);
  });

  it('reports each kind of figure that a changed machine misses', () => {
    const scenario = loadScenario('cs252-tomasulo', workspace);
    const expected = {
      ...scenario.expect['cs252-tomasulo'],
      registers: { f0: 13 },
      stats: { 'memoryOrder.loads': 3 },
      period: { instructions: 2, cycles: 1 },
    };
    const slower = resolveMachine(
      { machine: { name: 'slower', extends: 'cs252-tomasulo', units: { load: { count: 3, latency: 3 } } } },
      [],
      workspace,
    );
    expect(unmetExpectations({ ...scenario, expect: { slower: expected } }, slower, workspace.registry)).toEqual(
      expect.arrayContaining([
        'cycles: expected 57, found 58.',
        'write of instruction 1: expected 4, found 5.',
        'f0: expected 13, found 12.',
        'memoryOrder.loads: expected 3, found 2.',
        expect.stringMatching(/^registers after cycle 4: /),
        expect.stringMatching(/^cycles for 2 instructions: expected 1, /),
      ]),
    );
  });
});
