/**
 * What is measured. A group makes one round of measurements, and gives a figure for each of its rows. The two sides
 * of every ratio run one after the other, so that a change in the host's speed affects both.
 */
import { join } from 'node:path';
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

const TIMED_MACHINES = ['ooo', 'ppc604', 'tomasulo', 'scoreboard', 'dispatch-stack', 'hsp'];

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

/** `scale` shortens every run, for a quick trial. */
export function groupsFor(tools, scale) {
  const compile = ({ name, target, rounds }, times = 1) =>
    tools.compile(name, target, Math.max(1, Math.round(rounds * times * scale)));
  const [mixed] = PROGRAMS;
  const run = (program, machine, ...flags) => {
    const measured = tools.tagbus('run', program, '-m', machine, ...flags);
    return { ...measured, ...measured.runs[0] };
  };
  const settings = (...texts) => texts.flatMap((text) => ['--set', text]);

  /** A machine without caches of its own would have less to simulate, so it is given those of `ooo`. */
  const cached = (machine) => {
    const configOf = (name) => run(compile(mixed), name, '--max-instructions', '1').machine.config;
    if (machine === 'functional' || Object.keys(configOf(machine).caches ?? {}).length > 0) return machine;
    const { caches, memory } = configOf('ooo');
    return tools.write(`${machine}.json`, JSON.stringify({ extends: machine, caches, memory }));
  };
  const machines = new Map();
  const withCaches = (name) => machines.get(name) ?? machines.set(name, cached(name)).get(name);

  const rate = (machine, least, times = 1) => ({
    name: machine,
    rows: PROGRAMS.map(({ name, target }) => [`\`${machine}\` against llvm-mca: ${name}, ${target}`, atLeast(least)]),
    round() {
      const yardstick = tools.yardstick();
      return PROGRAMS.map((program) => {
        const { instructions, seconds } = run(compile(program, times), withCaches(machine));
        return instructions / seconds / yardstick;
      });
    },
  });

  /** How the host's time for each instruction, those of wrong paths included, grows with a setting. */
  const growth = (name, what, program, before, after) => ({
    name,
    rows: [[`Time per instruction: ${what}`, atMost(1.3)]],
    round() {
      const [first, second] = [before, after].map((flags) => {
        const { seconds, stats } = run(compile(program), 'ooo', ...flags);
        return seconds / stats['fetch.instructions'];
      });
      return [second / first];
    },
  });

  const trace = ['--trace', join(tools.folder, 'trace.pb')];

  return [
    ...TIMED_MACHINES.map((machine) => rate(machine, 4)),
    rate('inorder', 8),
    // At its speed, 20 M instructions would measure little but the start of the process.
    rate('functional', 50, 5),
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
      name: 'trace',
      rows: [['Time with `--trace`', atMost(2)]],
      round: () => [run(compile(mixed), 'ooo', ...trace).seconds / run(compile(mixed), 'ooo').seconds],
    },
    {
      name: 'memory',
      once: true,
      rows: ['untraced', 'traced'].flatMap((how) => [
        [`Peak memory, ${how}: growth with ten times the instructions`, atMost(1.1)],
        [`Peak memory, ${how}`, under(300, ' MB')],
      ]),
      round: () =>
        [[], trace].flatMap((flags) => {
          const [short, long] = [4e6, 40e6].map(
            (count) => run(compile(mixed, 2), 'ooo', '--max-instructions', String(count * scale), ...flags).megabytes,
          );
          return [long / short, long];
        }),
    },
    {
      name: 'start',
      rows: ['`run` on one machine', '`compare` on seven'].map((how) => [
        `A six-instruction scenario against \`node -e 0\`: ${how}`,
        under(10),
      ]),
      round() {
        const scenario = tools.write('six.yaml', SIX_INSTRUCTIONS);
        const ratioOf = (verb) =>
          tools.tagbus(verb, scenario).seconds / tools.measure(process.execPath, ['-e', '0']).seconds;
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
        const { runs } = tools.tagbus('compare', compile(mixed), '-m', names);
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
        const [sampled, full] = [['--sample'], []].map((flags) => run(compile(mixed, 24.2), 'ooo', ...flags));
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
