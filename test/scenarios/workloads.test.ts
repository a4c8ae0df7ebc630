import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadScenario } from '../../lab/input/scenario.js';
import { run, scenarioOf, workspace } from '../support/machines.js';

const FOLDER = new URL('../../scenarios/workloads/', import.meta.url);

const integer = (routine, right, wrong) => ({ least: 100_000, most: 450_000, routine, mistakes: { [right]: wrong } });

const LOOP = {
  least: 40_000,
  most: 120_000,
  routine: 'kernel',
  mistakes: {
    'fadd.d': 'fsub.d',
    'fsub.d': 'fadd.d',
    'fmul.d': 'fadd.d',
    'fmadd.d': 'fmsub.d',
    'fnmsub.d': 'fmadd.d',
  },
};

/** Each workload's length in instructions, and how to spoil one instruction of the routine that does its work. */
const WORKLOADS = {
  permutations: integer('permute', 'mul', 'add'),
  towers: integer('move_tower', 'sw', 'lw'),
  queens: integer('count_from', 'sb', 'sh'),
  'matrix-multiply': integer('multiply', 'mul', 'add'),
  puzzle: integer('pack', 'bne', 'beq'),
  quicksort: integer('sort', 'sw', 'sh'),
  'bubble-sort': integer('sort', 'sw', 'sh'),
  'tree-sort': integer('flatten', 'sw', 'sh'),
  interpreter: integer('multiply', 'mul', 'sll'),
  'pointer-chase': { ...integer('main', 'sw', 'sb'), most: 1_000_000 },
  ...Object.fromEntries(
    Array.from({ length: 14 }, (_, index) => [`livermore-${`${index + 1}`.padStart(2, '0')}`, LOOP]),
  ),
};

/** Replaces the routine's first instruction that has a mistake listed, leaving its stack frame alone. */
function spoil(assembly, routine, mistakes) {
  const lines = assembly.split('\n').map((line) => line.split('\t'));
  const start = lines.findIndex(([label]) => label === `${routine}:`);
  const end = lines.findIndex(([, directive], index) => index > start && directive === '.size');
  const victim = lines.slice(start, end).find(([, name, operands]) => name in mistakes && !operands.includes('(sp)'));
  expect(victim, `an instruction to spoil in ${routine}`).toBeDefined();
  victim[1] = mistakes[victim[1]];
  return lines.map((fields) => fields.join('\t')).join('\n');
}

it('bundles a source, its assembly and a scenario for each workload, and no other', () => {
  const expected = Object.keys(WORKLOADS).flatMap((name) => [`${name}.c`, `${name}.s`, `${name}.yaml`]);
  const present = readdirSync(FOLDER).filter((file) => !file.endsWith('.h'));
  expect(present.sort()).toEqual(expected.sort());
});

describe.each(Object.entries(WORKLOADS))('%s', (name, { least, most, routine, mistakes }) => {
  const options = { check: false, maxInstructions: 2 * most };

  it('finds its result right, in a run of the intended length', () => {
    const scenario = loadScenario(name, workspace);
    const { exit, instructions } = run(scenario, 'functional', options);
    expect(scenario.summary).toMatch(/^.+$/);
    expect(exit).toEqual({ reason: 'exit', code: 0 });
    expect(instructions).toBeGreaterThanOrEqual(least);
    expect(instructions).toBeLessThanOrEqual(most);
  });

  it('finds its result wrong when one instruction is', () => {
    const assembly = spoil(readFileSync(new URL(`${name}.s`, FOLDER), 'utf8'), routine, mistakes);
    expect(run(scenarioOf(assembly), 'functional', options).exit).toEqual({ reason: 'exit', code: 1 });
  });
});
