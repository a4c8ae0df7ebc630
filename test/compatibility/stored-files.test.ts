/** The files in test/fixtures/release-1 still open, and mean what they did. The trace and the sweep have tests of their own. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { run, show } from '../../lab/host/index.js';
import { decodeLink } from '../../web/workbench/link.js';
import { outlineOf } from '../../web/worker/documents.js';
import { machineOf } from '../../web/worker/machine-text.js';
import { prepare, sum, workspace } from '../support/machines.js';

const fixture = (path) => `test/fixtures/release-1/${path}`;
const json = (path) => JSON.parse(readFileSync(fixture(path), 'utf8'));
const { programs, maxInstructions, presets } = json('figures.json');
const saved = json('machines/presets.json');

/**
 * Release 1's HSP slept through an instruction miss under the wait that came before it. These are the cycles that it so
 * put in the wrong place, for each program: the first miss of 109 cycles, and two cycles behind a branch. It also gave
 * an instruction miss the 108 cycles in which its oldest instruction awaited a data miss, as no other core does.
 */
const CORRECTIONS = {
  hsp: {
    'core.lostCycles.fetch': [-109, -109, -109],
    'core.lostCycles.branch': [0, 0, -2],
    'core.lostCycles.instructionMiss': [109, 109 - 108, 111],
    'core.lostCycles.dataMiss': [0, 108, 0],
    'cycleCauses.branch': [0, 0, -2],
    'cycleCauses.fetch': [0, -108, 2],
    'cycleCauses.memory': [0, 108, 0],
  },
};

/**
 * What a preset of today chooses differently, so that the families share one platform. The machines that release 1 saved
 * keep their own choices. On these cores `storeSets` always acted as `forward`.
 */
const FORWARDING = { memoryOrder: { use: 'forward', unknownStore: { use: 'wait' } } };
const OPTIMISING = { core: { scheduler: { mode: 'optimising' } } };
const counts = (groups) => Object.fromEntries(Object.entries(groups).map(([name, count]) => [name, { count }]));
const NEW_CHOICES = {
  inorder: FORWARDING,
  scoreboard: { ...FORWARDING, core: { frontEnd: 3 }, units: counts({ branch: 2, mul: 4, load: 8, fadd: 4, fmul: 5 }) },
  tomasulo: {
    ...FORWARDING,
    core: { storeWrite: 'buffered' },
    stations: counts({ mul: 5, load: 8, fadd: 5, fmul: 6 }),
  },
  'dispatch-stack': { ...FORWARDING, core: { frontEnd: 3 } },
  hsp: { ...FORWARDING, ...OPTIMISING },
  vliw: { ...FORWARDING, ...OPTIMISING },
};

function withNewChoices(old, choices = {}) {
  const changed = Object.entries(choices).map(([key, value]) => [
    key,
    typeof value === 'object' && key !== 'unknownStore' ? withNewChoices(old[key], value) : value,
  ]);
  return { ...old, ...Object.fromEntries(changed) };
}

/**
 * Three cores divided their cycles by rules of their own, and now follow the common one. This is how far a figure may have moved
 * for that. On the scheduled cores it is the drain after the last entry, at most a pipeline's depth. A dispatch stack's useful
 * cycles were those that issued, so only what it lost to misses and to fetch is still comparable, to within two stacks full.
 */
function allowance(core, name) {
  if (!/^(cycleCauses|core\.lostCycles)\./.test(name)) return 0;
  if (core === 'hsp' || core === 'vliw') return 6;
  if (core !== 'dispatchStack') return 0;
  return /\.(memory|dataMiss|instructionMiss|serialising)$|^cycleCauses.fetch$/.test(name) ? 32 : Infinity;
}

function recorded(preset, name, column) {
  const [figure, correction] = [presets[preset][name][column], CORRECTIONS[preset]?.[name]?.[column]];
  return correction === undefined ? figure : figure + correction;
}

/** A regression snapshot: the figures are release 1's own. Null stands for a statistic that a run did not report. */
function expectRecordedFigures(preset, machine) {
  programs.forEach((program, column) => {
    const { cycles, cycleCauses, stats } = run(program, { machine, maxInstructions });
    const causes = Object.entries(cycleCauses).map(([cause, count]) => [`cycleCauses.${cause}`, count]);
    const figures = { cycles, ...Object.fromEntries(causes), ...stats };
    const names = Object.keys(presets[preset]);
    const moved = names.flatMap((name) => {
      const [now, then] = [figures[name] ?? null, recorded(preset, name, column)];
      const allowed = allowance(saved[preset].core.use, name);
      return now === then || (allowed > 0 && Math.abs(now - then) <= allowed) ? [] : [{ name, now, then }];
    });
    expect(moved, program).toEqual([]);
    expect(sum(cycleCauses)).toBe(cycles);
  });
}

describe.each(Object.keys(presets))('%s', (preset) => {
  test('keeps the cycles and statistics of release 1, as that release saved it', () => {
    expectRecordedFigures(preset, saved[preset]);
  });

  test('still has every field and value that release 1 showed', () => {
    const chosen = withNewChoices(saved[preset], NEW_CHOICES[preset]);
    // Release 1 had no such setting on these two.
    const set = ['scoreboard', 'dispatch-stack'].includes(preset) ? ['core.storeWrite=buffered'] : [];
    expect(show(saved[preset]).config).toMatchObject(saved[preset]);
    expect(show(preset).config).toMatchObject(chosen);
    expect(show(chosen, { set }).config).toEqual(show(preset).config);
  });
});

test.each(Object.keys(presets))('%s gives the same result when it is woken in every cycle', (machine) => {
  const [asleep, awake] = [false, true].map((stepEveryCycle) =>
    run('interpreter', { machine, maxInstructions: 1500, stepEveryCycle }),
  );
  expect({ ...awake, host: 0 }).toEqual({ ...asleep, host: 0 });
});

test.each(['ooo', 'hsp', 'ppc604'])('the file that show printed of %s gives its figures', (preset) => {
  expectRecordedFigures(preset, fixture(`machines/${preset}.yaml`));
});

test('scenario files give their published cycles', () => {
  expect(run(fixture('scenarios/cs252-tomasulo.yaml')).cycles).toBe(57);
  expect(run(fixture('scenarios/vliw-dotp-serial.yaml')).cycles).toBe(1602);
});

test.each(['hsp', 'vliw'])('a listing for %s runs as written, with nothing left to schedule', (core) => {
  const { machine, exit, stats } = run(fixture(`schedules/sum-${core}.sched`), { check: true });
  expect([machine.name, exit.code, stats['core.code.translations']]).toEqual([core, 36, 0]);
});

test('a workbench link gives its program and both of its machines', async () => {
  const { program, machines } = await decodeLink(readFileSync(fixture('link.txt'), 'utf8').trim());
  const scenario = outlineOf(program, workspace.registry);
  const results = machines.map((text) => {
    const simulation = prepare(scenario, machineOf(text, workspace.registry).config);
    simulation.runThrough();
    const { machine, exit } = simulation.finish();
    return [machine.config.core.use, machine.config.core.buses, exit.code];
  });
  expect([scenario.workloadFor().program.xlen, ...results]).toEqual([
    64,
    ['inorder', undefined, 36],
    ['stations', 2, 36],
  ]);
});

test('every key and word that a machine file could hold is still in the schema', () => {
  const schema = readFileSync('schemas/machine.schema.json', 'utf8');
  const words = readFileSync(fixture('machines/words.txt'), 'utf8').trim().split('\n');
  expect(words.filter((word) => !schema.includes(JSON.stringify(word)))).toEqual([]);
});
