import { describe, expect, it } from 'vitest';
import { DEFAULT_COMPARISON, PRESETS } from '../../plugins/machines/index.js';
import { sum } from '../support/machines.js';
import { tagbus } from './command.js';
import { compiledPrograms, csmithPrograms } from './compiled-programs.js';

const EVERY_PRESET = PRESETS.map(({ name }) => name);
const EVERY_ENGINE = ['functional', ...DEFAULT_COMPARISON, 'vliw', 'ibm360-91', 'rs6000'];

/** The other libraries differ from glibc in how they start and call the host, which no timing option touches. */
const machinesFor = ({ name }) => (/glibc|csmith/.test(name) ? EVERY_PRESET : EVERY_ENGINE);

describe.concurrent('every machine, with the checker on', () => {
  it.for([...compiledPrograms(), ...csmithPrograms()])('prints what QEMU prints for $name', async (program) => {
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
