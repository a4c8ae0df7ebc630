/** Sweeps through a queue. Each test starts a Redis of its own, on loopback. */
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { Queue } from 'bullmq';
import fc from 'fast-check';
import { Redis } from 'ioredis';
import { beforeAll, describe, expect, test } from 'vitest';
import * as library from '../../lab/host/index.js';
import { digestOf, keyOf, thisCode } from '../../lab/host/sweep/identity.js';
import { PREFIX, programName, queueName } from '../../lab/host/sweep/redis.js';
import { machineOf } from '../lab/harness.js';
import { INPUT_KINDS, requestOf, REQUESTS } from '../support/verbs.js';
import { benchIn, PROBED, until } from './sweep-harness.js';
import { scratchFolder, tool } from './tools.js';

const PASSWORD = 'open-sesame';
const scratch = scratchFolder();

async function listen(onConnection = undefined) {
  const server = createServer(onConnection).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { server, port: server.address().port };
}

async function cluster(context) {
  const bench = benchIn(scratch, context);
  const { server, port } = await listen();
  await new Promise((resume) => server.close(resume));
  const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  const startRedis = async (persistence = 'yes') => {
    const settings = { bind: '127.0.0.1', port, requirepass: PASSWORD, appendonly: persistence, save: '' };
    const words = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
    const redis = bench.launch('redis-server', words);
    await until(() => redis.output.stdout.includes('Ready to accept'));
    return redis;
  };
  const connect = () => {
    const client = new Redis(url, { maxRetriesPerRequest: null });
    client.on('error', () => {});
    context.onTestFinished(() => client.disconnect());
    return client;
  };
  return {
    ...{ ...bench, url, startRedis, connect, redis: await startRedis() },
    startWorker: () => bench.start(`worker --queue ${url} --plugin ./probe.mjs --jobs 1`),
    startSweep: (more = '') => bench.start(`${PROBED} --queue ${url} --out out${more}`),
  };
}

/** A sweep whose first three points are stored, and whose worker is held inside the fourth. */
async function halfway(context) {
  const bench = await cluster(context);
  bench.write('gate', '4');
  const [worker, sweep] = [bench.startWorker(), bench.startSweep()];
  await until(() => bench.stored('out') === 3 && bench.begun().includes(4));
  return { ...bench, worker, sweep };
}

let onThreads;
beforeAll(async () => {
  tool('redis-server', ['--version']);
  const { run, results } = benchIn(scratch, { onTestFinished: () => {} });
  expect(await run(`${PROBED} --out out`)).toMatchObject({ status: 0 });
  onThreads = results('out');
});

async function expectWhole(sweep, { results }) {
  const { status, stdout, stderr } = await sweep.ended;
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.not.stringMatching(/^\s+at |sesame/m) });
  expect(stdout).toContain('6 of 6 points finished');
  expect(results('out')).toEqual(onThreads);
}

