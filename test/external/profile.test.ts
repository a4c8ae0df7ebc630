/** A compiled program's profile, in the terminal, a trace and the pages. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { count, json, launchBrowser, rowsOf, shows, visit } from './browser.js';
import { tagbus } from './command.js';
import { scratchFolder, tool } from './tools.js';

const folder = scratchFolder();
const [program, page, trace] = ['two-kernels', 'report.html', 'trace.pb'].map((name) => join(folder, name));
let browser;

beforeAll(async () => {
  tool('riscv64-linux-gnu-gcc', ['-O2', '-g', '-static', 'test/external/programs/two-kernels.c', '-o', program]);
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

async function reportOf(...words) {
  const results = await json(...words, '--html', page);
  const visited = await visit(browser, pathToFileURL(page).href, { offline: true });
  return { ...visited, results, card: (name) => visited.page.getByRole('region', { name }) };
}

// mix is a chain of 84 dependent operations, and divsum one divide of about 22 cycles; each runs 3,000 times.
test('the function with many cheap instructions comes before the one with the costliest, with its lines', async () => {
  const { results, card, faults } = await reportOf('run', program, '--profile', '--trace', trace);
  const { functions, lines } = results.profile;
  expect(functions.slice(0, 2).map(({ name }) => name)).toEqual(['mix', 'divsum']);
  expect(functions[0].cycles / results.cycles).toBeCloseTo(0.7, 1);
  expect(
    lines
      .slice(0, 2)
      .map(({ line }) => line)
      .sort(),
  ).toEqual([7, 8]);

  expect((await rowsOf(card('Profile')))[0].slice(0, 3)).toEqual([
    'mix',
    expect.stringMatching(/^[67]\d\.\d%/),
    count(functions[0].cycles),
  ]);
  await card('Profile').getByRole('tab', { name: 'lines' }).click();
  await shows(card('Profile').locator('tbody tr').first(), `two-kernels.c:${lines[0].line}`);
  expect(await rowsOf(card('Utilisation'))).toContainEqual(['units', 'div', expect.stringMatching(/^1\d\.\d% of 1/)]);
  expect(faults).toEqual([]);

  const summary = await json('trace', 'summary', trace);
  expect([summary.profile.functions, summary.profile.lines]).toEqual([functions, lines]);
  expect(summary.costliest.instructions[0]).toMatchObject({ function: 'divsum', file: lines[0].file });
});

test("a report explains a comparison in the command line's words", async () => {
  const words = ['compare', program, '-m', 'inorder,scoreboard'];
  const { card, faults } = await reportOf(...words);
  const [{ text }] = (await json(...words)).explanations;
  await shows(card('Why'), text);
  expect(faults).toEqual([]);
});

test('a comparison that is compiled explains itself as one that is not', async () => {
  const [on, off] = await Promise.all(
    ['on', 'off'].map((jit) => json('compare', program, '-m', 'inorder,ooo', '--jit', jit)),
  );
  expect(on.runs.map(({ host }) => host.jit)).toEqual([true, true]);
  expect(on.explanations).toEqual(off.explanations);
  expect(on.explanations[0].functions.map(({ name }) => name)).toContain('mix');
});

test('a report of which nothing was measured says how much ran', async () => {
  const { card, results } = await reportOf('run', program, '--skip', '1e7');
  const all = count(results.measured.programInstructions);
  await shows(card('Results'), `${all} instructions, exited with code 0`);
  await shows(card('Results'), `None of the ${all} instructions was measured.`);
});

test('a damaged line table costs a plain run nothing, and a profile only a warning and its lines', async () => {
  const sections = String(tool('riscv64-linux-gnu-readelf', ['-SW', program]));
  const offset = parseInt(/\.debug_line +PROGBITS +\w+ (\w+)/.exec(sections)[1], 16);
  const damaged = join(folder, 'damaged');
  writeFileSync(damaged, readFileSync(program).fill(0x77, offset, offset + 8));
  expect(await tagbus('run', damaged, '-m', 'functional')).toMatchObject({ status: 0, stderr: '' });
  const { status, stdout, stderr } = await tagbus('run', damaged, '-m', 'functional', '--profile', '--json');
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^tagbus: warning: The source lines of damaged .*\n$/)]);
  expect(JSON.parse(stdout).profile).toMatchObject({
    lines: [],
    functions: expect.objectContaining({ 0: expect.objectContaining({ name: 'mix' }) }),
  });
});
