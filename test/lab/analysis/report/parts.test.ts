import { expect, it } from 'vitest';
import { ActivityRecorder } from '../../../../lab/analysis/report/activity.js';
import { differencesOf } from '../../../../lab/analysis/report/differences.js';
import { embed } from '../../../../lab/analysis/report/embed.js';
import { MAX_SHOWN_CHARACTERS, OutputTail } from '../../../../lab/analysis/report/output-tail.js';

it('embeds any text so that it holds no markup and reads back the same', () => {
  const text = "</script><!-- <script> $& $' \u2028";
  const page = embed('<script id="data" type="application/json"></script>', { text, cells: Float64Array.of(1, -1) });
  const [, json] = /^<script[^>]*>([^<]*)<\/script>$/.exec(page)!;
  expect(JSON.parse(json)).toEqual({ text, cells: [1, -1] });
});

it('merges intervals in pairs as a run outgrows them', () => {
  const recorder = new ActivityRecorder();
  for (const cycle of [0, 3, 4, 255, 1000]) recorder.add(cycle);
  const { intervalCycles, retired } = recorder.snapshot(1001);
  expect([intervalCycles, retired.length]).toEqual([4, 251]);
  expect([retired[0], retired[1], retired[63], retired[250]]).toEqual([2, 1, 1, 1]);
});

it('lists only the settings that differ, those that all have first', () => {
  const differences = differencesOf([
    { core: { use: 'a', own: [1, 2], width: 1, same: true } },
    { core: { use: 'a', width: 2, same: true }, memory: { use: 'fixed' } },
  ]);
  expect(differences).toEqual([
    { path: 'core.width', values: ['1', '2'] },
    { path: 'core.own', values: ['[1,2]', undefined] },
    { path: 'memory.use', values: [undefined, 'fixed'] },
  ]);
});

it('keeps the end of endless output, and a character that is written in two parts', () => {
  const tail = new OutputTail();
  for (let piece = 0; piece < 100; piece++) tail.add(new Uint8Array(10_000).fill(0x61));
  tail.add(Uint8Array.of(0xc3));
  tail.add(Uint8Array.of(0xa9));
  expect(tail.text).toBe(`…${'a'.repeat(MAX_SHOWN_CHARACTERS - 2)}é`);
});
