import { describe, expect, it } from 'vitest';
import { PRESETS } from '../../plugins/machines/index.js';
import { sum } from '../support/machines.js';
import { tagbus } from './command.js';
import { compiledPrograms, csmithPrograms } from './compiled-programs.js';

const MACHINES = PRESETS.map(({ name }) => name);

describe('every preset, with the checker on', () => {
  it.for([...compiledPrograms(), ...csmithPrograms()])('prints what QEMU prints for $name', async (program) => {
    const { stdout, stderr } = await tagbus(
      'compare',
      program.path,
      '-m',
      MACHINES.join(),
      '--check',
      '--json',
      '--',
      ...program.args,
    );
    expect(stderr).toBe('');
    const { runs } = JSON.parse(stdout);
    expect(runs.map((run) => run.machine.name)).toEqual(MACHINES);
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
