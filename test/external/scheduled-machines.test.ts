import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkedJson, tagbus } from './command.js';
import { compiledPrograms } from './compiled-programs.js';
import { scratchFolder } from './tools.js';

const folder = scratchFolder();

describe('on the bundled programs, with the checker on', () => {
  const meanSpeedUp = (runs, machine, baseline) => {
    const cycles = (name) => runs.filter((run) => run.machine.name === name).map((run) => Math.log(run.cycles));
    const [ours, theirs] = [machine, baseline].map(cycles);
    return Math.exp(theirs.reduce((sum, each, index) => sum + each - ours[index], 0) / ours.length);
  };

  it('global scheduling makes HSP at least 1.5 times as fast', async () => {
    const { runs } = await checkedJson('compare', 'static-scheduling');
    expect(meanSpeedUp(runs, 'global', 'none')).toBeGreaterThan(1.5);
    expect(meanSpeedUp(runs, 'local', 'none')).toBeGreaterThan(1);
  });

  it('both machines retire what the reference does, and HSP is at least 1.3 times as fast as inorder', async () => {
    const integer = await checkedJson('compare', 'integer', '-m', 'functional,inorder,hsp,vliw');
    const livermore = await checkedJson(
      'compare',
      'livermore',
      'interpreter',
      'pointer-chase',
      '-m',
      'functional,hsp,vliw',
    );
    expect(meanSpeedUp(integer.runs, 'hsp', 'inorder')).toBeGreaterThan(1.3);
    const runs = [...integer.runs, ...livermore.runs];
    for (const { program, instructions, exit } of runs) {
      const reference = runs.find((run) => run.program === program);
      expect({ instructions, exit }, program).toEqual({ instructions: reference.instructions, exit: reference.exit });
    }
  });
});

it.each(['hsp', 'vliw'])('tagbus run accepts what tagbus schedule prints of an executable for %s', async (machine) => {
  const [program] = compiledPrograms();
  const path = join(folder, `listing.${machine}`);
  const listing = await tagbus('schedule', program.path, '-m', machine, '--run', '--', ...program.args);
  writeFileSync(path, listing.stdout);
  expect(await tagbus('run', path, '--check', '--quiet', '--', ...program.args)).toEqual({
    status: program.exitCode,
    stdout: String(program.stdout),
    stderr: '',
  });
});
