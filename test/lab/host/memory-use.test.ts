/** These run the built package in a process of their own, where the collector can be called and watched. */
import { expect, test } from 'vitest';
import { MAIN, node } from '../../support/node.js';

test('a loop of runs keeps none of them, although the event loop never turns', async () => {
  const script = `
    import { run } from 'tagbus';
    for (let count = 0; count < 20; count++) run({ name: 'one.s', source: 'nop' }, { machine: 'ooo' });
    gc(), gc();
    console.log(process.memoryUsage().arrayBuffers);`;
  const { stdout, stderr } = await node(['--expose-gc', '--input-type=module', '-e', script]);
  expect(stderr).toBe('');
  // Each machine has a page table of 4 MiB.
  expect(Number(stdout)).toBeLessThan(5 * 4 * 2 ** 20);
});

test('nor does the heap grow with the number of runs', async () => {
  const script = `
    import { run } from 'tagbus';
    const heapAfter = (runs) => {
      for (let count = 0; count < runs; count++) run({ name: 'one.s', source: 'nop' }, { machine: 'inorder', check: true });
      gc(), gc();
      return process.memoryUsage().heapUsed;
    };
    const before = heapAfter(100);
    console.log((heapAfter(300) - before) / 300);`;
  // Without the compilers, whose code for the functions that become hot would count as growth.
  const { stdout, stderr } = await node(['--expose-gc', '--max-opt=0', '--input-type=module', '-e', script]);
  expect(stderr).toBe('');
  // One container that was kept for each run would be tens of kilobytes.
  expect(Number(stdout)).toBeLessThan(2000);
});

test('a machine allocates nothing for an instruction', async () => {
  const collections = async (instructions) => {
    const flags = ['--trace-gc', '--min-semi-space-size=1', '--max-semi-space-size=1'];
    const loop = ['run', 'test/fixtures/endless.s', '-m', 'ooo', '--max-instructions', String(instructions)];
    const { stdout } = await node([...flags, MAIN, ...loop]);
    expect(stdout).toContain(instructions.toLocaleString('en-US'));
    return stdout.match(/Scavenge/g).length;
  };
  const [short, long] = await Promise.all([1e6, 5e6].map(collections));
  // One boxed number for each of the further instructions would fill the young generation 60 times.
  expect(long - short).toBeLessThan(20);
});
