import { expect, test } from 'vitest';
import { describeExpectations } from '../../cli/expectations.js';
import { resolveMachine } from '../../lab/machine/resolve.js';
import { scenarioOf, workspace } from '../support/machines.js';

const MET = 'These are the figures that the scenario expects.';
const ONE_CYCLE_EACH = { cycles: 2 };

function notesOf(expected, names) {
  const machines = names.map((name) => resolveMachine({ machine: { name, extends: 'functional' } }, [], workspace));
  return describeExpectations({ ...scenarioOf('nop\nnop'), expect: expected }, machines, workspace.registry);
}

test('a mistyped name under expect is reported, even if the other machines give their figures', () => {
  expect(notesOf({ first: ONE_CYCLE_EACH, secnod: { cycles: 99 } }, ['first', 'second'])).toEqual([
    MET,
    'No figures were checked for second; the scenario has some for secnod.',
  ]);
});

test('running only some of the machines, or expecting nothing, draws no remark', () => {
  expect(notesOf({ first: ONE_CYCLE_EACH, second: ONE_CYCLE_EACH }, ['first'])).toEqual([MET]);
  expect(notesOf(undefined, ['first'])).toEqual([]);
});
