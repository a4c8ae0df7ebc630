import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { MAIN, node } from '../support/node.js';

const PAGES = [
  'README.md',
  ...readdirSync('docs', { recursive: true }).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const linksOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:|#)([^)#\s]+)[^)\s]*\)/g)].map(([, target]) =>
    join(dirname(page), target),
  );

test('every link leads to a file, and some link to every page', () => {
  const targets = PAGES.flatMap(linksOf);
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !targets.includes(join(page)))).toEqual([]);
});

// A regression snapshot: the figures are our own.
test("the README's comparison is what npm start prints", async () => {
  const [, table] = /```\n(machine .*?)```/s.exec(readFileSync('README.md', 'utf8'));
  const { start } = JSON.parse(readFileSync('package.json', 'utf8')).scripts;
  const { stdout } = await node([MAIN, ...start.split(' ').slice(2)]);
  expect(stdout).toContain(table);
});
