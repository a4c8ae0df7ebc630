/** The built command line, as a shell sees it. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { commandLineIn } from '../support/command-line.js';

const EXIT = 'li a7, 93\necall';
const write = (stream) => `li a0, ${stream}\nla a1, text\nli a2, 4\nli a7, 64\necall`;
const DATA = '.data\ntext: .ascii "text"\n.text';
const FILES = {
  'streams.s': `${DATA}\n${write(1)}\n${write(2)}\nli a0, 3\n${EXIT}`,
  'chatter.s': `${DATA}\nloop: ${write(1)}\nj loop`,
  // Prints its first argument, then the integer that it reads.
  'echo.s': 'lw a0, 8(sp)\nli a7, 4\necall\nli a7, 5\necall\nli a7, 1\necall',
  'fault.s': 'nop\n.word 0',
  // The unknown system call draws a warning, which shows that the run has begun.
  'forever.s': 'li a7, 999\necall\nloop: j loop',
  'odd.yaml': 'extends: functional\nname: "=1+1,\\e[2J\\x9b"',
};
const folder = mkdtempSync(join(tmpdir(), 'tagbus-'));
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
afterAll(() => rmSync(folder, { recursive: true }));

const tagbus = commandLineIn(folder);

describe.concurrent('tagbus', () => {
  test("run passes on the guest's streams and exit code, and adds a summary", async () => {
    expect(await tagbus('run streams.s -m inorder')).toEqual({
      code: 3,
      stdout: expect.stringMatching(/^text\n\nstreams.s on inorder exited with code 3\ncycles/),
      stderr: 'text',
    });
  });

  test.each([
    ['run fault.s --trace', 'kept.pb'],
    ['run fault.s --html', 'kept.html'],
    ['compare fault.s -m inorder,ooo --html', 'compared.html'],
  ])('%s writes beside an earlier file when the guest faults', async (line, name) => {
    writeFileSync(join(folder, name), 'earlier');
    expect((await tagbus(`${line} ${name}`)).stderr).toContain(`The new one is failed-${name}.`);
    expect(readFileSync(join(folder, name), 'utf8')).toBe('earlier');
    expect(readFileSync(join(folder, `failed-${name}`), 'utf8')).toContain('fault.s');
  });

  test('run --json prints JSON alone, and exits with 0', async () => {
    const { code, stdout, stderr } = await tagbus('run streams.s -m odd.yaml --json');
    expect([code, stderr]).toEqual([0, '']);
    expect(JSON.parse(stdout)).toMatchObject({
      machine: { name: '=1+1,\x1b[2J\x9b' },
      exit: { code: 3 },
      stdout: 'text',
    });
  });

  test('a fault fails even under --json', async () => {
    const { code, stdout, stderr } = await tagbus('run fault.s -m functional --json');
    expect(code).toBeGreaterThan(0);
    expect(JSON.parse(stdout).exit.reason).toBe('fault');
    expect(stderr).toMatch(/^tagbus: /);
  });

  test('every machine of a comparison gets the arguments and standard input', async () => {
    const { code, stdout } = await tagbus('compare echo.s -m functional,ooo --json -- --csv', (child) =>
      child.stdin.end('42\n'),
    );
    expect([code, ...JSON.parse(stdout).runs.map((run) => run.stdout)]).toEqual([0, '--csv42', '--csv42']);
  });

  test('compare --csv defuses names, and keeps its notes on standard error', async () => {
    const { code, stdout, stderr } = await tagbus(
      'compare chatter.s -m odd.yaml,ooo --set core.issueWidth=2 --max-cycles 1e2 --csv',
    );
    const [heading, ...rows] = stdout.trimEnd().split('\n');
    expect([code, rows.length]).toEqual([0, 2]);
    expect(heading).toMatch(/^program,machine,exitReason,exitCode,cycles,/);
    expect(rows[0]).toContain(`chatter.s,"'=1+1,\\x1b[2J\\x9b",cycleLimit,0,100,`);
    expect(stderr).toMatch(/^tagbus: warning: core.issueWidth=2 does not apply to =1/);
  });

  test('a closed standard error does not cost the results', async () => {
    const { code, stdout } = await tagbus('compare streams.s -m odd.yaml,ooo --set core.issueWidth=2', (child) =>
      child.stderr.destroy(),
    );
    expect(code).toBe(0);
    expect(stdout).toMatch(/^machine +cycles +IPC.*\n=1\+1,\\x1b.*\nooo /m);
  });

  test('nor does it hide a failure', async () => {
    expect((await tagbus('run missing.s', (child) => child.stderr.destroy())).code).toBe(1);
  });

  test.each(['run chatter.s -m functional', 'run --help'])('%s ends quietly when its reader has gone', async (line) => {
    expect(await tagbus(line, (child) => child.stdout.destroy())).toMatchObject({ code: 0, stderr: '' });
  });

  test.each([
    ['run streams.s -m functional --set predictor=gshare', 'no use for "predictor"'],
    ['run streams.s --max-cycles -1', 'Give a whole number'],
    ['compare streams.s --\x1b[2J', "unknown option '--\\x1b[2J'"],
  ])('%j fails with a message alone', async (line, message) => {
    expect(await tagbus(line)).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(message) });
  });

  test.each(['run forever.s -m ooo', 'compare forever.s -m ooo,inorder'])(
    'Ctrl-C in %s gives the results so far',
    async (line) => {
      const { code, stdout } = await tagbus(`${line} --json`, (child) =>
        child.stderr.once('data', () => child.kill('SIGINT')),
      );
      const { runs = [JSON.parse(stdout)] } = JSON.parse(stdout);
      expect(code).toBe(130);
      expect(runs).toMatchObject([{ machine: { name: 'ooo' }, exit: { reason: 'interrupted' } }]);
    },
  );

  test('list machines --json gives names and summaries', async () => {
    expect(JSON.parse((await tagbus('list machines --json')).stdout)).toContainEqual({
      name: 'ooo',
      summary: expect.any(String),
    });
  });

  test('show prints the machine with its settings', async () => {
    const { stdout } = await tagbus('show ooo --set core.labels.start=x\x9b --set memory.latencyCycles=77');
    expect(stdout).toContain('latencyCycles: 77');
    expect(stdout).toContain('start: "x\\u009b"');
  });
});
