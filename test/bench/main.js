/** `npm run bench`: measures the built Tagbus against its speed targets, and prints Markdown. */
import { cpus } from 'node:os';
import { Command, InvalidArgumentError } from 'commander';
import { groupsFor } from './rows.js';
import { BenchError, median, Tools } from './tools.js';

const QUICK_SCALE = 0.08;

function parseRounds(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Number(text);
}

const command = new Command('npm run bench --')
  .argument('[ROWS...]', 'the groups of rows to measure, such as ooo, 20M, ooo/20M or kernel (default: all)')
  .option('--rounds <N>', 'how often to measure (default: 3; 1 for the longest rows, and with --quick)', parseRounds)
  .option('--quick', 'run briefly, to try the benchmarks themselves; starting up then dominates the figures')
  .option('--dist <DIR>', 'measure this build, instead of dist')
  .option('--baseline <DIR>', 'the dist folder of release 1 (default: build it from git, in .cache)')
  .option('--program <FILE...>', 'built programs to measure too, of at least 1,000 M instructions')
  .option('--only <NAME...>', 'measure only these programs')
  .option('--peer <FILE>', "MARSS-RISCV's executable")
  .option('--peer-ooo <FILE>', 'its out-of-order configuration, which boots a build of the last program')
  .option('--peer-inorder <FILE>', 'its in-order configuration, likewise')
  .parse();
const flags = command.opts();
if ((flags.peer === undefined) !== ((flags.peerOoo ?? flags.peerInorder) === undefined))
  command.error('Give --peer together with --peer-ooo or --peer-inorder.');

function markdown([headings, ...rows]) {
  return [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function rowsOf(group) {
  const count = flags.rounds ?? (flags.quick || group.once ? 1 : 3);
  const rounds = Array.from({ length: count }, (_, round) => {
    console.error(`${group.name}: round ${round + 1} of ${count}`);
    return group.round();
  });
  const digits = (figure) => figure.toFixed(figure < 3 ? 2 : figure < 30 ? 1 : 0);
  return group.rows.map(([what, target], index) => {
    const figures = rounds.map((round) => round[index]);
    const range = count === 1 ? 'one round' : `${digits(Math.min(...figures))} to ${digits(Math.max(...figures))}`;
    const figure = median(figures);
    return [what, digits(figure) + target.unit, range, target.text, target.meets(figure) ? 'met' : '**missed**'];
  });
}

/** A group that fails is reported, and does not cost the others their figures. */
function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof BenchError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
    return undefined;
  }
}

function bench(tools) {
  const all = groupsFor(tools, flags.quick ? QUICK_SCALE : 1, flags);
  const namesOf = ({ name }) => [name, ...name.split('/')];
  const names = [...new Set(all.flatMap(namesOf))];
  const unknown = command.args.find((name) => !names.includes(name));
  if (unknown) throw new BenchError(`There are no rows called ${unknown}. Choose from: ${names.join(', ')}.`);
  const groups = all.filter(
    (group) => command.args.length === 0 || namesOf(group).some((name) => command.args.includes(name)),
  );

  const host = `${cpus()[0].model}, ${cpus().length} cores; Node ${process.versions.node}.`;
  const rows = groups
    .filter((group) => group.round)
    .flatMap(
      (group) =>
        attempt(() => rowsOf(group)) ?? group.rows.map(([what, { text }]) => [what, '', '', text, '**not measured**']),
    );
  const tables = [
    rows.length > 0 && [['What', 'Median', 'Range', 'Target', 'Result'], ...rows],
    ...groups.map((group) => group.table && attempt(group.table)),
  ];
  const caution = flags.quick ? ' These are quick runs, too short to judge by.' : '';
  console.log([host + caution, ...tables.filter(Boolean).map(markdown)].join('\n\n'));
}

const tools = new Tools(flags);
try {
  attempt(() => bench(tools));
} finally {
  tools.close();
}
