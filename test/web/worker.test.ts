import { describe, expect, it } from 'vitest';
import { loadScenario } from '../../lab/input/scenario.js';
import { resolveMachine } from '../../lab/machine/resolve.js';
import { describeRun } from '../../lab/run/description.js';
import { PRESETS } from '../../plugins/machines/index.js';
import { openFiles, openScenario, outlineOf, readYaml } from '../../web/worker/documents.js';
import { formOf } from '../../web/worker/form.js';
import { editMachine, machineOf } from '../../web/worker/machine-text.js';
import { Session } from '../../web/worker/session.js';
import { prepare, workspace } from '../support/machines.js';

const { registry, files } = workspace;
const configOf = (text) => machineOf(text, registry).config;
const file = (name, text) => ({ name, bytes: new TextEncoder().encode(text) });

describe('opening', () => {
  it('gives the bundled scenarios the start and the machines that the command line gives them', () => {
    for (const [name, path] of files.bundledScenarios()) {
      // The long programs are all of one shape, and slow to assemble.
      if (path.includes('livermore-')) continue;
      if (readYaml(new TextDecoder().decode(files.read(path)), path).programs) continue;
      const original = loadScenario(name, workspace);
      const { program, machines } = openScenario(path, workspace);
      const start = ({ program: { segments, xlen }, registers, memory, arguments: words }) => [
        ...[xlen, registers, memory, words],
        segments.map(({ bytes }) => Buffer.from(bytes).toString('base64')),
      ];
      expect(start(outlineOf(program, registry).workloadFor()), name).toEqual(start(original));
      expect(
        machines.map(({ text }) => machineOf(text, registry)),
        name,
      ).toEqual((original.machines ?? []).map((choice) => resolveMachine(choice, [], workspace)));
    }
  });

  it('reads a scenario together with the files that it names, and keeps floats and arguments as written', () => {
    const { program, machines } = openFiles(
      [
        file('k.s', 'nop'),
        file('wide.yaml', 'extends: base.yaml\ncore: {issueWidth: 2}'),
        file('base.yaml', 'extends: inorder'),
        file('s.json', '{"program": "src/k.s", "init": {"f1": 4.0}, "arguments": [007], "machines": ["wide.yaml"]}'),
      ],
      registry,
    );
    expect(outlineOf(program, registry).workloadFor()).toMatchObject({
      registers: new Map([['f1', { float: 4 }]]),
      arguments: ['007'],
    });
    expect(machines.map(({ text }) => machineOf(text, registry))).toMatchObject([
      { name: 'wide', config: { core: { use: 'inorder', issueWidth: 2 } } },
    ]);
  });

  it.each([
    [file('s.yaml', 'program: k.s'), /runs k\.s\. Open the two files together/],
    [file('s.yaml', 'programs: [a, b]'), /a suite/],
    [file('s.yaml', ''), /a scenario needs/],
    [file('m.yaml', 'extends: oooo'), /Did you mean ooo/],
    [file('a.bin', '\0\0\0\0'), /not an ELF executable/],
  ])('refuses a file that it cannot use (%#)', (opened, message) => {
    expect(() => openFiles([opened], registry)).toThrow(message);
  });
});

describe('the form', () => {
  const flatten = (fields) => fields.flatMap((field) => [field, ...flatten(field.fields ?? [])]);
  const edit = (text, path, value) => editMachine(text, path.split('.'), value, registry);

  it('offers the value of every choice of every preset', () => {
    for (const { name } of PRESETS) {
      const choices = flatten(formOf(configOf(`extends: ${name}`), registry)).filter(
        ({ control }) => control === 'choice',
      );
      for (const field of choices)
        expect(
          field.choices.map((choice) => choice.name),
          name,
        ).toContain(field.value);
    }
  });

  it('changes nothing when a field is given the value that it shows', () => {
    const config = configOf('extends: ppc604');
    const settings = flatten(formOf(config, registry)).filter(({ fields, value }) => !fields && value !== '');
    expect(settings.length).toBeGreaterThan(80);
    for (const { path, value } of settings)
      expect(configOf(editMachine('extends: ppc604', path, value, registry)), path.join('.')).toEqual(config);
  });

  it('writes only what changed, and keeps the rest of a unit', () => {
    expect(edit('extends: ooo', 'core.issueWidth', '2')).toBe('extends: ooo\ncore:\n  issueWidth: 2\n');
    const { units } = configOf('extends: ooo');
    expect(configOf(edit('extends: ooo', 'units.div.count', '3')).units).toEqual({
      ...units,
      div: { ...units.div, count: 3 },
    });
  });

  it('swaps, adjusts and removes plugins', () => {
    const bimodal = edit(edit('extends: ooo', 'predictor', 'bimodal'), 'predictor.indexBits', '5');
    expect(configOf(bimodal).predictor).toMatchObject({ use: 'bimodal', indexBits: 5 });
    expect(configOf(edit(bimodal, 'btb', '')).btb).toBeUndefined();
    expect(Object.keys(configOf(edit('extends: ooo\ncaches: null', 'caches.l1d', '{}')).caches)).toEqual(['l1d']);
  });

  it('replaces a mapping that is written in one field', () => {
    expect(configOf(edit('extends: ooo', 'core.labels', '{start: go}')).core.labels).toEqual({ start: 'go' });
  });

  it('changes the core of a machine whose other changes the new one cannot use', () => {
    const text = edit('extends: tomasulo', 'stations.load.count', '2');
    expect(configOf(edit(text, 'core', 'inorder')).core.use).toBe('inorder');
  });

  it('adds an observer', () => {
    const sectionOf = (text) => formOf(configOf(text), registry).find(({ path }) => path[0] === 'observers');
    expect(sectionOf('extends: ooo').additions).toContain('checker');
    expect(sectionOf(edit('extends: ooo', 'observers.checker', '{}')).fields).toMatchObject([{ value: 'checker' }]);
  });

  it('refuses a value out of range', () => {
    expect(() => edit('extends: ooo', 'core.issueWidth', '0')).toThrow(/core\.issueWidth.* from 1 to/);
  });
});

describe('a session', () => {
  const source = 'li a7, 5\necall\nmul a0, a0, a0\nli a7, 1\necall\nli t0, 9\nl: addi t0, t0, -1\nbnez t0, l';
  const scenario = outlineOf({ name: 'p.s', source, setup: '', input: '12\n' }, registry);
  const start = () =>
    new Session(describeRun(scenario, machineOf('extends: ooo', registry)), { first: 1, last: 100 }, registry);

  it('is the same at a cycle however it got there, with input read and output written once', async () => {
    const [forward, backward] = [start(), start()];
    await backward.goTo(Infinity, {});
    expect(backward.state()).toMatchObject({ finished: true, output: '144' });
    const cycle = backward.state().cycle - 6;
    for (let next = 1; next <= cycle; next++) await forward.goTo(next, {});
    await backward.goTo(cycle, {});
    expect(backward.state()).toEqual(forward.state());
    expect(backward.freshReport().cycles).toBe(cycle + 6);
    expect(backward.freshReport()).toBeUndefined();
  });

  it('goes forward to the cycle of the next retirement', async () => {
    const simulation = prepare('li a7, 5', 'ooo');
    simulation.runThrough();
    const session = start();
    session.lookAhead(5000);
    await session.nextRetirement({});
    expect(session.state()).toMatchObject({ instructions: 1, cycle: simulation.cycle });
  });
});
