/** Runs, steps and stops the machines together. Commands take their turns, and each sees the latest edit. */
import { computed, effect, signal, untracked } from '@preact/signals';
import type { Selection } from '../diagram/diagram.js';
import type { MachineState, Update } from '../worker/protocol.js';
import { Bench } from './bench.js';
import { machines, MOST_MACHINES, opening, program, traces } from './work.js';

const TYPING_MILLISECONDS = 250;

const allBenches = Array.from({ length: MOST_MACHINES }, () => new Bench());
export const benches = computed(() => allBenches.slice(0, traces.value.length || machines.value.length));

export const selection = signal<Selection | undefined>(undefined);
/** The first instruction of the diagrams. */
export const firstRecorded = signal(1);
/** Whether the diagrams should move to the present cycle. After a whole run they stay where they were. */
export const following = signal(false);

const queued = signal(0);
const stale = signal(true);
/** Whether there is something that Stop would stop. */
export const running = computed(() => queued.value > 0);
export const busy = computed(() => running.value || stale.value);

let queue = Promise.resolve();
/** Stop withdraws the commands that have yet to begin. */
let stops = 0;
/** Steps that were asked for faster than they can be taken are taken as one. */
let cyclesToStep = 0;
let lost = false;

function enqueue(command?: () => Promise<void>): void {
  const stopsBefore = stops;
  queued.value++;
  queue = queue
    .then(async () => {
      if (stale.value || (lost && command && stops === stopsBefore)) await load();
      if (stops === stopsBefore) await command?.();
    })
    .finally(() => queued.value--);
}

async function load(): Promise<void> {
  stale.value = false;
  const first = firstRecorded.value;
  const answers = benches.value.map((bench, index) => {
    const trace = traces.value.at(index);
    const { remote } = bench;
    return bench.take(
      trace ? remote.call('readTrace', trace, first) : remote.call('load', program.value, machines.value[index], first),
      true,
    );
  });
  selection.value = undefined;
  following.value = false;
  lost = (await Promise.all(answers)).includes(false);
}

async function moveEach(follow: boolean, move: (bench: Bench, state: MachineState) => Promise<Update>): Promise<void> {
  following.value = follow;
  const answers = benches.value.map((bench) => !bench.state.value || bench.take(move(bench, bench.state.value)));
  lost = (await Promise.all(answers)).includes(false);
}

export function stop(): void {
  stops++;
  cyclesToStep = 0;
  for (const { remote } of allBenches) remote.stop();
}

export function goTo(cycle: number, follow = true): void {
  enqueue(() => moveEach(follow, ({ remote }) => remote.call('goTo', cycle)));
}

export function run(): void {
  goTo(Infinity, false);
}

export function rewind(): void {
  stop();
  goTo(-Infinity);
}

export function nextRetirement(): void {
  enqueue(() => moveEach(true, ({ remote }) => remote.call('nextRetirement')));
}

export function step(cycles: number): void {
  cyclesToStep += cycles;
  enqueue(async () => {
    const by = cyclesToStep;
    cyclesToStep = 0;
    if (by === 0) return;
    // A machine that ended first stays at its end until the other has come back that far.
    const latest = Math.max(...benches.value.map(({ state }) => state.value?.cycle ?? -Infinity));
    await moveEach(true, ({ remote }, { cycle, finished }) => remote.call('goTo', (finished ? latest : cycle) + by));
  });
}

/** Runs again to the same cycles, with the diagrams starting at another instruction. */
export function recordFrom(first: number): void {
  const cycles = new Map(benches.value.map((bench) => [bench, bench.state.value?.cycle ?? -Infinity]));
  firstRecorded.value = first;
  stale.value = true;
  enqueue(() => moveEach(true, (bench) => bench.remote.call('goTo', cycles.get(bench) ?? -Infinity)));
}

export function startTransport(): void {
  let lastOpening = -1;
  effect(() => {
    void [program.value, machines.value, traces.value];
    const opened = lastOpening !== opening.value;
    lastOpening = opening.value;
    untracked(() => {
      stop();
      stale.value = true;
      if (!opened) return;
      firstRecorded.value = 1;
      for (const bench of allBenches) bench.report.value = bench.state.value = bench.problem.value = undefined;
    });
    const timer = setTimeout(() => enqueue(), opened ? 0 : TYPING_MILLISECONDS);
    return () => clearTimeout(timer);
  });
}
