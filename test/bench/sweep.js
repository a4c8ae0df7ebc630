/**
 * Times a sweep on two threads against one, and measures the peak memory of sweeps of tiny points. It wants two idle cores.
 * Usage: node test/bench/sweep.js [--brief]
 */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median } from './tools.js';

const MAIN = process.env.TAGBUS_COMMAND ?? fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const ROUNDS = 3;
const LEAST_SPEED_UP = 1.7;
/** Of the peak memory, for ten times the points. */
const MOST_GROWTH = 1.5;
const brief = process.argv.includes('--brief');

const folder = mkdtempSync(join(tmpdir(), 'tagbus-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, 'tiny.s'), 'li t0, 10\nloop: addi t0, t0, -1\nbnez t0, loop');
writeFileSync(
  join(folder, 'peak.cjs'),
  "process.on('exit', () => require('fs').writeFileSync('peak', String(process.resourceUsage().maxRSS)));",
);

function sweep(line) {
  rmSync(join(folder, 'out'), { recursive: true, force: true });
  const words = ['--require', './peak.cjs', MAIN, 'sweep', ...line.split(' '), '--out', 'out'];
  const began = performance.now();
  const { status, stderr } = spawnSync(process.execPath, words, { cwd: folder, encoding: 'utf8' });
  if (status !== 0) throw new Error(`The sweep failed:\n${stderr}`);
  const seconds = (performance.now() - began) / 1000;
  const mebibytes = Number(readFileSync(join(folder, 'peak'), 'utf8')) / 1024;
  console.log(`${seconds.toFixed(1).padStart(6)} s ${mebibytes.toFixed(0).padStart(5)} MiB  sweep ${line}`);
  return { seconds, mebibytes };
}

function judge(text, met) {
  console.log(`${text}: ${met ? 'met' : 'MISSED'}\n`);
  if (!met) process.exitCode = 1;
}

console.log(`${cpus().length} x ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}, Node ${process.version}\n`);

// Each thread compiles the simulator for itself, so the study is long enough for that to be a small part of it.
const study = `integer -m ooo --vary core.issueWidth=2,4 --vary memory.latencyCycles=${brief ? '100' : '10..240+10'}`;
const speedUp = median(
  Array.from({ length: brief ? 1 : ROUNDS }, () => {
    const [one, two] = [1, 2].map((jobs) => sweep(`${study} --jobs ${jobs}`));
    return one.seconds / two.seconds;
  }),
);
judge(
  `Two threads are ${speedUp.toFixed(2)} times as fast as one (at least ${LEAST_SPEED_UP})`,
  speedUp >= LEAST_SPEED_UP,
);

const [few, many] = (brief ? [1, 10] : [10, 100]).map((values) =>
  sweep(`tiny.s --vary memory.latencyCycles=1..100 --vary caches.l2.latencyCycles=1..${values} --jobs 2`),
);
const growth = many.mebibytes / few.mebibytes;
judge(
  `Ten times the points take ${growth.toFixed(2)} times the memory (at most ${MOST_GROWTH})`,
  growth <= MOST_GROWTH,
);
