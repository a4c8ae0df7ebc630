import { expect, test } from 'vitest';
import { Clock, Scheduler, SLEEP } from '../../kernel/index.js';

/** A process in the middle phase that notes the ticks in which it runs. */
function bench(periodTicks, step = () => SLEEP) {
  const scheduler = new Scheduler(['before', 'own', 'after']);
  const clock = new Clock(scheduler, periodTicks);
  const ticks = [];
  const process = clock.process(1, (cycle) => (ticks.push(scheduler.now), step(cycle)));
  return { scheduler, clock, ticks, process };
}

test('a process runs on the edges of its clock until it sleeps', () => {
  const { scheduler, ticks, process } = bench(3, (cycle) => (cycle < 4 ? cycle + 2 : SLEEP));
  expect(process.asleep).toBe(true);
  process.wake();
  expect(process.asleep).toBe(false);
  expect(scheduler.run()).toBe('idle');
  expect([ticks, process.asleep]).toEqual([[0, 6, 12], true]);
});

test.each([
  { tick: 8, phase: 0, runs: 8 },
  { tick: 8, phase: 1, runs: 8 },
  { tick: 8, phase: 2, runs: 12 },
  { tick: 9, phase: 0, runs: 12 },
  { tick: 11, phase: 2, runs: 12 },
])('woken in tick $tick, phase $phase, a process of period 4 runs once, in tick $runs', ({ tick, phase, runs }) => {
  const { scheduler, ticks, process } = bench(4);
  const waker = scheduler.channel(phase, () => process.wake());
  waker.at(tick);
  waker.at(tick);
  scheduler.run();
  expect(ticks).toEqual([runs]);
});

test('between edges, the cycle is the one before and the next edge the one after', () => {
  const { scheduler, clock } = bench(4);
  scheduler.channel(0, () => {}).at(9);
  scheduler.run();
  expect([clock.cycle, clock.nextEdge, clock.tickOf(3)]).toEqual([2, 3, 12]);
  for (const period of [0, 1.5]) expect(() => new Clock(scheduler, period)).toThrow('whole number of ticks');
});

test('the earliest request wins and replaces the others', () => {
  const { scheduler, ticks, process } = bench(1, (cycle) => (cycle === 5 ? 10 : SLEEP));
  for (const cycle of [20, 10, 5, 7]) process.wakeAt(cycle);
  scheduler.run();
  expect(ticks).toEqual([5, 10]);
});

test('a process that wakes itself runs in the next cycle', () => {
  const { scheduler, ticks, process } = bench(1, (cycle) => (cycle < 2 && process.wake(), SLEEP));
  process.wake();
  scheduler.run();
  expect(ticks).toEqual([0, 1, 2]);
});

test.each([3, 2, undefined])('a step in cycle 3 that returns %s is refused, and does not spin', (next) => {
  const { scheduler, ticks, process } = bench(1, () => (ticks.length < 5 ? next : SLEEP));
  process.wakeAt(3);
  expect(() => scheduler.run()).toThrow('give a cycle after 3');
});

test('a refused request leaves the process able to wake', () => {
  const { scheduler, ticks, process } = bench(1);
  expect(() => process.wakeAt(0.5)).toThrow('whole tick');
  process.wakeAt(2);
  scheduler.run();
  expect(ticks).toEqual([2]);
});
