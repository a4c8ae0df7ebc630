import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NO_EVENT, Scheduler } from '../../kernel/index.js';

const PHASES = ['early', 'middle', 'late'];

/** The rules of the scheduler, on a list that is sorted before every event. */
function naiveQueue(handler) {
  const pending = [];
  let stopped = false;
  const queue = {
    now: 0,
    schedule(tick, phase, id) {
      const event = { tick, phase, id, live: true };
      pending.push(event);
      return event;
    },
    cancel(event) {
      const { live } = event;
      event.live = false;
      return live;
    },
    stop: () => (stopped = true),
    run(lastTick) {
      for (stopped = false; pending.length > 0;) {
        pending.sort((a, b) => a.tick - b.tick || a.phase - b.phase || a.id - b.id);
        if (pending[0].tick > lastTick) return 'limit';
        const event = pending.shift();
        queue.now = event.tick;
        if (queue.cancel(event)) handler(event.id, event.phase);
        if (stopped) return 'stopped';
      }
      return 'idle';
    },
  };
  return queue;
}

function realQueue(handler) {
  const scheduler = new Scheduler(PHASES);
  const channels = PHASES.map((_, phase) => scheduler.channel(phase, (id) => handler(id, scheduler.phase)));
  return Object.assign(scheduler, { schedule: (tick, phase, id) => channels[phase].cancellableAt(tick, id) });
}

/** The nth event to run does what the nth step of the script says. Returns all that can be seen. */
function play(makeQueue, first, script, slices) {
  const log = [];
  const handles = [];
  let steps = 0;
  const add = ({ delay, phase }, currentPhase) =>
    handles.push(
      queue.schedule(queue.now + delay, delay === 0 ? Math.max(phase, currentPhase) : phase, handles.length),
    );
  const queue = makeQueue((id, phase) => {
    log.push([queue.now, phase, id]);
    const { events = [], cancel = null, stop = false } = script[steps++] ?? {};
    for (const event of events) add(event, phase);
    if (cancel !== null) log.push(queue.cancel(handles[cancel % handles.length]));
    if (stop) queue.stop();
  });
  for (const event of first) add(event, 0);
  let lastTick = 0;
  for (const slice of slices) log.push([queue.run((lastTick += slice)), queue.now]);
  while (queue.run(Infinity) === 'stopped') log.push('stopped');
  return [...log, queue.now];
}

test('events run as they would from a sorted list, through far events, cancellation, stops and limits', () => {
  // Ties need few distinct delays; the wheel has 1,024 ticks, in words of 32.
  const delay = fc.oneof(
    fc.nat(2),
    fc.constantFrom(31, 32, 1022, 1023, 1024, 1025, 2048, 2 ** 31, 2 ** 32),
    fc.nat(5000),
  );
  const event = fc.record({ delay, phase: fc.nat(2) });
  const step = fc.record({
    events: fc.array(event, { maxLength: 3 }),
    cancel: fc.option(fc.nat(), { freq: 2 }),
    stop: fc.boolean(),
  });
  const many = (item, maxLength) => fc.array(item, { minLength: 1, maxLength, size: 'max' });
  fc.assert(
    fc.property(many(event, 20), many(step, 60), many(delay, 8), (...input) => {
      expect(play(realQueue, ...input)).toEqual(play(naiveQueue, ...input));
    }),
    { numRuns: 300 },
  );
});

test('a far event runs before a near one that was scheduled later for its tick', () => {
  const scheduler = new Scheduler();
  const order = [];
  const record = scheduler.channel(0, (id) => order.push(id));
  record.at(2000, 1);
  scheduler.channel(0, () => record.after(1000, -2)).at(1000);
  expect(scheduler.run()).toBe('idle');
  expect([order, scheduler.now]).toEqual([[1, -2], 2000]);
});

test('the pool may grow while a handler runs', () => {
  const scheduler = new Scheduler();
  const order = [];
  const ids = Array.from({ length: 3000 }, (_, id) => id);
  const record = scheduler.channel(0, (id) => order.push(id));
  scheduler.channel(0, () => ids.forEach((id) => record.after(0, id))).at(1);
  scheduler.run();
  expect(order).toEqual(ids);
});

test('a stale handle cancels nothing, however often its record is reused', () => {
  const scheduler = new Scheduler();
  const reuses = 2 ** 22 + 2;
  let runs = 0;
  const channel = scheduler.channel(0, () => {
    if (++runs === reuses) return;
    channel.after(0);
    scheduler.cancel(stale);
  });
  const stale = channel.cancellableAt(0);
  scheduler.run();
  expect(runs).toBe(reuses);
  expect(scheduler.cancel(NO_EVENT)).toBe(false);
});

test('the past, fractions and unknown phases are refused', () => {
  const scheduler = new Scheduler(PHASES);
  const early = scheduler.channel(0, () => {});
  for (const tick of [0.5, NaN, Infinity]) expect(() => early.at(tick)).toThrow('whole tick');
  scheduler.channel(2, () => early.after(0)).at(5);
  expect(() => scheduler.run()).toThrow('Tick 5, phase early is past: it is now tick 5, phase late.');
  expect(() => early.at(4)).toThrow('is past');
  expect(() => scheduler.channel(3, () => {})).toThrow('no phase 3');
  for (const count of [0, 32]) expect(() => new Scheduler(Array(count).fill('x'))).toThrow('1 to 31 phases');
});

test('the last of 31 phases works, near and far', () => {
  const scheduler = new Scheduler(Array(31).fill('x'));
  const seen = [];
  for (const phase of [30, 0]) {
    const channel = scheduler.channel(phase, () => seen.push(`${scheduler.now}:${scheduler.phase}`));
    for (const tick of [1, 5000]) channel.at(tick);
  }
  scheduler.run();
  expect(seen).toEqual(['1:0', '1:30', '5000:0', '5000:30']);
});
