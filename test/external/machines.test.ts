import { describe, expect, it } from 'vitest';
import { DEFAULT_COMPARISON, PRESETS } from '../../plugins/machines/index.js';
import { sum } from '../support/machines.js';
import { tagbus } from './command.js';
import { compiledPrograms, csmithPrograms } from './compiled-programs.js';

const CSMITH = csmithPrograms();
const EVERY_PRESET = PRESETS.map(({ name }) => name);
const EVERY_ENGINE = ['functional', ...DEFAULT_COMPARISON, 'vliw', 'ibm360-91', 'rs6000'];

/**
 * Every pair takes a quarter of an hour, and TAGBUS_PRESETS=all (or a list of names) asks for that. Otherwise each preset
 * runs one glibc program and three of csmith's, and the other programs run on each engine.
 */
function machinesFor({ name }) {
  const asked = process.env.TAGBUS_PRESETS;
  if (asked !== undefined) return asked === 'all' ? EVERY_PRESET : ['functional', ...asked.split(',')];
  const turn = CSMITH.findIndex((program) => program.name === name);
  if (turn >= 0) return EVERY_PRESET.filter((_, index) => index === 0 || index % 10 === turn % 10);
  return name === 'glibc-rv64' ? EVERY_PRESET : EVERY_ENGINE;
}

describe.concurrent('every machine, with the checker on', () => {
  it.for([...compiledPrograms(), ...CSMITH])('prints what QEMU prints for $name', async (program) => {
    const machines = machinesFor(program);
    const { stdout, stderr } = await tagbus(
      'compare',
      program.path,
      '-m',
      machines.join(),
      '--check',
      '--json',
      '--',
      ...program.args,
    );
    expect(stderr).toBe('');
    const { runs } = JSON.parse(stdout);
    expect(runs.map((run) => run.machine.name)).toEqual(machines);
    for (const run of runs) {
      const outcome = {
        stdout: run.stdout,
        code: run.exit.code,
        instructions: run.instructions,
        cycles: sum(run.cycleCauses),
      };
      expect(outcome, run.machine.name).toEqual({
        stdout: String(program.stdout),
        code: program.exitCode,
        instructions: runs[0].instructions,
        cycles: run.cycles,
      });
    }
  });
});

it.each(['functional', 'inorder', 'ooo'])("run passes on the guest's output and exit code from %s", async (machine) => {
  const [program] = compiledPrograms();
  expect(program.exitCode).not.toBe(0);
  expect(await tagbus('run', program.path, '-m', machine, '--check', '--quiet', '--', ...program.args)).toMatchObject({
    status: program.exitCode,
    stdout: String(program.stdout),
  });
});
