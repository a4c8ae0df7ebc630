import { describe, expect, it } from 'vitest';
import { Wait } from '../../../../plugins/contracts/index.js';
import { State } from '../../../../plugins/cores/stations/entry.js';
import { ExecuteStage } from '../../../../plugins/cores/stations/execute-stage.js';
import { ReadyList } from '../../../../plugins/cores/stations/ready-list.js';
import { ADD } from '../../../support/instructions.js';
import { bench, during, listed, OLDEST_FIRST, sequenceOf } from './harness.js';

/** Three instructions, and a sink that starts `width` a cycle. `answer` may speak first for the sink. */
function selecting({ width = 1, select = OLDEST_FIRST, answer = () => undefined, preparers = [] } = {}) {
  const { entries, loop, issued } = bench();
  const all = [ADD, ADD, ADD].map((fields) => issued(fields, { state: State.Waiting }));
  const ready = new ReadyList(entries.bySlot, select);
  const finished = { isOpen: false };
  let started = [];
  const stage = new ExecuteStage({
    ...{ loop, ready, finished, preparers },
    selector: { beginCycle: () => (started = []) },
    starter: {
      tryStart(entry, cycle) {
        const wait = answer(entry, cycle) ?? (started.length < width ? Wait.None : Wait.Unit);
        if (wait === Wait.None) started.push(sequenceOf(entry));
        return wait;
      },
    },
  });
  return {
    ...{ all, ready, loop, finished },
    wake: (...sequences) => sequences.forEach((sequence) => ready.add(all[sequence])),
    /** For each cycle, those that started in it. */
    run: (first, last = first) => during(first, last, (cycle) => (stage.run(cycle), started)),
  };
}

describe('select', () => {
  it('starts the oldest first, in whatever order they woke, and each once', () => {
    const { wake, run } = selecting();
    wake(2, 0, 1);
    expect(run(1, 4)).toEqual([[0], [1], [2], []]);
  });

  it('puts priority before age', () => {
    const { wake, run } = selecting({ width: 2, select: { priority: ({ sequence }) => (sequence === 2 ? 0 : 1) } });
    wake(0, 1, 2);
    expect(run(1, 2)).toEqual([[2, 0], [1]]);
  });

  it('lets a younger instruction pass one whose operand is still on its way, and asks for that cycle', () => {
    const { all, wake, run, loop } = selecting();
    all[0].readyCycle = 3;
    wake(0, 1);
    expect(run(1, 3)).toEqual([[1], [], [0]]);
    expect(loop.asked).toEqual([3, 3]);
  });

  it('keeps one that is refused, and notes why unless it is for an operand', () => {
    const { all, wake, run, ready } = selecting({ answer: (entry) => [Wait.Bus, Wait.Operand][sequenceOf(entry)] });
    wake(0, 1, 2);
    expect([run(1), listed(ready)]).toEqual([[[2]], [0, 1]]);
    expect(all.map(({ record }) => record.startWait)).toEqual([Wait.Bus, Wait.None, Wait.None]);
  });

  it('does not ask again for one that was put to sleep, until it is woken', () => {
    const { wake, run } = selecting({
      answer: (entry, cycle) => (cycle === 1 ? ((entry.state = State.Waiting), Wait.MemoryOrder) : undefined),
    });
    wake(0);
    expect(run(1, 2)).toEqual([[], []]);
    wake(0);
    expect(run(3)).toEqual([[0]]);
  });

  it('considers in the same cycle an older instruction that a start wakes, before the younger that remain', () => {
    const { wake, run } = selecting({ width: 3, answer: (entry) => (sequenceOf(entry) === 1 ? wake(0) : undefined) });
    wake(1, 2);
    expect(run(1, 2)).toEqual([[1, 0, 2], []]);
  });

  it('lets preparers add to the list before it is walked', () => {
    const { wake, run } = selecting({ preparers: [{ prepare: (cycle) => cycle === 2 && wake(1) }] });
    expect(run(1, 2)).toEqual([[], [1]]);
  });

  it('opens the finished list only while it runs', () => {
    const seen = [];
    const { wake, run, finished } = selecting({ answer: () => void seen.push(finished.isOpen) });
    wake(0);
    run(1);
    expect([...seen, finished.isOpen]).toEqual([true, false]);
  });

  it('never starts what has been squashed', () => {
    const { wake, run, ready } = selecting({ width: 3 });
    wake(0, 1, 2);
    ready.dropFrom(1);
    expect(run(1)).toEqual([[0]]);
  });
});
