/** Seeded valid machines, over every engine and policy. They are small, so that every buffer fills and every line is evicted. */
import { Random } from '../../kernel/index.js';
import { randomCaches } from './random-parts/caches.js';
import { randomFetchOptions } from './random-parts/dispatch.js';
import { ENGINES } from './random-parts/engines.js';
import { randomMemoryOrder } from './random-parts/memory-order.js';
import { randomPredictors } from './random-parts/predictors.js';

export function randomMachine(seed) {
  const random = new Random(seed);
  const pick = (...choices) => choices[random.below(choices.length)];
  const flag = () => pick(true, false);
  const tools = { pick, flag };
  const engine = pick(...Object.values(ENGINES), ENGINES.stations)(tools);
  const unit = (...latencies) => ({
    count: pick(1, 1, 2, 'unlimited'),
    latency: pick(...latencies),
    pipelined: flag(),
  });
  return {
    fetch: {
      width: pick(null, 1, 4),
      queueEntries: pick(null, 1, 8),
      boundary: pick('line', 'row', 'none'),
      btbStage: pick(0, 0, 1),
      predictorStage: pick(0, 1, 2),
      returnStackStage: pick(0, 1),
      decodeStage: pick(0, 1, 2),
      jumpsAtDecode: flag(),
      trainAt: pick('commit', 'resolve'),
      ...randomFetchOptions(tools, engine.core.frontEnd),
    },
    units: pick(
      {
        int: unit(1, 1, 2),
        branch: unit(1, 2),
        mul: unit(3),
        div: unit(9),
        load: unit(1, 2, 3),
        store: unit(1, 2),
        fadd: unit(2, 3),
        fdiv: unit(7),
        address: unit(1, 2),
      },
      {
        all: { ...unit(1, 2), serves: ['int', 'branch', 'address', 'mul'] },
        memory: { ...unit(1, 3), serves: ['load', 'store'] },
        div: unit(12),
      },
    ),
    ...randomPredictors(tools),
    ...randomMemoryOrder(tools),
    ...randomCaches(tools),
    ...engine,
  };
}
