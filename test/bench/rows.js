/**
 * What is measured. A group makes one round of measurements, and gives a figure for each of its rows. The two sides
 * of every ratio run one after the other, so that a change in the host's speed affects both.
 */
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BenchError, median } from './tools.js';

const atLeast = (bound, unit = ' times') => ({
  text: `at least ${bound}${unit}`,
  unit,
  meets: (figure) => figure >= bound,
});
const atMost = (bound, unit = ' times') => ({
  text: `at most ${bound}${unit}`,
  unit,
  meets: (figure) => figure <= bound,
});
const under = (bound, unit = ' times') => ({ text: `under ${bound}${unit}`, unit, meets: (figure) => figure < bound });

/** The rounds that make each program a little over 20 M instructions. */
const PROGRAMS = [
  { name: 'mixed', target: 'RV64GC', rounds: 13 },
  { name: 'integer', target: 'RV32IM', rounds: 11 },
  { name: 'float', target: 'RV64GC', rounds: 11 },
];

const PROGRAM_MILLIONS = 20;

const TIMED_MACHINES = ['ooo', 'inorder', 'scoreboard', 'tomasulo', 'dispatch-stack', 'ppc604', 'hsp'];

/** Lengths on both sides of the one at which a run starts to be compiled, in millions of instructions. */
const BRIEF_MILLIONS = [0.1, 1, 4, 8];
const NO_SLOWER = atLeast(0.95);
const OUTSIDE_PREDICTOR = fileURLToPath(new URL('../fixtures/release-1/plugins/last-outcome.js', import.meta.url));

/** One start is too short to time reliably, so a round takes the median of this many. */
const STARTS = 15;

const SIX_INSTRUCTIONS = `
source: |
  fld f6, 32(x2)
  fld f2, 40(x2)
  fmul.d f0, f2, f4
  fsub.d f8, f2, f6
  fdiv.d f10, f0, f6
  fadd.d f6, f8, f2
init: { x2: 4096 }`;

/** The bundled programs and the outside ones, or those of them that `only` names. */
function programsOf({ program: paths = [], only }) {
  const all = [...PROGRAMS, ...paths.map((path) => ({ name: basename(path), path }))];
  const names = all.map(({ name }) => name);
  const unknown = only?.find((name) => !names.includes(name));
  if (unknown) throw new BenchError(`There is no program called ${unknown}. Choose from: ${names.join(', ')}.`);
  return all.filter(({ name }) => only?.includes(name) ?? true);
}

