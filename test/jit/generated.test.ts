/** The compiler against JavaScript itself, on generated methods. TAGBUS_JIT_MODELS asks for more of them. */
import { expect, test } from 'vitest';
import { build, compile } from './harness.js';
import { randomModel, stateOf } from './random-model.js';

const MODELS = Number(process.env.TAGBUS_JIT_MODELS ?? 40);
const CALLS = 30;

test.each(Array.from({ length: MODELS }, (_, seed) => seed))('model %i gives what JavaScript gives', (seed) => {
  const text = randomModel(seed);
  const plain = build(text);
  const { object, model, run } = compile(text);
  for (let call = 0; call < 3 * CALLS; call++) {
    if (call === CALLS) model.optimise(0);
    if (call === 2 * CALLS) model.release();
    const result = call < 2 * CALLS ? run(call) : object.run(call);
    expect([result, stateOf(object)], `call ${call} of ${text}`).toEqual([plain.run(call), stateOf(plain)]);
    // What JavaScript writes between calls must reach the compiled code.
    for (const each of [plain, object]) each.poke(call);
  }
});
