/** The model of hold-model.cpp on the built kernel. It takes the kernel's file and the number of events. */
import { pathToFileURL } from 'node:url';

const { Scheduler } = await import(pathToFileURL(process.argv[2]).href);

const state = { seed: 1, left: Number(process.argv[3]) };

function nextDelay() {
  state.seed = (Math.imul(state.seed, 1664525) + 1013904223) | 0;
  return 1 + ((state.seed >>> 8) % 100);
}

const scheduler = new Scheduler();
const hold = scheduler.channel(0, (holder) => {
  if (--state.left === 0) scheduler.stop();
  hold.after(nextDelay(), holder);
});
for (let holder = 0; holder < 1000; holder++) hold.after(nextDelay(), holder);
scheduler.run();
console.log(scheduler.now);