/** `scale` shortens every run, for a quick trial. */
export function groupsFor(tools, scale, flags) {
  const programs = programsOf(flags);
  const compile = ({ name, target, rounds }, times = 1) =>
    tools.compile(name, target, Math.max(1, Math.round(rounds * times * scale)));
  const [mixed] = PROGRAMS;
  const runIn = (dist, program, machine, words) => {
    const measured = tools.tagbus(['run', program, '-m', machine, ...words], dist);
    return { ...measured, ...measured.runs[0] };
  };
  const run = (program, machine, ...words) => runIn(undefined, program, machine, words);
  const settings = (...texts) => texts.flatMap((text) => ['--set', text]);

  /** A machine without caches of its own would have less to simulate, so it is given those of `ooo`. */
  const cached = (machine) => {
    const configOf = (name) =>
      runIn(tools.releaseOne(), compile(mixed), name, ['--max-instructions', '1']).machine.config;
    if (machine === 'functional' || Object.keys(configOf(machine).caches ?? {}).length > 0) return machine;
    const { caches, memory } = configOf('ooo');
    return tools.write(`${machine}.json`, JSON.stringify({ extends: machine, caches, memory }));
  };
  const machines = new Map();
  const withCaches = (name) => machines.get(name) ?? machines.set(name, cached(name)).get(name);

  /** Runs the first `millions` of a program's instructions. */
  const runFor = (millions, dist, program, machine, words = []) => {
    const count = Math.round(millions * 1e6 * scale);
    const file = program.path ?? compile(program, Math.ceil(1.05 * (millions / PROGRAM_MILLIONS)));
    const measured = runIn(dist, file, machine, ['--max-instructions', String(count), ...words]);
    if (measured.exit.reason === 'exit') throw new BenchError(`${program.name} ends before ${count} instructions.`);
    return { ...measured, rate: count / measured.seconds };
  };
  const speedUp = (millions, ...what) => {
    const [released, current] = [tools.releaseOne(), undefined].map((dist) => runFor(millions, dist, ...what));
    const seconds = [released, current].map((each) => `${each.seconds.toFixed(2)} s`).join(', now ');
    console.error(`  ${what[0].name}, ${millions * scale} M: ${seconds} and ${current.megabytes.toFixed(0)} MB`);
    return released.seconds / current.seconds;
  };

  const againstRelease = (name, machine, millions, target, ...words) => ({
    name: `${name}/${millions}M`,
    once: millions > PROGRAM_MILLIONS,
    rows: programs.map((program) => [
      `\`${[machine, ...words].join(' ')}\` against release 1: ${program.name}, ${millions * scale} M`,
      target,
    ]),
    round: () => programs.map((program) => speedUp(millions, program, withCaches(machine), words)),
  });

  const neverSlower = (name, what, lengths, words) => ({
    name,
    rows: lengths.map((millions) => [`\`ooo\` ${what} against release 1: ${millions * scale} M`, NO_SLOWER]),
    round: () => lengths.map((millions) => speedUp(millions, programs.at(-1), 'ooo', words)),
  });

  const againstPeer = (machine, configuration) => ({
    name: `peer/${machine}`,
    once: true,
    rows: [[`\`${machine}\` against MARSS-RISCV: ${programs.at(-1).name}, ${200 * scale} M`, atLeast(2)]],
    round() {
      const theirs = tools.peerRate(flags.peer, configuration, Math.round(200e6 * scale));
      return [runFor(200, undefined, programs.at(-1), withCaches(machine)).rate / theirs];
    },
  });
  const peerConfigurations = Object.entries({ ooo: flags.peerOoo, inorder: flags.peerInorder });

  /** How the host's time for each instruction, those of wrong paths included, grows with a setting. */
  const growth = (name, what, program, before, after) => ({
    name,
    rows: [[`Time per instruction: ${what}`, atMost(1.3)]],
    round() {
      const [first, second] = [before, after].map((words) => {
        const { seconds, stats } = run(compile(program), 'ooo', ...words);
        return seconds / stats['fetch.instructions'];
      });
      return [second / first];
    },
  });

  const trace = ['--trace', join(tools.folder, 'trace.pb')];

  return [
    ...TIMED_MACHINES.flatMap((machine) => [
      againstRelease(machine, machine, 200, atLeast(machine === 'hsp' ? 2.5 : 3)),
      againstRelease(machine, machine, 20, atLeast(1.5)),
    ]),
    againstRelease('functional', 'functional', 1000, atLeast(5)),
    againstRelease('sample', 'ooo', 1000, atLeast(2.5), '--sample'),
    neverSlower('brief', 'briefly', BRIEF_MILLIONS, []),
    neverSlower('traced', 'with `--trace`', [0.1, 4], trace),
    neverSlower(
      'outside',
      'with an outside predictor',
      [0.1, 8],
      [...['--plugin', OUTSIDE_PREDICTOR], ...settings('predictor=lastOutcome')],
    ),
    ...peerConfigurations.filter(([, file]) => file !== undefined).map((pair) => againstPeer(...pair)),
    {
      name: 'kernel',
      rows: [['Kernel against SystemC: hold model, 1,000 events pending', atLeast(4)]],
      round() {
        const [theirs, ours] = tools.holdModels(String(Math.round(20e6 * scale)));
        const [expected, reached] = [theirs, ours].map(({ stdout }) => /(\d+)\s*$/.exec(stdout)[1]);
        if (expected !== reached)
          throw new BenchError(`The hold models end at different times: ${expected}, ${reached}.`);
        return [theirs.seconds / ours.seconds];
      },
    },
    growth(
      'latency',
      'memory latency 100 to 1,000 cycles, pointer chase',
      { name: 'chase', target: 'RV64GC', rounds: 10 },
      settings('memory.latencyCycles=100'),
      settings('memory.latencyCycles=1000'),
    ),
    growth(
      'window',
      'reorder buffer 64 to 512 entries',
      mixed,
      settings('core.reorderBufferEntries=64'),
      settings('core.reorderBufferEntries=512'),
    ),
    {
      name: 'memory',
      once: true,
      rows: ['compiled', 'traced'].map((how) => [
        `Peak memory at ${40 * scale} M instructions, ${how}`,
        under(300, ' MB'),
      ]),
      round: () => [[], trace].map((words) => runFor(40, undefined, mixed, 'ooo', words).megabytes),
    },
    {
      name: 'start',
      rows: [
        ['A six-instruction `run` against `node -e 0`', under(8)],
        ['A six-instruction `compare` on seven machines against `node -e 0`', under(10)],
      ],
      round() {
        const scenario = tools.write('six.yaml', SIX_INSTRUCTIONS);
        const ratioOf = (verb) =>
          tools.tagbus([verb, scenario]).seconds / tools.measure(process.execPath, ['-e', '0']).seconds;
        const starts = Array.from({ length: Math.ceil(STARTS * scale) });
        return ['run', 'compare'].map((verb) => median(starts.map(() => ratioOf(verb))));
      },
    },
    {
      name: 'seventh',
      once: true,
      // The machines share a process, so this one row takes the time that each run reports for itself.
      rows: [['The seventh machine of a `compare`: its rate against its rate alone', atLeast(0.8)]],
      round() {
        const names = 'inorder,scoreboard,tomasulo,dispatch-stack,ppc604,hsp,ooo';
        const { runs } = tools.tagbus(['compare', compile(mixed), '-m', names]);
        return [run(compile(mixed), 'ooo').host.seconds / runs[6].host.seconds];
      },
    },
    {
      name: 'sampling',
      once: true,
      rows: [
        [`Sampling ${500 * scale} M instructions: speed against full simulation`, atLeast(5)],
        [`Sampling ${500 * scale} M instructions: error in IPC`, atMost(3, '%')],
      ],
      round() {
        const [sampled, full] = [['--sample'], []].map((words) => run(compile(mixed, 24.2), 'ooo', ...words));
        return [full.seconds / sampled.seconds, 100 * Math.abs(sampled.ipc / full.ipc - 1)];
      },
    },
    {
      name: 'programs',
      rows: [],
      /** How hard the programs are, for the reader to judge. */
      table: () => [
        [
          'Program, on `ooo`',
          'Instructions',
          'IPC',
          'Mispredictions per 1,000',
          'L1D misses per 1,000',
          'L2 misses per 1,000',
        ],
        ...PROGRAMS.map((program) => {
          const { instructions, ipc, stats } = run(compile(program), 'ooo');
          const misses = ['l1d', 'l2'].map((cache) => stats[`${cache}.readMisses`] + stats[`${cache}.writeMisses`]);
          return [
            `${program.name}, ${program.target}`,
            `${(instructions / 1e6).toFixed(1)} M`,
            ipc.toFixed(2),
            ...[stats['predictor.mispredictions'], ...misses].map((count) =>
              ((1000 * count) / instructions).toFixed(1),
            ),
          ];
        }),
      ],
    },
  ];
}
