/** Traces from the built command line, read by Python with nothing but the schema. */
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { beforeAll, expect, test } from 'vitest';
import { loadScenario } from '../../lab/input/scenario.js';
import { randomProgram } from '../../lab/testing/random-program.js';
import { FAMILIES } from '../lab/trace/harness.js';
import { workspace } from '../support/machines.js';
import { MAIN } from './command.js';
import { attempt, scratchFolder, tool } from './tools.js';

const folder = scratchFolder();
const tagbus = (...words) => tool(process.execPath, [MAIN, 'run', ...words]);

/** It follows the schema's comments, and shares no code with our reader. */
const READER = `
import collections, gzip, json, sys
from google.protobuf.internal.decoder import _DecodeVarint
from trace_pb2 import Record

path = sys.argv[1]
data = (gzip.open if path.endswith('.gz') else open)(path, 'rb').read()
at = base = last_cycle = mispredictions = 0
instructions, timeline, caches = {}, [], []
charged, events = collections.Counter(), collections.Counter()
while at < len(data):
    length, at = _DecodeVarint(data, at)
    record = Record.FromString(data[at:at + length])
    at += length
    kind = record.WhichOneof('kind')
    if kind == 'header':
        header = record.header
    elif kind == 'footer':
        footer = record.footer
    elif kind == 'instruction':
        instructions[record.instruction.id] = record.instruction
    elif kind == 'cache_access':
        access = record.cache_access
        if access.name:
            caches.append(access.name)
        events[caches[access.cache] + ' accesses'] += 1
        events[caches[access.cache] + ' misses'] += not access.hit
    elif kind == 'memory_order':
        events[record.memory_order.action] += 1
    elif kind == 'squashed':
        events['squashed'] += 1
    elif kind == 'retired':
        retired = record.retired
        instruction = instructions[retired.instruction]
        row = {'pc': instruction.pc, 'text': instruction.text, 'waits': []}
        stages = [stage.name for i, stage in enumerate(header.stages) if not retired.skipped_stages >> i & 1]
        cycle = base
        for stage, delta in zip(stages, retired.cycles, strict=True):
            cycle += delta
            row[stage] = cycle
            last_cycle = max(last_cycle, cycle)
        if stages:
            base = row[stages[0]]
        details = list(retired.wait_details)
        for i in range(0, len(retired.waits), 3):
            before, reason, cycles = retired.waits[i:i + 3]
            wait = {'reason': header.wait_reasons[reason].name}
            stage = header.wait_stages[before]
            if stage != 'fetch' and details:
                wait.update({'cycles': cycles, 'from': base + details[0]})
                del details[:3 + details[2]]
            elif stage != 'fetch':
                rest = sum(retired.waits[j + 2] for j in range(i, len(retired.waits), 3) if retired.waits[j] == before)
                wait.update({'cycles': cycles, 'from': row['read' if stage == 'start' and 'read' in row else stage] - rest})
            if wait['reason'] not in ('completion', 'behind'):
                row['waits'].append(wait)
        row['waits'].sort(key=lambda wait: wait.get('from', -1))
        charged['useful'] += retired.useful
        for reason, cycles in zip(retired.lost[::2], retired.lost[1::2], strict=True):
            charged[header.wait_reasons[reason].cause] += cycles
        mispredictions += retired.mispredicted
        if not retired.trapped:
            timeline.append(row)

print(json.dumps({
    'machine': {'name': header.machine_name, 'config': json.loads(header.machine_json)},
    'sha256': header.program_sha256.hex(),
    'recomputed': {'instructions': len(timeline), 'cycles': last_cycle - header.first_cycle + 1, 'mispredictions': mispredictions},
    'footer': {'instructions': footer.instructions, 'cycles': footer.cycles, 'reason': footer.exit.reason,
               'cycleCauses': dict(footer.cycle_causes), 'stats': dict(footer.stats)},
    'timeline': timeline, 'charged': charged, 'events': events,
}))
`;

const readInPython = (path) => JSON.parse(tool('/usr/bin/python3', [join(folder, 'read.py'), path]));
const hazards = join(folder, 'hazards.s');
const SHORT = ['quicksort', '--max-instructions', '20000'];

beforeAll(() => {
  tool('protoc', ['--proto_path=schemas', `--python_out=${folder}`, 'trace.proto']);
  writeFileSync(join(folder, 'read.py'), READER);
  writeFileSync(hazards, randomProgram(1, 100).source);
});

