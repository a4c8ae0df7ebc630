/** Seeded damage to good inputs. TAGBUS_FUZZ_SCALE multiplies the number of cases. */
import { expect } from 'vitest';
import { Random, TagbusError } from '../../kernel/index.js';

const SCALE = Number(process.env.TAGBUS_FUZZ_SCALE ?? 1);

const WORDS = [
  ...['', '0', '-1', '1.5', '1e99', '.nan', '4294967296', '0x', 'ffffffffffffffff', 'null', 'true', 'unlimited'],
  ...['[]', '{}', '[null]', '[[1]]', '{use: null}', '{toString: 1}', '""', '__proto__', 'constructor', 'use', '<<'],
  ...['&a', '*a', '!!set', '!!binary ab', '!!timestamp 2001-01-01', '? ', '\n', '\r', ',', '#'],
];

/** Each takes bytes as Latin-1 text, and a place in it. */
const DAMAGE: ((text: string, at: number, random: Random) => string)[] = [
  (text, at, random) => text.slice(0, at) + String.fromCharCode(random.below(256)) + text.slice(at + 1),
  (text, at, random) => {
    const field = ['\xff', '\0', '\x80', '\x7f'][random.below(4)].repeat(1 << random.below(4));
    return text.slice(0, at) + field + text.slice(at + field.length);
  },
  (text, at, random) => text.slice(0, at) + text.slice(at + 1 + random.below(20)),
  (text, at, random) => text.slice(0, at) + text.slice(random.below(text.length)),
];

function replaceWord(text: string, at: number, random: Random): string {
  const words = [...text.matchAll(/\[[^[\]]*\]|\{[^{}]*\}/g), ...text.matchAll(/[\w.]+/g)];
  const word = words[random.below(words.length)] ?? { index: at, 0: '' };
  return text.slice(0, word.index) + WORDS[random.below(WORDS.length)] + text.slice(word.index + word[0].length);
}

/** `read` must return or throw a `TagbusError` for every case, and do each for some. */
export function fuzz(samples: (string | Uint8Array)[], cases: number, read: (bytes: Buffer) => unknown): void {
  const outcomes = new Set<string>();
  for (let seed = 0; seed < cases * SCALE; seed++) {
    const random = new Random(seed);
    const sample = samples[seed % samples.length];
    let text = Buffer.from(sample).toString('latin1');
    for (let left = 1 + (random.below(4) === 0 ? random.below(6) : 0); left > 0; left--) {
      const byWord = typeof sample === 'string' && random.below(4) > 0;
      text = (byWord ? replaceWord : DAMAGE[random.below(DAMAGE.length)])(text, random.below(text.length), random);
    }
    try {
      read(Buffer.from(text, 'latin1'));
      outcomes.add('read');
    } catch (error) {
      if (!(error instanceof TagbusError))
        throw new Error(`Seed ${seed} crashes on ${JSON.stringify(text.slice(0, 1000))}`, { cause: error });
      outcomes.add('explained');
    }
  }
  expect(outcomes).toEqual(new Set(['read', 'explained']));
}
