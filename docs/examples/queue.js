// A queue with one server and random arrivals (M/G/1). Usage: node queue.js [exponential|fixed]
import { Composer, defineKind, definePlugin, integer, Probes, Random, Registry, Scheduler, token } from 'tagbus/kernel';

const CUSTOMERS = 500_000;
const MEAN_GAP_TICKS = 1000;

const RANDOM = token('random');
const SERVICE = defineKind('service', 'Gives the ticks that each customer takes');

const exponentialTicks = (random, mean) => Math.round(-mean * Math.log(1 - random.fraction()));
const meanTicks = integer({ default: 500, min: 1, max: 999, unit: 'ticks', description: 'The mean service time.' });

const registry = new Registry([
  definePlugin({
    kind: SERVICE,
    name: 'fixed',
    summary: 'Every customer takes the same time',
    parameters: { meanTicks },
    create: ({ meanTicks }) => ({ next: () => meanTicks }),
  }),
  definePlugin({
    kind: SERVICE,
    name: 'exponential',
    summary: 'Service times are exponentially distributed',
    parameters: { meanTicks },
    needs: { random: RANDOM },
    create: ({ meanTicks }, { random }) => ({ next: () => exponentialTicks(random, meanTicks) }),
  }),
]);

const random = new Random(1);
const selection = registry.resolve('service', process.argv[2] ?? 'exponential', 'service');
const composer = new Composer(registry).provide(RANDOM, random).providePlugin(SERVICE, selection, 'service');
const service = composer.get(SERVICE.token);

// Departures come first in a tick, so a customer who arrives as another leaves finds the server free.
const [DEPART, ARRIVE] = [0, 1];
const scheduler = new Scheduler(['depart', 'arrive']);
const probes = new Probes();
const waitProbe = probes.probe('wait');
const served = composer.statistics.counter('served');
const busyTicks = composer.statistics.counter('busyTicks');

/** When each customer arrived. The first is being served. */
const queue = [];

function serve() {
  if (waitProbe.active) waitProbe.emit(scheduler.now - queue[0]);
  const ticks = Math.max(1, service.next());
  busyTicks.value += ticks;
  departure.after(ticks);
}

const departure = scheduler.channel(DEPART, () => {
  queue.shift();
  served.value++;
  if (queue.length > 0) serve();
});

const arrival = scheduler.channel(ARRIVE, (customer) => {
  queue.push(scheduler.now);
  if (queue.length === 1) serve();
  if (customer < CUSTOMERS) arrival.after(exponentialTicks(random, MEAN_GAP_TICKS), customer + 1);
});

// An observer only listens: the model runs the same without it.
let waitedTicks = 0;
probes.on('wait', (ticks) => (waitedTicks += ticks));
composer.statistics.gauge('meanWaitTicks', () => waitedTicks / served.value);
composer.statistics.gauge('utilisation', () => busyTicks.value / scheduler.now);

arrival.at(0, 1);
scheduler.run();
console.log(JSON.stringify(composer.statistics.snapshot()));
