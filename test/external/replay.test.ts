/** `tagbus replay` against Valgrind's own cache model. */
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { tagbus } from './command.js';
import { attempt, scratchFolder, tool } from './tools.js';

const folder = scratchFolder();

it('agrees with Cachegrind on a real lackey trace', async () => {
  const trace = join(folder, 'true.lackey');
  tool('valgrind', ['--tool=lackey', '--trace-mem=yes', `--log-file=${trace}`, '/bin/true']);
  const geometry = ['--I1=32768,4,64', '--D1=32768,4,64', '--LL=524288,8,64'];
  const options = ['--tool=cachegrind', '--cache-sim=yes', `--cachegrind-out-file=${join(folder, 'out')}`];
  const report = String(attempt('valgrind', [...options, ...geometry, '/bin/true']).stderr);
  const { status, stdout, stderr } = await tagbus('replay', trace, '-m', 'ooo', '--json');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const { stats } = JSON.parse(stdout);
  for (const [theirs, ours] of Object.entries({ I1: 'l1i', D1: 'l1d', LL: 'l2' })) {
    const expected = Number(new RegExp(`${theirs} +misses: +([\\d,]+)`).exec(report)[1].replaceAll(',', ''));
    // Cachegrind counts one miss for an access that misses in two lines, and passes no write-back down.
    expect((stats[`${ours}.readMisses`] + stats[`${ours}.writeMisses`]) / expected).toSatisfy(
      (ratio) => Math.abs(ratio - 1) < 0.02,
    );
  }
});

it('prints an error without a stack', async () => {
  expect(await tagbus('replay', '-')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^tagbus: standard input holds no branches or accesses\.[^\n]*\n$/),
  });
});
