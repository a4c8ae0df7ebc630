import { inject, injectable } from 'inversify';
import { type Branch, Direction, type Guess, PREDICTOR, type Predictor } from 'tagbus/contracts';
import { CONTEXT, type Counter, definePlugin, integer, PARAMETERS } from 'tagbus/kernel';
import type { PluginContext, ValuesOf } from 'tagbus/kernel';

const parameters = { entries: integer({ default: 1024, min: 1, max: 1 << 20, description: 'How many counters' }) };

@injectable()
class TwoBit implements Predictor {
  private readonly counters: Uint8Array;
  private readonly updates: Counter;

  constructor(@inject(PARAMETERS) { entries }: ValuesOf<typeof parameters>, @inject(CONTEXT) context: PluginContext) {
    this.counters = new Uint8Array(entries).fill(2);
    this.updates = context.statistics.counter('updates');
  }

  predict({ pc }: Branch, guess: Guess): void {
    guess.direction = this.counters[(pc >>> 2) % this.counters.length] >= 2 ? Direction.Taken : Direction.NotTaken;
  }

  train({ pc, taken }: Branch): void {
    const entry = (pc >>> 2) % this.counters.length;
    this.counters[entry] = Math.max(0, Math.min(3, this.counters[entry] + (taken ? 1 : -1)));
    this.updates.value++;
  }
}

export default definePlugin({
  kind: PREDICTOR,
  name: 'twoBit',
  summary: 'A table of saturating counters',
  parameters,
  class: TwoBit,
});
