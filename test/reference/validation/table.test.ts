/** Measures the figures of docs/validation.md. `npm run validation` rewrites the page; otherwise it must be current. */
import { expect, it } from 'vitest';
import { PRESETS } from '../../../plugins/machines/index.js';
import { ROWS } from './rows.js';

const INTRODUCTION = `# Validation

Every preset runs compiled programs with the checker on, and must print what QEMU prints. This table is about timing. It gives
a few figures from each source; the scenarios that \`tagbus list scenarios\` names hold the whole published tables, cell by
cell, and \`npm test\` checks them all. [Predictors](predictors.md), [caches](caches.md) and [memory ordering](memory-ordering.md)
have their own figures.

\`npm run validation\` measures our column and writes this page. It needs the [reference data](#reference-data).

| Preset | Checked against | Figure | Published | Ours | Our own choice, or why we differ |
|---|---|---|---|---|---|
`;

const CLOSING = `
## Reference data

\`npm run test:reference\` reads long published listings, their figures and course traces from the folder that
\`TAGBUS_REFERENCE_DATA\` names, and fails without it. That folder is not distributed with Tagbus, and no other suite needs it.
It holds cases as \`GROUP/NAME.yaml\` and traces as \`traces/NAME.txt.gz\`.
`;

it('has a row for each preset', () => {
  expect(ROWS.flatMap(({ presets }) => presets).sort()).toEqual(PRESETS.map(({ name }) => name).sort());
});

it('meets each published figure, or says why not', async () => {
  const list = (figures = []) => figures.map((figure) => figure.toLocaleString('en-US')).join('; ');
  const lines = [];
  for (const { presets, source, figure, published, ours, own, differs } of ROWS) {
    const measured = await ours?.();
    if (differs === undefined) expect.soft(measured, presets[0]).toEqual(published);
    else expect.soft(measured, presets[0]).not.toEqual(published);
    const names = presets.map((name) => `\`${name}\``).join(', ');
    lines.push(`| ${[names, source, figure, list(published), list(measured), differs ?? own].join(' | ')} |\n`);
  }
  await expect(INTRODUCTION + lines.join('') + CLOSING).toMatchFileSnapshot('../../../docs/validation.md');
});