describe.concurrent('a queue', () => {
  test('needs no shared disk, waits for a worker with the same code, and leaves no job behind', async (context) => {
    const bench = await cluster(context);
    const stranger = bench.start(`worker --queue ${bench.url} --jobs 1`);
    const sweep = bench.startSweep();
    await until(() => sweep.output.stderr.includes('Waiting for "tagbus worker'));
    const elsewhere = benchIn(scratch, context);
    elsewhere.write('loop.s', 'not this program');
    cpSync(join(elsewhere.folder, 'probe.mjs'), join(elsewhere.folder, 'renamed.mjs'));
    elsewhere.start(`worker --queue ${bench.url.replace(`:${PASSWORD}@`, '')} --plugin ./renamed.mjs --jobs 2`, {
      TAGBUS_REDIS_PASSWORD: PASSWORD,
    });
    await expectWhole(sweep, bench);
    expect([bench.begun(), elsewhere.begun()]).toEqual([[], [1, 2, 3, 4, 5, 6]]);
    expect(await stranger.kill('SIGINT')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^Serving [^\n@]*\n$/),
    });
    const left = (await bench.connect().keys('*')).filter((name) => /\w{64}/.test(name));
    expect(left).toEqual([expect.stringContaining(':programs:')]);
  });

  test.for(['SIGKILL', 'SIGTERM'])('repeats only the point that a worker held at %s', async (signal, context) => {
    const bench = await halfway(context);
    expect(await bench.worker.kill(signal)).toMatchObject({ status: signal === 'SIGTERM' ? 0 : null });
    bench.write('gate', '99');
    bench.startWorker();
    await expectWhole(bench.sweep, bench);
    expect(bench.begun()).toEqual([1, 2, 3, 4, 4, 5, 6]);
  });

  test('keeps what finishes while the coordinator is dead', async (context) => {
    const bench = await halfway(context);
    await bench.sweep.kill();
    bench.write('gate', '99');
    await until(() => bench.worker.output.stderr.match(/ done /g).length === 6);
    await bench.worker.kill('SIGTERM');
    await expectWhole(bench.startSweep(), bench);
    expect(bench.begun()).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test('gives up its waiting points when the coordinator is interrupted', async (context) => {
    const bench = await halfway(context);
    expect(await bench.sweep.kill('SIGINT')).toMatchObject({ status: 130 });
    const client = bench.connect();
    expect(await client.keys('*:wait')).toEqual([]);
    bench.write('gate', '99');
    await expectWhole(bench.startSweep(), bench);
    expect(bench.begun()).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test.for([
    ['at once', 'yes', 0],
    ["after the point's lock has run out", 'yes', 11_000],
    ['empty', 'no', 0],
  ])('repeats nothing when Redis is killed and comes back %s', async ([, persistence, milliseconds], context) => {
    const bench = await halfway(context);
    await bench.redis.kill();
    await until(() => [bench.sweep, bench.worker].every(({ output }) => output.stderr.includes('has gone')));
    bench.write('gate', '99');
    await new Promise((resume) => setTimeout(resume, milliseconds));
    await bench.startRedis(persistence);
    await expectWhole(bench.sweep, bench);
    expect(bench.begun()).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test('lets both sides be stopped while Redis is down', async (context) => {
    const { redis, sweep, worker } = await halfway(context);
    await redis.kill();
    expect(await sweep.kill('SIGINT')).toMatchObject({ status: 130, stdout: expect.stringContaining('3 of 6') });
    expect(await worker.kill('SIGINT')).toMatchObject({ status: 0 });
  });

  test('reports failed points, and tries them again, even those that a dead coordinator left', async (context) => {
    const bench = await cluster(context);
    bench.write('trouble', '');
    const dead = bench.startSweep(' --timeout 5');
    await until(() => dead.output.stderr.includes('Waiting for'));
    await dead.kill();
    const worker = bench.startWorker();
    await until(() => worker.output.stderr.match(/ done /g)?.length === 3);
    const { status, stderr } = await bench.startSweep(' --timeout 1').ended;
    expect({ status, stderr }).toEqual({
      status: 1,
      stderr: expect.stringMatching(/threw.*\n.*within 1 s.*\n.*crashed/),
    });
    expect(bench.begun()).toEqual([1, 1, 2, 2, 3, 3, 4, 5, 6]);
  });

  test('has its malformed jobs refused, one by one', async (context) => {
    const bench = await cluster(context);
    const client = bench.connect();
    const code = thisCode('');
    const queue = new Queue(queueName(code), { connection: client, prefix: PREFIX });
    queue.on('error', () => {});
    const { config } = machineOf('inorder');
    const program = digestOf('{"program":1}');
    await client.set(programName(program), '{"program":1}');
    const jobs = [
      [{ plugin: './probe.mjs', conditions: { maxCycles: 1 } }, 'not a point'],
      [{ config: { ...config, extends: './loop.s' } }, 'no machine file'],
      [{ program: digestOf('absent') }, 'missing from Redis'],
      [{}, 'or damaged'],
      [{ conditions: { maxCycles: 2 } }, 'does not match its key', digestOf('wrong')],
    ];
    for (const [changes, , key] of jobs) {
      const data = { program, config, conditions: {}, timeoutSeconds: 0, coordinator: '', ...changes };
      await queue.add('point', data, { jobId: key ?? keyOf(code, data.program, data.config, data.conditions) });
    }
    const { output } = bench.start(`worker --queue ${bench.url} --jobs 1`);
    await until(() => output.stderr.match(/refused the job/g)?.length === jobs.length);
    expect(output.stderr.trim().split('\n').slice(1)).toEqual(
      jobs.map(([, reason]) => expect.stringContaining(reason)),
    );
  });

  test("runs the manual's example", async (context) => {
    const { runExamples, url } = await cluster(context);
    expect(await runExamples(url)).toMatchObject({ status: 0, stdout: expect.stringContaining('4 of 4 points') });
  });

  test('never shows a password', async (context) => {
    const { run, url } = await cluster(context);
    const quoting = await listen((socket) =>
      socket.on('error', () => {}).once('data', () => socket.end(`-ERR unknown command, with '${PASSWORD}'\r\n`)),
    );
    context.onTestFinished(() => void quoting.server.close());
    for (const [command, message] of [
      [`sweep loop.s --out out --queue ${url.replace(PASSWORD, `${PASSWORD}!`)}`, /cannot be used: WRONGPASS/],
      [`worker --queue ${url.replace(/\d+$/, quoting.port)}`, /cannot be used/],
      [`worker --queue ${url.replace('redis', 'http')}`, /--queue takes redis:/],
    ]) {
      const { status, stderr } = await run(command);
      expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(message) });
      expect(stderr).not.toMatch(/sesame|^\s+at /m);
    }
  });
});

test.for(Object.keys(INPUT_KINDS))('a worker agrees with every other verb on %s', async (kind, context) => {
  const { url, start } = await cluster(context);
  start(`worker --queue ${url} --jobs 1`);
  const agree = fc.asyncProperty(REQUESTS, async (choices) => {
    const request = await requestOf(kind, choices, scratch);
    const expected = request.libraryRun(library);
    if (request.written) expect(expected.stats['core.code.translations']).toBe(0);
    const queued = [request.sweep('--queue', url), request.librarySweep(library, { queue: url })];
    const others = [request.run(), request.compare(), request.sweep()];
    expect(await Promise.all([...queued, ...others])).toEqual(Array(5).fill(expected));
  });
  await fc.assert(agree, { numRuns: 3, endOnFailure: true });
});
