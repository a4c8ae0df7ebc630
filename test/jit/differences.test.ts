/** Wherever WebAssembly could differ from JavaScript, the code is refused or stops. It never goes on with another answer. */
import { describe, expect, test } from 'vitest';
import { Divergence, Refusal } from '../../jit/refusal.js';
import { build, compile } from './harness.js';

const modelOf = (body, fields = '') => `return { kept: 0, table: new Int32Array(4), ${fields}\nrun(n) {\n${body} } };`;

function refusalOf(text) {
  try {
    compile(text);
  } catch (error) {
    expect(error).toBeInstanceOf(Refusal);
    return error.describe();
  }
  throw new Error('It was compiled.');
}

describe('gives what JavaScript gives for', () => {
  test.each([
    ['a product of full words, which is rounded', 'return (n * 2654435761) >>> 0;', [0x7fffffff, 0xffffffff, 3]],
    ['a sum that passes 2^31', 'this.kept += n; return this.kept;', [2 ** 31, 2 ** 31, 2 ** 40]],
    ['Infinity as a fraction', 'const limit = n > 0 ? Infinity : n; return 1 / limit + limit / 2;', [1, -4]],
    [
      'a variable that is read before it is assigned',
      'let x; if (n > 0) x = n; return x === undefined ? -7 : x;',
      [0, 3],
    ],
    [
      'a parameter that is left out',
      'return this.plus(n) + this.plus(n, 2);',
      [1],
      'plus(a, b = 40) { return a + b; },',
    ],
    [
      'a write through another name',
      '(n > 0 ? this.a : this.b)[0]++; return this.a[0] - this.b[0];',
      [1, 1, 0],
      'a: [0], b: [5],',
    ],
    ['a function that calls itself', 'return n < 2 ? n : this.run(n - 1) + this.run(n - 2);', [1, 15]],
    [
      'a field that is undefined at first',
      'const was = this.late ?? -1; this.late = n; return was;',
      [0, 4, 5],
      'late: undefined,',
    ],
  ])('%s', (_, body, inputs, fields) => {
    const [plain, { run }] = [build, compile].map((make) => make(modelOf(body, fields)));
    expect(inputs.map(run)).toEqual(inputs.map((input) => plain.run(input)));
  });

  test('a throw, with its own error and the state as it was then', () => {
    const { run, object } = compile(
      modelOf('this.kept = n; if (n > 1) throw new RangeError(`${n} is many`); return 0;'),
    );
    expect(() => run(2)).toThrow(new RangeError('2 is many'));
    expect(object.kept).toBe(2);
  });
});

describe('stops at', () => {
  test.each([
    ['a whole number that JavaScript would round', 'this.kept = n * n; return 0;', 3, 2 ** 30],
    ['a property of undefined', 'return (n > 0 ? undefined : this).kept;', 0, 1],
    ['a read out of bounds', 'return this.table[n];', 3, 4],
    ['a write out of bounds', 'this.table[n] = 1; return 0;', 0, -1],
    ['an index that is a fraction', 'return this.table[n / 2];', 2, 1],
    ['a remainder of a division by 0', 'return (7 % n) | 0;', 2, 0],
    ['arithmetic on undefined', 'let x; if (n > 0) x = n; return x + 1;', 1, 0],
  ])('%s', (_, body, harmless, harmful) => {
    const { run } = compile(modelOf(body));
    expect(run(harmless)).toBe(build(modelOf(body)).run(harmless));
    expect(() => run(harmful)).toThrow(Divergence);
  });

  test('a value from JavaScript that the field was not compiled for', () => {
    const { object } = compile(modelOf('return this.kept++;'));
    expect(() => (object.kept = 0.5)).toThrow(/kept was compiled as a long, and has been given 0.5/);
  });
});

describe('refuses, by name and line,', () => {
  test.each([
    ['return 1 / (n * -1);', 'may be -0'],
    ['return 1 / (n % 2);', 'may be -0'],
    ['return [n].length;', 'line 3, has an array literal expression'],
    ['return this.map.get(n);', 'a call of .get of a Map', 'map: new Map(),'],
    ['return this.list.push(n);', 'a call of .push', 'list: [],'],
    ['return `${n}`.length;', 'a template expression'],
    ['return n == 1 ? 1 : 0;', 'the operator =='],
    ['this.kept = n > 0 ? true : 1; return 0;', 'several types|second type'],
    ['this.fresh = n; return 0;', 'was not made with its object'],
    ['return this.none === undefined ? 0 : 1;', 'null', 'none: null,'],
    ['return Math.random();', 'random'],
  ])('%s', (body, construct, fields) => {
    const description = refusalOf(modelOf(body, fields));
    expect(description).toMatch(/^run \(model.js\)/);
    expect(description).toMatch(new RegExp(construct));
  });

  test('a variable that closures share', () => {
    expect(refusalOf('let count = 0; return { run(n) { return (count += n); } };')).toMatch(
      /count, a variable outside/,
    );
  });

  test('with nothing moved', () => {
    const text = modelOf('this.table[0] = this.kept++; return new Date().getTime();');
    const object = build(text);
    const before = Object.getOwnPropertyDescriptors(object);
    expect(() => compile(text, object)).toThrow(Refusal);
    expect(Object.getOwnPropertyDescriptors(object)).toEqual(before);
    expect(object.table).toBe(before.table.value);
  });

  test('but not what the objects put out of reach', () => {
    expect(compile(modelOf('if (this.verbose) console.log([n]); return n;', 'verbose: false,')).run(4)).toBe(4);
  });
});

test('a value that was compiled in, and is then changed, makes the objects plain again', () => {
  const { object, model, run } = compile(modelOf('return (this.kept += this.step);', 'step: 2,'));
  expect([run(0), model.isValid()]).toEqual([2, true]);
  object.step = 10;
  expect([model.isValid(), object.run(0)]).toEqual([false, 12]);
  expect(Object.getOwnPropertyDescriptor(object, 'kept').value).toBe(12);
});
