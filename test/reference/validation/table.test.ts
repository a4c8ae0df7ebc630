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

const TOLERANCES = `
## Tolerances

Our figures must equal the published ones, except in these rows. The tolerances are our own, not the sources'. A figure outside
its tolerance fails the test, even when the page is being rewritten.

| Preset | Published | Ours | Tolerance | Reason |
|---|---|---|---|---|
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

it('gives a tolerance for each figure of the rows that differ, and for no others', () => {
  for (const { presets, published, differs, tolerance } of ROWS)
    expect.soft(tolerance?.within.length, presets[0]).toBe(differs && published.length);
});

it('meets each published figure, exactly or within its tolerance', async () => {
  const list = (figures = []) => figures.map((figure) => figure.toLocaleString('en-US')).join('; ');
  const line = (...cells) => `| ${cells.join(' | ')} |\n`;
  let figures = '';
  let tolerances = '';
  for (const { presets, source, figure, published, ours, own, differs, tolerance } of ROWS) {
    const measured = await ours?.();
    const names = presets.map((name) => `\`${name}\``).join(', ');
    figures += line(names, source, figure, list(published), list(measured), differs ?? own);
    if (tolerance === undefined) {
      expect.soft(measured, presets[0]).toEqual(published);
      continue;
    }
    expect.soft(measured, `${presets[0]} needs no tolerance`).not.toEqual(published);
    for (const [index, most] of tolerance.within.entries()) {
      const distance = Math.abs(measured[index] - published[index]);
      expect.soft(distance, `${presets[0]}, figure ${index + 1}`).toBeLessThanOrEqual(most);
    }
    const allowed = tolerance.within.map((most) => (most === 0 ? 'exact' : `±${most}`)).join('; ');
    tolerances += line(names, list(published), list(measured), allowed, tolerance.reason);
  }
  const page = INTRODUCTION + figures + TOLERANCES + tolerances + CLOSING;
  await expect(page).toMatchFileSnapshot('../../../docs/validation.md');
});