test.each(
  FAMILIES.flatMap((machine) => [
    [machine, 'sort.pb.gz', ['quicksort', '--max-instructions', '5000']],
    [machine, 'hazards.pb', [hazards, '--xlen', `${randomProgram(1, 100).xlen}`]],
  ]),
)('Python recomputes the run of %s from %s', (machine, name, input) => {
  const path = join(folder, name);
  const everything = name === 'hazards.pb';
  const traced = JSON.parse(
    tagbus(...input, '-m', machine, '--json', '--trace', path, '--trace-kinds', everything ? 'all' : 'default'),
  );
  const result = JSON.parse(tagbus(...input, '-m', machine, '--json', '--timeline'));
  const { instructions, cycles, cycleCauses, stats, exit } = result;
  const trace = readInPython(path);
  expect(trace.machine).toEqual(result.machine);
  expect(trace.recomputed).toEqual({ instructions, cycles, mispredictions: stats['predictor.mispredictions'] ?? 0 });
  expect(trace.footer).toEqual({ instructions, cycles, reason: exit.reason, cycleCauses, stats });
  // Most waits behind older instructions follow from the stage cycles, and are not stored.
  const isStored = ({ reason }) => !/^(completion|commitWidth|behind)$/.test(reason);
  const stored = result.timeline.map(({ waits, ...row }) => ({
    ...row,
    servedBy: undefined,
    waits: waits.filter(isStored).map(({ reason, cycles, from }) => ({ reason, cycles, from })),
  }));
  expect(trace.timeline).toEqual(stored);
  expect({ ...traced, timeline: result.timeline, host: result.host }).toEqual(result);

  const total = (prefix, ...keys) => keys.reduce((sum, key) => sum + (stats[`${prefix}.${key}`] ?? 0), 0);
  const recorded = (event) => trace.events[event] ?? 0;
  for (const cache of ['l1i', 'l1d', 'l2']) {
    expect(recorded(`${cache} misses`)).toBe(total(cache, 'readMisses', 'writeMisses', 'mergedMisses'));
    if (everything) expect(recorded(`${cache} accesses`)).toBe(total(cache, 'reads', 'writes'));
  }
  if (everything) {
    expect(['forward', 'holdBack', 'replay'].map(recorded)).toEqual(
      ['forwarded', 'refusals', 'replays'].map((key) => total('memoryOrder', key)),
    );
    expect(recorded('squashed')).toBe(total('fetch', 'squashed'));
  }
  expect(trace.charged.useful).toBe(cycleCauses.useful);
  for (const [cause, count] of Object.entries(trace.charged)) expect(count).toBeLessThanOrEqual(cycleCauses[cause]);
});

test('the hash is that of the image as the schema lays it out', () => {
  const path = join(folder, 'hash.pb');
  tagbus('quicksort', '--max-instructions', '1', '--trace', path);
  const { entry, segments } = loadScenario('quicksort', workspace).program;
  const hash = createHash('sha256').update(BigUint64Array.of(BigInt(entry)));
  for (const { address, sizeBytes, bytes } of segments.toSorted((a, b) => a.address - b.address))
    hash.update(BigUint64Array.from([address, sizeBytes, bytes.length], BigInt)).update(bytes);
  expect(readInPython(path).sha256).toBe(hash.digest('hex'));
});

test('a file, zcat, standard output and a FIFO all give the same bytes', async () => {
  const [plain, zipped, fifo] = ['same.pb', 'same.pb.gz', 'fifo'].map((name) => join(folder, name));
  tagbus(...SHORT, '--trace', plain);
  tagbus(...SHORT, '--trace', zipped);
  const expected = readFileSync(plain);
  expect(tool('zcat', [zipped]).equals(expected)).toBe(true);
  expect(tagbus(...SHORT, '--trace', '/dev/stdout').equals(expected)).toBe(true);
  tool('mkfifo', [fifo]);
  spawn(process.execPath, [MAIN, 'run', ...SHORT, '--trace', fifo], { stdio: 'ignore' });
  expect((await buffer(createReadStream(fifo))).equals(expected)).toBe(true);
});

test('Ctrl-C leaves a whole trace', async () => {
  const [program, path] = [join(folder, 'forever.s'), join(folder, 'interrupted.pb.gz')];
  writeFileSync(program, 'li a7, 1\necall\nli a0, 1\nspin: div a0, a0, a0\nj spin');
  const child = spawn(process.execPath, [
    MAIN,
    'run',
    program,
    '--set',
    'units.div={count: 1, latency: 1000}',
    '--trace',
    path,
  ]);
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([130, null]);
  const { footer, recomputed } = readInPython(path);
  expect(footer).toMatchObject({ reason: 'interrupted', instructions: recomputed.instructions });
});

test('a full disk is a clear error', () => {
  const { status, stderr } = attempt(process.execPath, [MAIN, 'run', 'quicksort', '--trace', '/dev/full']);
  expect([status, `${stderr}`]).toEqual([1, 'tagbus: /dev/full cannot be written: no space left on device.\n']);
});

test('a run that fails leaves the earlier file, and nothing else', () => {
  const own = mkdtempSync(join(folder, 'failed-'));
  const [scenario, path] = [join(folder, 'bad.yaml'), join(own, 'kept.pb')];
  writeFileSync(scenario, 'source: nop\ninit: {x99: 1}');
  writeFileSync(path, 'earlier');
  expect(attempt(process.execPath, [MAIN, 'run', scenario, '--trace', path]).status).toBe(1);
  expect(readdirSync(own)).toEqual(['kept.pb']);
  expect(readFileSync(path, 'utf8')).toBe('earlier');
});
