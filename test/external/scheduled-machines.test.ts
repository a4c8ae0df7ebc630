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

  it('both machines retire what the reference does, and stay well ahead of inorder', async () => {
    const integer = await checkedJson('compare', 'integer', '-m', 'functional,inorder,hsp,vliw');
    const livermore = await checkedJson(
      'compare',
      'livermore',
      'interpreter',
      'pointer-chase',
      '-m',
      'functional,inorder,hsp,vliw',
    );
    const loops = livermore.runs.filter(({ program }) => program.startsWith('livermore'));
    expect(meanSpeedUp(integer.runs, 'hsp', 'inorder')).toBeGreaterThan(2.3);
    expect(meanSpeedUp(integer.runs, 'vliw', 'inorder')).toBeGreaterThan(1.5);
    expect(meanSpeedUp(loops, 'hsp', 'inorder')).toBeGreaterThan(2.5);
    // Five of the loops are held to the VLIW's five-cycle floating point.
    expect(meanSpeedUp(loops, 'vliw', 'inorder')).toBeGreaterThan(2.3);
    // Each is the passes times the length of the loop. Setting up and missing are counted against them.
    for (const [name, iterations] of Object.entries({ 'livermore-01': 45 * 200, 'livermore-12': 45 * 300 })) {
      const scheduled = loops.filter(({ program, machine }) => program === name && /hsp|vliw/.test(machine.name));
      expect(
        scheduled.map(({ cycles }) => cycles / iterations < 4),
        name,
      ).toEqual([true, true]);
    }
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
