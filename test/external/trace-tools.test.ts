/** `tagbus trace` from the built command line, with Perfetto's trace processor and the Python example as its readers. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openTraceFile } from '../../lab/host/trace-file.js';
import { drain, FAMILIES, HAZARDS, ofKind } from '../lab/trace/harness.js';
import { tagbus } from './command.js';
import { queryPerfetto } from './perfetto.js';
import { scratchFolder, tool } from './tools.js';

const folder = scratchFolder();
const inFolder = (name) => join(folder, name);
const FIXTURE = 'test/fixtures/release-1/trace.pb';
const program = inFolder('hazards.s');
writeFileSync(program, HAZARDS);
writeFileSync(inFolder('own.pb'), readFileSync(FIXTURE));

async function succeed(...words) {
  const { status, stdout, stderr } = await tagbus(...words);
  expect([status, stderr]).toEqual([0, '']);
  return stdout;
}

const SLICES = 'select slice.ts, slice.dur, slice.name from slice join track on track.id = slice.track_id where';
const QUERIES = {
  errors: "select name, value from stats where severity in ('error', 'data_loss') and value > 0",
  nested: 'select id from slice where depth > 0 and dur != 0',
  retired: `${SLICES} track.name = 'instructions' order by extract_arg(arg_set_id, 'debug.number')`,
  squashed: `${SLICES} track.name = 'squashed' order by extract_arg(arg_set_id, 'debug.fetchId')`,
  executed: `${SLICES} track.name glob '* div[0-9]*' and slice.name glob 'div *' order by ts`,
  instants: 'select count(*) from slice where dur = 0',
  flows:
    'select a.name, b.name, a.ts <= b.ts from flow join slice a on a.id = slice_out join slice b on b.id = slice_in',
  ipc: "select ts, value from counter join counter_track on counter_track.id = track_id where name = 'IPC' order by ts",
  most: "select printf('%x', int_value) from args where key = 'debug.most'",
};

test("Perfetto's trace processor loads every export, and finds our slices, instants, flows and counters", async () => {
  const runs = [
    ...FAMILIES.map((machine) => [program, '-m', machine, '--trace-interval', '20', '--at', '200']),
    ['quicksort', '--max-instructions', '49000', '--trace-instructions', '44001-', '--trace-interval', '1000'],
  ];
  const traces = [...runs.map((_, index) => inFolder(`${index}.pb`)), FIXTURE];
  const exports = traces.map((_, index) => inFolder(`${index}.pftrace${index % 2 ? '.gz' : ''}`));
  for (const [index, trace] of traces.entries()) {
    if (index < runs.length) await tagbus('run', ...runs[index], '--trace-kinds', 'all', '--trace', trace);
    await succeed('trace', 'export', trace, '--format', 'perfetto', '-o', exports[index]);
  }
  const answers = queryPerfetto(exports, QUERIES);
  for (const [index, answer] of answers.entries()) {
    const { header, footer, items, retired } = await drain(await openTraceFile(traces[index]));
    const slice = ({ kind, cycle, cycles, instruction }) => {
      const first = Math.min(cycle, ...Object.values(cycles));
      return [first, (kind === 'squashed' ? cycle : Math.max(...Object.values(cycles))) - first + 1, instruction.text];
    };
    const intervals = ofKind(items, 'interval');
    const rest = {
      cycles: footer.cycles - intervals.at(-1).cycles,
      instructions: footer.instructions - intervals.at(-1).instructions,
    };
    const { flows, most, ...found } = answer;
    expect(found, header.machineName).toEqual({
      errors: [],
      nested: [],
      retired: retired.map(slice),
      squashed: ofKind(items, 'squashed')
        .sort((a, b) => a.fetchId - b.fetchId)
        .map(slice),
      executed: retired
        .filter(({ unit, instruction }) => /^div\d/.test(unit?.name) && instruction.text.startsWith('div '))
        .map(({ cycles: { start, end }, instruction }) => [start, end - start + 1, instruction.text]),
      instants: [[items.reduce((sum, item) => sum + (item.tables?.length ?? Number(!item.cycles)), 0)]],
      ipc: [
        ...intervals.map(({ cycle, ownCycles, ownInstructions }) => [
          cycle - ownCycles + 1,
          ownInstructions / ownCycles,
        ]),
        ...(rest.cycles > 0 ? [[intervals.at(-1).cycle + 1, rest.instructions / rest.cycles]] : []),
      ],
    });
    expect(flows.filter(([, , forward]) => !forward)).toEqual([]);
    if (traces[index] !== FIXTURE) continue;
    expect(flows.filter(([from, to]) => from.startsWith('div') && to === 'sw x9, 0(x5)')).toHaveLength(6);
    expect(most).toEqual([['ffffffffffffffff']]);
  }
});

test('the Python example plots a trace, and counts what the run did', async () => {
  const [trace, picture] = [inFolder('sort.pb.gz'), inFolder('ipc.png')];
  const run = JSON.parse(await succeed('run', 'quicksort', '--max-instructions', '60000', '--json', '--trace', trace));
  tool('protoc', ['--proto_path=schemas', `--python_out=${folder}`, 'trace.proto']);
  const output = tool('/usr/bin/python3', ['docs/examples/plot-ipc.py', trace, picture], {
    env: { ...process.env, PYTHONPATH: folder },
  });
  expect(`${output}`).toBe(`${run.instructions} instructions in ${run.cycles} cycles\n`);
  expect(readFileSync(picture).subarray(1, 4).toString()).toBe('PNG');
});

test('summary and diff agree with run --json, and --at records what it prints', async () => {
  const [a, b] = [inFolder('a.pb'), inFolder('b.pb.gz')];
  const first = JSON.parse(await succeed('run', program, '-m', 'inorder', '--json', '--trace', a));
  const second = JSON.parse(await succeed('run', program, '-m', 'ooo', '--json', '--at', '130', '--trace', b));
  const { cycles, instructions, cycleCauses } = second;
  expect(JSON.parse(await succeed('trace', 'summary', b, '--json'))).toMatchObject({
    cycles,
    instructions,
    cycleCauses,
  });
  expect(JSON.parse(await succeed('trace', 'diff', a, b, '--json'))).toMatchObject({
    aligned: instructions,
    first: { runCycles: first.cycles },
    second: { runCycles: cycles },
  });
  const tables = (await succeed('trace', 'export', b, '-f', 'jsonl', '--kinds', 'tables')).split('\n')[1];
  expect(JSON.parse(tables)).toEqual({ kind: 'tables', ...second.snapshots[0] });
});

test('the bundle keeps 64-bit values, and warns of a trace that is cut short', async () => {
  const cut = inFolder('cut.pb');
  writeFileSync(cut, readFileSync(FIXTURE).subarray(0, -1));
  const { status, stdout, stderr } = await tagbus('trace', 'export', cut, '-f', 'jsonl');
  expect([status, stderr]).toEqual([0, expect.stringContaining('cut.pb is cut short: it ends after 74 instructions')]);
  expect(stdout).toContain('"value":"0x7fffffffffffffff"');
  expect(stdout).toContain('"most":"18446744073709551615"');
});

test.concurrent.each([
  ['no space left on device', `trace export ${FIXTURE} -f csv -o /dev/full`],
  ['Allowed choices are perfetto', `trace export ${FIXTURE} -f vcd`],
  ['would not be compressed', `trace export ${FIXTURE} -f champsim -o ${inFolder('a.xz')}`],
  ['would replace', `trace export ${inFolder('own.pb')} -f csv -o ${inFolder('own.pb')}`],
  ['not a Tagbus trace', `trace summary ${program}`],
  ['no such file', `trace diff ${FIXTURE} ${inFolder('none.pb')}`],
  ['Add --trace FILE', `run ${program} --trace-cycles 1-9`],
  ['Give a range', `run ${program} --trace-cycles 9-1`],
  ['Choose from default, all', `run ${program} --trace-kinds everything`],
  ['has no effect', `run ${program} --trace ${inFolder('x.pb')} --trace-kinds misses --trace-tables 1-2`],
])('a mistake is explained: %s', async (message, line) => {
  expect(await tagbus(...line.split(' '))).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
});
