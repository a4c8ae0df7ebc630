/**
 * Seeded objects whose methods use every construct of the compiler's subset. Their indices are in bounds and their whole
 * numbers are cut to size, so that none has cause to stop.
 */
import { Random } from '../../kernel/index.js';

const METHODS = 4;
const WHOLE_EDGES = [0, 1, -1, 2, 3, 7, 31, 32, 33, 255, 65536, -65537, 2147483647, -2147483648, 4294967295, 2 ** 40];
const FRACTION_EDGES = [
  '0.5',
  '-0.5',
  '1.5',
  '2.5',
  '1e-310',
  '1e300',
  '4294967296.5',
  'Infinity',
  '(0 / 0)',
  '(-0.5 * 0)',
];
const VIEWS = ['bytes', 'signedBytes', 'halves', 'words', 'unsignedWords'];

export function randomModel(seed) {
  const random = new Random(seed);
  const pick = (...choices) => choices[random.below(choices.length)];
  const oneOf = (...makers) => pick(...makers)();
  let [method, names] = [0, 0];
  let variables = [];

  const index = (depth, size = 8) => `${whole(depth - 1)} & ${size - 1}`;
  const node = (depth) =>
    oneOf(
      () => `this.nodes[${index(depth)}]`,
      () => `this.nodes[${index(depth)}].partner.partner`,
      () => `(this.maybe ?? this.nodes[${random.below(8)}])`,
    );
  const place = (depth) =>
    oneOf(
      () => pick('this.count', 'this.total'),
      () => `this.${pick(...VIEWS)}[${pick(random.below(8), index(depth))}]`,
      () => `this.list[${index(depth)}]`,
      () => `${node(depth)}.value`,
    );
  const kept = (depth) =>
    oneOf(
      () => `(${whole(depth)} | 0)`,
      () => `(${whole(depth)} >>> 0)`,
      () => `(${small(depth)} + ${small(depth)})`,
    );
  const small = (depth) => `(${whole(depth - 1)} ${pick('& 1023', '>> 20', '>>> 27')})`;
  const whole = (depth) =>
    depth <= 0
      ? oneOf(
          () => `(${pick(...WHOLE_EDGES)})`,
          () => pick(...variables),
          () => pick(...variables),
          () => pick('this.count', 'this.limit'),
        )
      : oneOf(
          () => whole(0),
          () => place(depth),
          () => place(depth),
          () => `(${whole(depth - 1)} ${pick('+', '-', '&', '|', '^', '<<', '>>', '>>>')} ${whole(depth - 1)})`,
          () => `((${small(depth)} ${pick('*', '*', '-')} ${small(depth)}) | 0)`,
          () => `((${whole(depth - 1)} % (${small(depth)} | 1)) | 0)`,
          () => `(Math.${pick('floor', 'ceil', 'trunc')}(${whole(depth - 1)} / ${pick(2, 3, 8)}) | 0)`,
          () => `Math.${pick('min', 'max', 'imul')}(${whole(depth - 1)}, ${whole(depth - 1)})`,
          () => `${pick('~', 'Math.abs', 'Math.clz32')}(${whole(depth - 1)})`,
          () => `(${truth(depth - 1)} ? ${whole(depth - 1)} : ${whole(depth - 1)})`,
          () => `(${whole(depth - 1)} ${pick('||', '&&')} ${whole(depth - 1)})`,
          () => `(${fraction(depth - 1)} ${pick('|', '>>>')} 0)`,
          () => `${pick('+', 'Number')}(${truth(depth - 1)})`,
          () => `(this.maybe?.value ?? ${whole(depth - 1)})`,
          () => `this.view.get${pick('Int16', 'Uint32')}(${index(depth, 16)}, true)`,
          () => `${node(depth)}.scaled(${kept(depth - 1)})`,
          () =>
            method > 0 ? `this.m${random.below(method)}(${kept(depth - 1)}, ${pick(0, 1, 5, kept(0))})` : whole(0),
        );
  const fraction = (depth) =>
    depth <= 0
      ? pick(...FRACTION_EDGES, 'this.mean', 'this.mean')
      : oneOf(
          () => `this.${pick('doubles', 'singles')}[${index(depth)}]`,
          () => `(${fraction(depth - 1)} ${pick('+', '-', '*', '/', '%')} ${pick(fraction, kept)(depth - 1)})`,
          () => `(${kept(depth - 1)} / ${kept(depth - 1)})`,
          () =>
            `Math.${pick('sqrt', 'abs', 'floor', 'ceil', 'trunc', 'round', 'fround', 'sign', 'log2')}(${fraction(depth - 1)})`,
          () => `Math.${pick('min', 'max')}(${fraction(depth - 1)}, ${fraction(depth - 1)})`,
          () => `(-${fraction(depth - 1).replace(/^-.*/, '($&)')})`,
        );
  const truth = (depth) =>
    oneOf(
      () => `(${whole(depth)} ${pick('<', '<=', '>', '>=', '===', '!==')} ${whole(depth - 1)})`,
      () => `(${whole(depth)} === ${random.below(3)})`,
      () => `(${fraction(depth)} ${pick('<', '>=', '===', '!==')} ${fraction(depth - 1)})`,
      () => pick('this.flag', '(this.maybe === undefined)', `!${whole(depth)}`, `Number.isInteger(${fraction(depth)})`),
      () => (depth > 0 ? `(${truth(depth - 1)} ${pick('&&', '||')} ${truth(depth - 1)})` : '!this.flag'),
    );

  const within = (name, make) => {
    const outer = variables;
    variables = [...outer, name];
    const text = make();
    variables = outer;
    return text;
  };
  const block = (depth, inLoop) =>
    `{ ${Array.from({ length: 1 + random.below(3) }, () => statement(depth - 1, inLoop)).join('\n')} }`;
  const simple = () =>
    oneOf(
      () => `${place(2)} = ${kept(2)};`,
      () => `${place(2)} ${pick('^=', '|=', '>>=')} ${whole(1)};`,
      () => pick(`${place(1)}++;`, `--${place(1)};`),
      () => `${pick('x', 'y')} = ${kept(2)};`,
      () => `${pick('this.mean', `this.doubles[${index(1)}]`, `this.singles[${index(1)}]`)} = ${fraction(2)};`,
      () => `this.flag = ${truth(1)};`,
      () => `this.maybe = ${truth(0)} ? undefined : ${node(1)};`,
      () => `this.view.setInt16(${index(1, 16)}, ${whole(1)}, true);`,
      () => pick(`this.halves.fill(${small(1)}, 2, 5);`, `this.words.copyWithin(${random.below(4)}, 2, 6);`),
    );
  const statement = (depth, inLoop) => {
    if (depth <= 0) return simple();
    const name = `v${names++}`;
    return oneOf(
      simple,
      simple,
      () => `if (${truth(1)}) ${block(depth, inLoop)} else ${block(depth, inLoop)}`,
      () => `if (${truth(1)}) ${inLoop ? pick('break;', 'continue;') : `return ${pick(0, 1, kept(1))};`}`,
      () => `{ const ${name} = ${whole(2)}; ${within(name, () => block(depth, inLoop))} }`,
      () =>
        `for (let ${name} = 0; ${name} < ${pick(2, 6, '(b & 3)')}; ${name}++) ${within(name, () => block(depth, true))}`,
      () => `{ let ${name} = 3; do ${block(depth, true)} while (--${name} > 0 && ${truth(0)}); }`,
      () => `for (const { value: ${name} } of this.nodes) ${within(name, () => block(1, true))}`,
      () =>
        `switch (${whole(1)} % 6) { case 0: ${simple()} case 2: ${block(depth, inLoop)} break; default: ${simple()} case 3: ${simple()} }`,
    );
  };

  const methods = Array.from({ length: METHODS }, (_, number) => {
    method = number;
    variables = ['a', 'b', 'x', 'y'];
    return `m${number}(a, b = 2) { let x = a, y = ${pick(0, 'b')};\n${block(3, false)}\nreturn ${kept(2)}; }`;
  });
  return `
class Node { constructor(value) { this.value = value; } scaled(by) { return (this.value + by) | 0; } }
class Twin extends Node { scaled(by) { return this.value ^ by; } }
class Partner { constructor(partner) { this.partner = partner; } }
const nodes = Array.from({ length: 8 }, (_, index) => new (${pick('Node', 'index & 1 ? Twin : Node')})(index * 77));
for (const each of nodes) each.partner = new Partner(each);
const buffer = new ArrayBuffer(64);
return {
  count: 0, total: -5, limit: ${pick(...WHOLE_EDGES)}, mean: 0.25, flag: false, maybe: undefined, nodes, list: [1, 2, 3, 4, 5, 6, 7, 8],
  bytes: new Uint8Array(buffer), signedBytes: new Int8Array(8), halves: new Int16Array(8), words: new Int32Array(buffer),
  unsignedWords: new Uint32Array(8), singles: new Float32Array(8), doubles: new Float64Array(8), view: new DataView(buffer, 3),
  ${methods.join(',\n')},
  poke(value) { this.list[value & 7] = this.nodes[value & 7].value = this.words[1] = value; },
  run(seed) { return this.m${METHODS - 1}(Math.imul(seed, 0x9e3779b1), seed) + this.m${METHODS - 2}(seed); },
};`;
}

/** All that a model's methods can change. A NaN's bits are left out, since JavaScript does not fix them. */
export function stateOf(model) {
  const { count, total, mean, flag, maybe, nodes } = model;
  const arrays = [...VIEWS, 'singles', 'doubles', 'list'].map((name) => Array.from(model[name]));
  return [count, total, mean, flag, nodes.indexOf(maybe), nodes.map(({ value }) => value), arrays];
}
