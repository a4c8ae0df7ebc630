import { describe, expect, test } from 'vitest';
import { drive } from '../../../lab/run/drive.js';
import { prepare, run, sum } from '../../support/machines.js';

const PRINT_AND_EXIT = 'li a0, 42\nli a7, 1\necall\nli a0, 3\nli a7, 93\necall';
const FOREVER = 'loop: addi a0, a0, 1\nj loop';

describe.each(['functional', 'inorder', 'ooo'])('on %s', (machine) => {
  test('a result is plain data, of which only host varies', () => {
    const result = run(PRINT_AND_EXIT, machine, { timeline: true });
    expect(result).toMatchObject({
      machine: { name: machine },
      exit: { reason: 'exit', code: 3 },
      stdout: '42',
      instructions: 6,
      ipc: 6 / result.cycles,
      host: { seconds: expect.any(Number) },
    });
    expect(sum(result.cycleCauses)).toBe(result.cycles);
    expect(result.timeline.map(({ pc }) => pc - result.timeline[0].pc)).toEqual([0, 4, 8, 12, 16, 20]);
    const again = run(PRINT_AND_EXIT, machine, { timeline: true });
    expect(JSON.parse(JSON.stringify({ ...again, host: result.host }))).toEqual(result);
  });

  test.each([0, 1, 333])('a limit of %i is exact', (limit) => {
    expect(run(FOREVER, machine, { maxInstructions: limit })).toMatchObject({
      instructions: limit,
      exit: { reason: 'instructionLimit', code: 0 },
    });
    const result = run(FOREVER, machine, { maxCycles: limit });
    expect(result).toMatchObject({ cycles: limit, exit: { reason: 'cycleLimit', code: 0 } });
    expect(sum(result.cycleCauses)).toBe(limit);
  });

  test('driving in slices, with a halt on the way, changes nothing', async () => {
    const options = { maxInstructions: 10_000, check: false };
    const simulation = prepare(FOREVER, machine, options);
    await drive(simulation, { throughCycle: 150 });
    expect(simulation.cycle).toBe(150);
    await drive(simulation);
    expect(simulation.finish()).toEqual({ ...run(FOREVER, machine, options), host: expect.anything() });
  });
});

test('a driven run reports progress, and stops when it is told to', async () => {
  const simulation = prepare(FOREVER, 'inorder');
  const controller = new AbortController();
  await drive(simulation, { signal: controller.signal, onProgress: () => controller.abort() });
  expect(simulation.finish().exit).toEqual({ reason: 'interrupted', code: 130 });
});
