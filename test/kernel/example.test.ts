import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const EXAMPLE = 'docs/examples/queue.js';

// The second moment of the service time: m² if it is fixed, and 2m² if it is exponential.
test.each([
  ['fixed', 500 ** 2],
  ['exponential', 2 * 500 ** 2],
])('with %s service the example waits as the Pollaczek-Khinchine formula says', (service, secondMoment) => {
  const figures = JSON.parse(execFileSync(process.execPath, [EXAMPLE, service], { encoding: 'utf8' }));
  const rate = 1 / 1000;
  const wait = (rate * secondMoment) / (2 * (1 - rate * 500));
  expect(figures.served).toBe(500_000);
  expect(figures.utilisation).toBeCloseTo(0.5, 2);
  expect(Math.abs(figures.meanWaitTicks / wait - 1)).toBeLessThan(0.03);
});

test('the manual shows the example as it is', () => {
  expect(/```js\n(.*?)```/s.exec(readFileSync('docs/kernel.md', 'utf8'))![1]).toBe(readFileSync(EXAMPLE, 'utf8'));
});
