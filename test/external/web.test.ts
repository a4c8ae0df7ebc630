/** The report and the workbench, in Chromium. Every figure is checked against the command line's. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { count, json, launchBrowser, rowsOf, shows, visit } from './browser.js';
import { MAIN, tagbus } from './command.js';
import { scratchFolder, tool } from './tools.js';

const folder = scratchFolder();
const MARKUP = '</script><img src=x onerror=alert(1)><!--';
/** A stage's label may be no longer. */
const SHORT_MARKUP = '<img src=x>';

const SUM = `li t0, 30
li a0, 0
again: mul t1, t0, t0
add a0, a0, t1
addi t0, t0, -1
bnez t0, again
li a7, 1
ecall
`;

let browser, server, address, visited;

beforeAll(async () => {
  server = spawn(process.execPath, [MAIN, 'ui', '--port', '0']);
  [address] = /http:\S+/.exec(String(await once(server.stdout, 'data')))!;
  browser = await launchBrowser();
});

afterAll(async () => {
  server?.kill();
  await browser?.close();
});

afterEach(async () => {
  const { page, faults = [] } = visited ?? {};
  visited = undefined;
  const images = (await page?.locator('img[src]').count()) ?? 0;
  await page?.context().close();
  expect({ faults, images }).toEqual({ faults: [], images: 0 });
});

function write(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** A program whose output, symbol, machine and stage label all hold markup. */
function markupScenario() {
  const source = `.data\ntext: .asciz "${MARKUP}"\n.text\n.globl _start\n_start: nop\nlabel: li a0, 1\nla a1, text
    li a2, ${MARKUP.length}\nli a7, 64\necall\nli a0, 0\nli a7, 93\necall`;
  const elf = join(folder, 'markup.elf');
  tool('riscv64-unknown-elf-gcc', ['-nostdlib', '-mno-relax', '-o', elf, write('markup.s', source)]);
  tool('riscv64-unknown-elf-objcopy', ['--redefine-sym', `label=${SHORT_MARKUP.replace('=', ' ')}`, elf]);
  const machines = [{ name: MARKUP, extends: 'ooo', core: { labels: { commit: SHORT_MARKUP } } }, 'inorder'];
  return [
    write('markup.yaml', JSON.stringify({ program: 'markup.elf', summary: MARKUP, notes: MARKUP, machines })),
    elf,
  ];
}

describe('the report', () => {
  async function report(...words) {
    const path = join(folder, 'report.html');
    const results = await json(...words, '--html', path);
    visited = await visit(browser, pathToFileURL(path).href, { offline: true });
    return { page: visited.page, results, card: (name) => visited.page.getByRole('region', { name }) };
  }

  it('compares machines with the figures of the command line', async () => {
    const { page, results, card } = await report(
      'compare',
      write('sum.s', SUM),
      '-m',
      'inorder,tomasulo,ooo',
      '--window',
      '3-60',
    );
    const { runs } = results;
    expect((await rowsOf(card('Results'))).map((row) => row.slice(0, 3))).toEqual(
      runs.map(({ machine, cycles }) => [machine.name, `${(runs[0].cycles / cycles).toFixed(2)}×`, count(cycles)]),
    );
    const segments = await card('Where the cycles went')
      .getByRole('img')
      .evaluateAll((all) => all.map((each) => each.title));
    expect(segments.map((title) => Number(/(\d+) cycles/.exec(title)![1]))).toEqual(
      runs.flatMap(({ cycleCauses }) => Object.values(cycleCauses).filter(Boolean)),
    );
    await card('IPC over time').getByRole('tab', { name: 'instructions' }).click();
    await card('IPC over time').getByRole('figure', { name: 'IPC by instructions' }).locator('.u-over').hover();
    await expect.poll(() => card('IPC over time').locator('.u-legend').textContent()).toMatch(/tomasulo\d/);
    expect((await rowsOf(card('Costliest instructions'))).find(([text]) => text.startsWith('mul'))[4]).toBe('30');
    expect(await rowsOf(card('How the machines differ'))).toContainEqual(['core.issueWidth', '1', '1', '4']);

    await page.getByRole('application').first().press('Home');
    for (const side of [0, 1])
      await shows(page.getByRole('group', { name: 'Selected instruction' }).nth(side), '#3 mul x6, x5, x5');
  });

  it('gives the means over several programs, and each of them', async () => {
    const { page, results, card } = await report(
      'compare',
      'queens',
      'towers',
      '-m',
      'inorder,ooo',
      '--max-instructions',
      '3000',
    );
    expect((await rowsOf(card('Speed-up over inorder'))).at(-1)[2]).toBe(`${results.means[1].speedUp.toFixed(2)}×`);
    await page.getByRole('button', { name: 'towers' }).click();
    await shows(card('Results'), count(results.runs[3].cycles));
  });

  it.each(['run', 'compare'])('of %s keeps markup as text', async (command) => {
    const { page, card } = await report(command, markupScenario()[0]);
    expect(await card('Output').locator('pre').innerText()).toBe(MARKUP);
    await shows(card('Results'), MARKUP);
    await shows(card('Costliest instructions'), '<img src x>');
    await page.getByRole('application').first().press('Home');
    await shows(page.getByRole('group', { name: 'Selected instruction' }).first(), SHORT_MARKUP);
  });

  it('is refused before the run if it cannot be written, or its window is too large', async () => {
    expect((await tagbus('run', 'queens', '--html', join(folder, 'no', 'r.html'))).stderr).toMatch(/cannot be written/);
    expect((await tagbus('run', 'queens', '--window', '1-100001')).stderr).toMatch(/at most 100000 instructions/);
  });
});

describe('the server', () => {
  it('serves the page, on loopback, and nothing else', async () => {
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:/);
    const port = Number(new URL(address).port).toString(16).toUpperCase().padStart(4, '0');
    expect(readFileSync('/proc/net/tcp', 'utf8')).toContain(`0100007F:${port} 00000000:0000 0A`);
    expect(await (await fetch(address)).text()).toContain(`content="default-src 'none'; script-src 'sha256-`);
    for (const path of ['package.json', 'report.html', '..%2f..%2fpackage.json'])
      expect((await fetch(address + path)).status).toBe(404);
    expect((await fetch(address, { method: 'POST' })).status).toBe(405);
    expect((await tagbus('ui', '--port', new URL(address).port)).stderr).toMatch(
      /Choose another --port.*already in use/,
    );
  });
});

