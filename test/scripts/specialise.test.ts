/** What scripts/specialise.js has rewritten must do as the source does. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { loadScenario } from '../../lab/input/scenario.js';
import { DEFAULT_COMPARISON } from '../../plugins/machines/index.js';
import { specialise } from '../../scripts/specialise.js';
import { run, workspace } from '../support/machines.js';
import { MAIN, node } from '../support/node.js';

const MACHINES = ['functional', ...DEFAULT_COMPARISON, 'vliw', 'ibm360-91', 'rs6000'];

describe.concurrent('the specialised bundle', () => {
  it.each(['towers', 'livermore-07'])('gives the statistics of the source on %s', async (name) => {
    const options = ['-m', MACHINES.join(','), '--max-instructions', '4000', '--json'];
    const { runs } = JSON.parse((await node([MAIN, 'compare', name, ...options])).stdout);
    const scenario = loadScenario(name, workspace);
    const figures = ({ cycles, stats, registers }) => JSON.parse(JSON.stringify({ cycles, stats, registers }));
    const fromSource = MACHINES.map((machine) => run(scenario, machine, { check: false, maxInstructions: 4000 }));
    expect(runs.map(figures)).toEqual(fromSource.map(figures));
  });
});

/** The value that `main` exports as `result`. Only the files of `inside` are rewritten. */
async function resultOf(inside, main = "export { result } from './inside/a.js';", rewrite = true) {
  const folder = mkdtempSync(join(tmpdir(), 'tagbus-'));
  try {
    mkdirSync(join(folder, 'inside'));
    for (const [name, text] of Object.entries(inside)) writeFileSync(join(folder, 'inside', `${name}.ts`), text);
    writeFileSync(join(folder, 'main.ts'), main);
    const plugins = rewrite ? [specialise([join(folder, 'inside')]).plugin] : [];
    const options = { bundle: true, write: false, globalName: 'bundle', target: 'node20', plugins };
    const [{ text }] = (await build({ entryPoints: [join(folder, 'main.ts')], ...options })).outputFiles;
    return { text, result: new Function(`${text}; return bundle.result`)() };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const BASE = `/** @onePerMachine */
  export class Base { inner(): number { return 1; } outer(): number { return 10 + this.inner(); } }`;
const marked = (members, result) => `/** @onePerMachine */\nclass A { ${members} }\nexport const result = ${result};`;

describe('a rewrite keeps the meaning of', () => {
  it.each([
    [
      'a local that shadows a constant',
      'const WAYS = 4; function f() { const WAYS = 8; return WAYS; } export const result = [f(), WAYS];',
      [8, 4],
    ],
    ['a parameter that shadows one', 'const WAYS = 4; const f = (WAYS) => WAYS; export const result = f(16);', 16],
    [
      'a loop variable that shadows one',
      'const N = 4; export const result = []; for (const N of [1]) result.push(N);',
      [1],
    ],
    [
      'a constant as a key or a shorthand',
      'const N = 4; const { N: m } = { N: 5 }; export const result = [{ N }, m, { N: 6 }.N];',
      [{ N: 4 }, 5, 6],
    ],
    [
      'a negative constant',
      'const N = -2, Z = -0; export const result = [1 - N, N ** 2, 1 / Z, N.toFixed()];',
      [3, 4, -Infinity, '-2'],
    ],
    ['a variable that is assigned', 'let N = 4; N++; export const result = N;', 5],
    ['a maximum with NaN or zeros', 'export const result = [Math.max(NaN, 1), Math.min(0, -0)];', [NaN, -0]],
    ['a field that calls a later method', marked('x = this.three(); three() { return 3; }', 'new A().x'), 3],
    ['a method that uses arguments', marked('count() { return arguments.length; }', 'new A().count(1, 2)'), 2],
    [
      'generators and async methods',
      marked('*each() { yield 7; } async later() {}', '[...new A().each(), new A().later() instanceof Promise]'),
      [7, true],
    ],
    [
      'defaults and parameter properties',
      marked('constructor(private n: number) {} get<T>(m = this.n): number { return m; }', 'new A(5).get()'),
      5,
    ],
  ])('%s', async (_, a, expected) => {
    expect((await resultOf({ a })).result).toEqual(expected);
  });

  it.each([
    ['an override from outside', 'class Sub extends Base { inner() { return 2; } }', 12],
    ['an override through an alias', 'const Alias = Base; class Sub extends Alias { inner() { return 3; } }', 13],
    ['an override that calls super', 'class Sub extends Base { inner() { return super.inner() + 3; } }', 14],
    ['an override by a field', 'class Sub extends Base { inner = () => 5; }', 15],
    ['a patched prototype', 'class Sub extends Base {} Sub.prototype.inner = () => 6;', 16],
  ])('%s', async (_, subclass, expected) => {
    const main = `import { Base } from './inside/a.js'; ${subclass}; export const result = new Sub().outer();`;
    expect((await resultOf({ a: BASE }, main)).result).toBe(expected);
  });

  it('a marked subclass of a marked class', async () => {
    const a = `${BASE}\n/** @onePerMachine */\nclass Sub extends Base { override inner() { return super.inner() + 6; } }
      export const result = new Sub().outer();`;
    expect((await resultOf({ a })).result).toBe(17);
  });
});

describe('the rewrites are made:', () => {
  it('each instance has closures of its own', async () => {
    const a = `${BASE}\nexport const result = new Base().outer === new Base().outer;`;
    expect((await resultOf({ a })).result).toBe(false);
    expect((await resultOf({ a }, undefined, false)).result).toBe(true);
  });

  it('a constant is written in place, through an index and under another name', async () => {
    const { text, result } = await resultOf({
      a: "import { SIZE as BYTES } from './index.js'; export const result = String(() => BYTES);",
      index: "export { SIZE } from './b.js';",
      b: 'const BITS = 5; export const SIZE = (1 << BITS) - 1;',
    });
    expect(result, text).toContain('31');
  });
});