describe('the workbench', () => {
  async function workbench(url = address, options = {}) {
    visited = await visit(browser, url, options);
    const { page } = visited;
    const idle = () => page.locator('main[aria-busy=false]').waitFor();
    const machine = (letter) => page.getByRole('region', { name: `Machine ${letter}` });
    const user = {
      page,
      idle,
      machine,
      click: async (name) => (await page.getByRole('button', { name, exact: true }).click(), idle()),
      tab: (name, within = page) => within.getByRole('tab', { name }).click(),
      cycles: (letter) => machine(letter).getByRole('definition').first().innerText(),
      choose: (letter, label) => page.getByLabel(`Preset for machine ${letter}`).selectOption({ label }),
      async type(label, text) {
        await page.getByRole('textbox', { name: label, exact: true }).press('Control+a');
        await page.keyboard.insertText(text);
      },
      async open(paths, shown) {
        await page.locator('input[type=file]').setInputFiles(paths);
        await shows(page.locator('body'), shown);
        await idle();
      },
      async goTo(cycle) {
        await user.type('Cycle', String(cycle));
        await page.keyboard.press('Enter');
        await idle();
      },
    };
    await idle();
    return user;
  }

  it('edits, runs and compares', async () => {
    const { page, machine, click, tab, cycles, choose, type } = await workbench();
    await type('Assembly', SUM.replace('addi', 'addy'));
    await shows(page.getByRole('alert'), 'dot-product.s:5:1: unknown instruction "addy"');
    expect(await page.locator('.cm-lintRange-error').innerText()).toBe('addy');

    await type('Assembly', SUM);
    await choose('A', 'scoreboard');
    await choose('B', 'ppc604');
    await click('Run');
    const { runs } = await json('compare', write('sum.s', SUM), '-m', 'scoreboard,ppc604');
    expect([await cycles('A'), await cycles('B')]).toEqual(runs.map((run) => count(run.cycles)));
    expect(await page.locator('.cm-lintRange-error').count()).toBe(0);
    await shows(machine('B').getByRole('log'), String((30 * 31 * 61) / 6));
    await tab('Summary');
    await shows(page.getByRole('region', { name: 'Results' }), `${(runs[0].cycles / runs[1].cycles).toFixed(2)}×`);
  });

  it('steps forward and back through the tables and registers, and explains a wait', async () => {
    const { page, machine, click, idle, tab, cycles, goTo } = await workbench();
    await page.getByLabel('Example', { exact: true }).selectOption('cs252-tomasulo');
    await shows(page.getByRole('complementary'), 'cs252-tomasulo.s');
    const { snapshots } = await json('run', 'cs252-tomasulo', '--at', '3,4');
    const expectTables = async ({ cycle, tables }) => {
      expect(await cycles('A')).toBe(String(cycle));
      for (const { title, rows } of tables) {
        const texts = rows.map((row) =>
          row.map((cell) => (typeof cell === 'boolean' ? (cell ? 'yes' : 'no') : String(cell ?? ''))),
        );
        expect(await rowsOf(page.getByRole('table', { name: title, includeHidden: true }))).toEqual(texts);
      }
    };
    for (let cycle = 1; cycle <= 4; cycle++) await click('Step');
    await expectTables(snapshots[1]);
    await page.keyboard.press('F7');
    await idle();
    await expectTables(snapshots[0]);

    // As published: the multiplication writes 12 in cycle 16, and the division, which waits for it, executes from 17.
    await tab('Registers');
    await goTo(16);
    await shows(machine('A').getByLabel('f0', { exact: true }), '12');
    await click('Back');
    expect(await machine('A').getByLabel('f0', { exact: true }).getAttribute('title')).toBe('0');
    await page.getByRole('application').press('End');
    await page.keyboard.press('ArrowUp');
    const details = page.getByRole('group', { name: 'Selected instruction' });
    await expect
      .poll(() => details.innerText())
      .toMatch(/#5 fdiv\.d[^]*11 cycles before .*operand[^]*f0 from\s+#3 fmul\.d/);
    await shows(page.locator('.cm-line.marked'), 'fdiv.d');
    await details.getByRole('button', { name: '#3' }).first().click();
    await shows(details.getByRole('heading'), '#3 fmul.d');
    await click('Run');
    expect(await cycles('A')).toBe('57');
  });

  it('composes a machine in the form, saves it for the command line, and restores it from a link', async () => {
    const first = await workbench(address, { permissions: ['clipboard-read', 'clipboard-write'] });
    const { page } = first;
    await first.type('Assembly', SUM);
    await first.choose('B', 'ooo');
    await first.tab('Machine B');
    for (const section of [/^core/, /^predictor/, /^units/, /^mul/])
      await page.locator('summary', { hasText: section }).click();
    const enter = async (name, value) => (
      await page.getByLabel(name, { exact: true }).fill(value),
      page.keyboard.press('Enter')
    );
    const yaml = page.getByRole('textbox', { name: 'Machine B as YAML' });
    await enter('core.issueWidth', '0');
    await shows(page.getByRole('alert'), 'core.issueWidth');
    expect(await page.getByLabel('core.issueWidth').inputValue()).toBe('4');
    await enter('core.issueWidth', '2');
    await page.getByLabel('predictor', { exact: true }).selectOption('bimodal');
    await page.getByLabel('predictor.historyBits').waitFor({ state: 'detached' });
    await enter('units.mul.latency', '9');
    await shows(yaml, 'latency: 9');
    await first.click('Run');

    const [download] = await Promise.all([page.waitForEvent('download'), first.click('Save YAML')]);
    const saved = await json('run', write('sum.s', SUM), '-m', await download.path());
    expect(saved.machine.config).toMatchObject({
      core: { issueWidth: 2 },
      predictor: { use: 'bimodal' },
      units: { mul: { latency: 9 } },
    });
    expect(await first.cycles('B')).toBe(count(saved.cycles));

    await first.click('Copy link');
    await shows(page.getByRole('status'), 'copied');
    const link = await page.evaluate('navigator.clipboard.readText()');
    expect(visited.faults).toEqual([]);
    await page.context().close();
    const second = await workbench(link);
    await second.click('Run');
    expect(await second.cycles('B')).toBe(count(saved.cycles));
    await second.page.goto(link.slice(0, -20));
    await shows(second.page.getByRole('alert'), 'This link is damaged');
  });

  it('opens a scenario with its ELF file, and a trace, and keeps their markup as text', async () => {
    const { page, machine, click, tab, cycles, open } = await workbench();
    const [scenario, elf] = markupScenario();
    const trace = join(folder, 'markup.pb.gz');
    const run = await json('run', scenario, '--trace', trace);
    const expectText = async () => {
      expect(await cycles('A')).toBe(count(run.cycles));
      await page.getByRole('application').first().press('Home');
      await page.keyboard.press('ArrowDown');
      await shows(machine('A').getByRole('group'), '(<img src x>)');
      await shows(machine('A').getByRole('group'), SHORT_MARKUP);
      await tab('Summary');
      await shows(page.getByRole('region', { name: 'Results' }), MARKUP);
      expect(await page.locator('img[src]').count()).toBe(0);
      await tab('Pipeline');
    };
    await open([scenario], 'Open the two files together');
    await open([scenario, elf], 'An ELF executable');
    await click('Run');
    expect(await machine('A').getByRole('log').innerText()).toBe(MARKUP);
    await expectText();
    await open([trace], 'markup.pb.gz');
    await expectText();
    await open([write('junk.gz', Buffer.from([0x1f, 0x8b, 1, 2, 3]))], 'not a Tagbus trace');
  });

  it('stops a runaway program, and carries on from there', async () => {
    const { page, click, cycles, type, idle } = await workbench();
    await type('Assembly', 'li a7, 1\nforever: ecall\nj forever');
    await page.keyboard.press('Control+Enter');
    const elapsed = async () => Number((await cycles('A')).replaceAll(',', ''));
    await expect.poll(elapsed, { timeout: 30_000 }).toBeGreaterThan(100_000);
    await click('Stop');
    const stopped = await elapsed();
    await click('Step');
    expect(await elapsed()).toBe(stopped + 1);
    await page.keyboard.press('r');
    await idle();
    expect(await elapsed()).toBe(0);
  });

  it('works from a file, and from any path of another host, in either theme', async () => {
    const path = join(folder, 'site.html');
    await tagbus('ui', '--save', path);
    const host = createServer((_, response) => response.setHeader('Content-Type', 'text/html').end(readFileSync(path)));
    await once(host.listen(0, '127.0.0.1'), 'listening');
    const places = { light: pathToFileURL(path).href, dark: `http://127.0.0.1:${host.address().port}/a/b/` };
    try {
      for (const [colorScheme, url] of Object.entries(places)) {
        const { page, machine, click } = await workbench(url, { colorScheme });
        await click('Run');
        await shows(machine('A').getByRole('log'), '120');
        const isLight = () =>
          page
            .locator('canvas')
            .first()
            .evaluate((canvas) => {
              const copy = new OffscreenCanvas(1, 1).getContext('2d');
              copy.drawImage(canvas, -2, -30);
              return copy.getImageData(0, 0, 1, 1).data[0] > 128;
            });
        expect(await isLight()).toBe(colorScheme === 'light');
        await page.getByRole('button', { name: /theme/ }).click();
        await expect.poll(isLight).toBe(colorScheme === 'dark');
        expect(visited.faults).toEqual([]);
      }
    } finally {
      host.close();
      host.closeAllConnections();
    }
  });

  it('scrolls and zooms over 100,000 instructions within a frame', async () => {
    const { page, click, cycles, open, type, idle } = await workbench();
    const path = write(
      'long.s',
      SUM.replace('30', '30000').replace('addi', 'andi t2, t1, 64\nbeqz t2, on\nnop\non: addi'),
    );
    await click('Remove machine A');
    await open([path], 'long.s');
    await click('Run');
    expect(await cycles('A')).toBe(
      count(
        (await json('run', path, '-m', write('m.yaml', 'extends: ooo\ncaches: null\nmemory: {latencyCycles: 0}')))
          .cycles,
      ),
    );
    const diagram = page.getByRole('application');
    await diagram.press('End');
    await shows(page.getByRole('group', { name: 'Selected instruction' }), '#100,000');

    // What a frame costs the page's thread: the wheel's handler, and the painting that it asks for.
    const frameCosts = (canvas, wheel) =>
      new Promise((done) => {
        const costs = [];
        const pictures = new Set();
        const frame = () => {
          let began = performance.now();
          let spent = 0;
          requestAnimationFrame(() => (began = performance.now()));
          canvas.dispatchEvent(new WheelEvent('wheel', wheel));
          spent = performance.now() - began;
          requestAnimationFrame(() => {
            costs.push(spent + performance.now() - began);
            if (costs.length % 15 === 0) pictures.add(canvas.toDataURL());
            if (costs.length < 30) frame();
            else done({ median: costs.sort((a, b) => a - b)[15], moved: pictures.size > 1 });
          });
        };
        frame();
      });
    for (const wheel of [
      { deltaY: -120 },
      { deltaY: 15, ctrlKey: true },
      { deltaY: -120 },
      { deltaY: 25, ctrlKey: true },
    ]) {
      const { median, moved } = await diagram.evaluate(frameCosts, wheel);
      expect(moved).toBe(true);
      expect(median).toBeLessThan(1000 / 60);
    }

    await type('Show 100,000 instructions from', '150000');
    await page.keyboard.press('Enter');
    await idle();
    await diagram.press('Home');
    await shows(page.getByRole('group', { name: 'Selected instruction' }), '#150,000');
  });
});
