/**
 * What each preset was checked against. `published` is the source's figure and `ours` measures it; they must be equal unless
 * the row says why it `differs`. Such a row has a `tolerance`: how far each figure may lie from the published one, `within`,
 * and the `reason` for that distance. A row with no `published` has no figure to meet.
 */
import { checkedJson } from '../../external/command.js';
import { IDEAL_MEMORY, run, runToDone, scenarioOf } from '../../support/machines.js';
import { referenceCase } from '../data.js';
import { cycles, period, resultOf, runListing, stage } from './measures.js';

const HENNESSY = 'Hennessy and Patterson, *Computer Architecture: A Quantitative Approach*';
const CS252 = "The same, with cycles as in Patterson's Berkeley CS252 lectures";
const UNUSED_UNITS = 'Units for classes that the examples never use';

const textbook = [
  {
    presets: ['five-stage'],
    source: HENNESSY,
    figure: 'Cycles an element of `x[i] += s`: plain; scheduled',
    published: [8, 7],
    ours: () => [period('hp-vector-add-plain', 5), period('hp-vector-add-scheduled', 5)],
    own: 'Every hazard is drawn as a stall in ID',
  },
  {
    presets: ['cs252-scoreboard', 'cs252-tomasulo', 'cs252-rob'],
    source: CS252,
    figure: 'Cycles for the six-instruction example',
    published: [62, 57, 59],
    ours: cycles('cs252-scoreboard', 'cs252-tomasulo', 'cs252-rob'),
    own: UNUSED_UNITS,
  },
  {
    presets: ['hp-dual-issue', 'hp-dual-issue-rob'],
    source: HENNESSY,
    figure: 'The cycle in which the third branch executes',
    published: [19, 13],
    ours: () => ['no-speculation', 'speculation'].flatMap((kind) => stage(`hp-dual-issue-${kind}`, 15, 'start')()),
    own: UNUSED_UNITS,
  },
  {
    presets: ['upv-tomasulo', 'upv-rob'],
    source: 'Doménech, Duato, López et al., *Dynamic and speculative instruction scheduling*',
    figure: 'The cycle diagrams of `upv-*`',
    own: 'Cells beyond the edge of a diagram follow from its rules',
  },
  {
    presets: ['mutlu-in-order', 'mutlu-tomasulo'],
    source: 'Mutlu, *Out-of-Order Execution, DataFlow and Load/Store Handling*, 2020',
    figure: 'Cycles: no forwarding; forwarding; out of order',
    published: [31, 25, 20],
    ours: cycles('mutlu-in-order-no-forwarding', 'mutlu-in-order-forwarding', 'mutlu-tomasulo'),
    own: UNUSED_UNITS,
  },
  {
    presets: ['kroening'],
    source: 'Kröning, *Out of Order Execution (Tomasulo)*, 1997',
    figure: 'The steps of `kroening-snoop`',
    own: UNUSED_UNITS,
  },
  {
    presets: ['akram-in-order', 'akram-issue-queue', 'akram-rob'],
    source: 'Akram, *Hardware Speculation: The Key to High Performance in Modern Processors*',
    figure: 'The last cycle of each diagram',
    published: [13, 13, 18],
    ours: cycles('akram-in-order-dependent', 'akram-issue-queue', 'akram-rob'),
    own: UNUSED_UNITS,
  },
  {
    presets: ['cornell-i3l', 'cornell-io2l'],
    source: 'Yao, answers to problem set 4 of Cornell ECE 4750, 2015',
    figure: 'Cycles: in order; oldest first; best order',
    published: [27, 24, 18],
    ours: () => {
      const { timeline } = resultOf('cornell-i3l');
      const inOrder = timeline.at(-1).write - timeline[0].allocate + 1;
      return [inOrder, ...cycles('cornell-io2l-oldest-first', 'cornell-io2l-best-order')()];
    },
    own: UNUSED_UNITS,
  },
  {
    presets: ['cornell-dual-in-order', 'cornell-dual-out-of-order'],
    source: 'The same',
    figure: 'Cycles an iteration',
    published: [9, 4.5],
    ours: () => [period('cornell-dual-in-order', 7), period('cornell-dual-out-of-order', 7)],
    own: 'In order, only instructions of one fetch pair issue together',
  },
];

const theses = [
  {
    presets: ['bulpin', 'bulpin-scalar'],
    source: 'Bulpin, *Design and Simulation of a Super-Scalar CPU*, 1999',
    figure: 'Cycles on infrequent branches: never taken; 1-bit; 2-bit; in order',
    published: [542, 575, 551, 521],
    ours: () => {
      const scenario = scenarioOf(referenceCase('predictors', 'bulpin-infrequent-branch').program, '{x2: 0, x3: 0}');
      const predicting = (predictor) => ({ extends: 'bulpin', predictor });
      const machines = [predicting('static'), predicting({ counterBits: 1, start: 1 }), 'bulpin', 'bulpin-scalar'];
      return machines.map((machine) => run(scenario, machine).cycles);
    },
    differs: 'Its in-order total is one more than five stages give. The stage timing is inferred from its totals',
    tolerance: {
      within: [0, 0, 0, 1],
      reason:
        "The source's in-order totals are all one cycle above a five-stage pipeline's. The superscalar's must be exact",
    },
  },
  {
    presets: ['spsim'],
    source: 'Shah, Jain, Gupta, Rupesh and Mital, *SPSIM: SuperScalar Processor SIMulater*, 2018',
    figure: 'The last cycle of the diagrams of renaming and of the loop',
    published: [10, 34],
    ours: cycles('spsim-rename-and-issue', 'spsim-loop'),
    own: 'Where two figures break their own rules, the rules are followed',
  },
  {
    presets: ['cv32e40x'],
    source: 'Ray, *Branch prediction for a RISC-V processor core*, 2022',
    figure: 'Cycles lost to a taken branch',
    published: [2],
    ours: () => [resultOf('ray-taken-branch').stats['predictor.flushedCycles']],
    own: 'A divide takes 19 cycles, whatever its operands',
  },
  {
    presets: ['polsl-rv64'],
    source: 'Gold, *Implementacja modułu predykcji skoków mikroprocesora RISC*, 2024',
    figure: 'Flushed cycles in FizzBuzz: as built; with jumps at decode',
    published: [3240, 2646],
    ours: () =>
      [{}, { fetch: { jumpsAtDecode: true } }].map((settings) => {
        const { program } = referenceCase('predictors', 'gold-fizzbuzz-decode');
        return runToDone(program, { extends: 'polsl-rv64', ...settings }).stats['predictor.flushedCycles'];
      }),
    own: "The program, which has the original's control flow",
  },
  {
    presets: ['hsing-sequential', 'hsing-basic', 'hsing-modified'],
    source:
      'Hsing, *Efeito da Predição de Desvios e da Interrupção Precisa no Desempenho de Processadores Super Escalares*, 1993',
    figure: 'The least speed-up with 4 and with 32 entries',
    published: [2.5, 3.3],
    ours: async () => {
      const { runs } = await checkedJson('compare', 'reorder-buffer-size');
      const cyclesOf = (name) => runs.find(({ machine }) => machine.name === name).cycles;
      return [4, 32].map((entries) => Number((runs[0].cycles / cyclesOf(`${entries} entries`)).toFixed(1)));
    },
    differs: "Ours is on quicksort, with its wrong path; the thesis's seven traces are not available",
    tolerance: {
      within: [0.25, 0.5],
      reason:
        "Ours is another program, so it may differ by about half the spread of the thesis's own seven: 2.52 to 3.03 with 4 entries, and 3.28 to 4.36 with 32",
    },
  },
];

/** The geometric mean of each machine's speed-up, to the two decimals that papers print. */
async function speedUps(scenario, ...machines) {
  const { means } = await checkedJson('compare', scenario);
  return machines.map((name) => Number(means.find(({ machine }) => machine === name).speedUp.toFixed(2)));
}

function takenBranchPenalty(preset) {
  const source = 'slt t0, a0, a1\n bnez t0, 1f\n nop\n nop\n 1: addi t4, t4, 1';
  const { timeline } = run(scenarioOf(source, '{a1: 1}'), { extends: preset, ...IDEAL_MEMORY }, { timeline: true });
  return timeline[2].start - timeline[0].start - 1;
}

const historic = [
  {
    presets: ['cdc6600'],
    source: 'Thornton, *Design of a Computer: The Control Data 6600*, 1970; Ibbett, *HASE CDC 6600 Simulation Model*',
    figure: 'The order of events in the four conflicts of `cdc6600-*`',
    own: 'Which unit takes which RISC-V class',
  },
  {
    presets: ['ibm360-91'],
    source: 'Tomasulo, *An Efficient Algorithm for Exploiting Multiple Arithmetic Units*, 1967',
    figure: 'Cycles that stations save; that one register costs; an iteration of the last example',
    published: [5, 6, 11],
    ours: () => {
      const taken = (registers, scheme) => resultOf(`m91-expression-${registers}`, scheme).cycles;
      const withStations = taken('three-registers', 'stationsOnly');
      return [
        taken('three-registers', 'busyBit') - withStations,
        taken('one-register', 'stationsOnly') - withStations,
        period('m91-pde-loop', 12, 'commonDataBus'),
      ];
    },
    differs: 'The cycle rules are a reconstruction, fitted to the first two figures',
    tolerance: {
      within: [0, 0, 1],
      reason:
        'The fitted figures must be exact. The paper gives the last as a whole number of cycles, and ours is the mean of iterations that alternate in length',
    },
  },
  {
    presets: ['rs6000', 'america'],
    source: 'Grohoski, *Machine Organization of the IBM RISC System/6000 Processor*, 1990',
    figure: 'Cycles lost to a taken branch after its compare, on each; cycles a point in the 2-D transform',
    published: [3, 2, 4],
    ours: () => [takenBranchPenalty('rs6000'), takenBranchPenalty('america'), period('rs6000-2d-transform', 8)],
    own: 'Queue sizes, caches and store timing; see [the RS/6000](decoupled-machines.md)',
  },
  {
    presets: ['ds-para', 'ds-xbar', 'ds-ebus', 'ds-fpipe'],
    source:
      'Acosta, Kjelstrup and Torng, *An Instruction Issuing Approach to Enhancing Performance in Multiple Functional Unit Processors*, 1986',
    figure: 'Steps for seven adds; speed-ups of 2P and FP on the Livermore loops, on `ds-para`',
    published: [3, 1.71, 2.79],
    ours: async () => [...cycles('ds-sum8-schedule')(), ...(await speedUps('dispatch-stack-modes', '2P[16:4]', 'FP'))],
    differs: 'Our loops are compiled by GCC, not by hand. The other three presets meet derived figures only',
    tolerance: {
      within: [0, 0.25, 0.4],
      reason:
        "The seven adds are published, and must be exact. The loops' assembly is not, so the speed-ups check a trend. We allow about 15%, which keeps 2P below its limit of 2 and FP above it",
    },
  },
  {
    presets: ['ppc604', 'ppc604e', 'ppc620'],
    source: "IBM and Motorola, *PowerPC 604 RISC Microprocessor User's Manual*, 1994",
    figure: 'The timing diagram of `604-btac-hit`, on the 604',
    own: 'See [the PowerPC machines](machines.md#the-powerpc-604-604e-and-620). The 620 meets derived figures only, and the 604e none',
  },
];

async function perm(model) {
  const { program, initial } = referenceCase('static', `hsp-perm-${model}`);
  return (await runListing({ source: program, init: initial }, `hsp-${model}`, 'core.scheduler.mode=none')).cycles;
}

const scheduled = [
  {
    presets: ['hsp-base1', 'hsp-parallel', 'hsp-working'],
    source: 'Collins, *Developing a Simulator for the Hatfield Superscalar Processor*, 1993',
    figure: 'Cycles for `perm`, unscheduled',
    published: [338297, 175949, 254538],
    ours: async () => [await perm('base1'), await perm('parallel'), await perm('working')],
    own: 'Three closing cycles, which fit all three totals',
  },
  {
    presets: ['hsp-maximum', 'hsp-base2'],
    source: 'The same',
    figure: 'Parameters only: no run on them can be reproduced',
    own: 'The static scheduler',
  },
  {
    presets: ['vliw'],
    source: "Mérigot, *Parallélisme d'instructions : processeurs superscalaires et VLIW*",
    figure: 'Cycles a pass of the dot product: serial; parallel; unrolled; pipelined',
    published: [16, 8, 8, 1],
    ours: () =>
      [
        ['serial', 8],
        ['parallel', 8],
        ['unrolled', 10],
        ['pipelined', 10],
      ].map(([form, instructions]) => period(`vliw-dotp-${form}`, instructions)),
    own: 'The caches, and the static scheduler',
  },
];

const DLXWIN = ['scalar', 'pentium', 'ppc603', 'alpha21064'].map((policy) => `dlxwin-${policy}`);

const dispatch = [
  {
    presets: DLXWIN,
    source: 'Viana, *Algoritmos de Despacho de Instruções em Máquinas Super Escalares*, 1997',
    figure: 'Cycles for the copying loop',
    published: [241, 205, 100, 118],
    ours: () => DLXWIN.map((name) => resultOf('dlxwin-copy', name).cycles),
    own: "29 of 32 counts are met; the rest come from its simulator's defects. See [dispatch](dispatch.md#dlxwin)",
  },
  {
    presets: ['silva-8', 'silva-16'],
    source: 'Silva, *Otimização do Despacho de Múltiplas Instruções em Arquiteturas Super Escalares*, 2000',
    figure: 'The most comparisons in a group, on each; the most results parked by late allocation',
    published: [84, 360, 16],
    ours: () => [
      ...['silva-8', 'silva-16'].map((name) => resultOf('silva-worst-case', name).stats['core.detector.mostInGroup']),
      resultOf('silva-late-allocation').stats['core.rename.mostParked'],
    ],
    own: 'Latencies and the reorder buffer: the thesis gives no cycle counts',
  },
  {
    presets: ['rdf'],
    source:
      'Lutskyi, Dolholenko, Aksonenko and Storozhuk, *Modelling a Restricted Dataflow Implementation in a Superscalar Processor*',
    figure: 'The tags in the two renaming examples of `rdf-*`',
    own: 'Every size and latency: the paper measures nothing. One thread of its four',
  },
  {
    presets: ['sdsp'],
    source:
      'Wallace, Dagli and Bagherzadeh, *Design and Implementation of a 100 MHz Centralized Instruction Window for a Superscalar Microprocessor*, 1995',
    figure: 'Its rules only: the paper gives circuit results',
    own: 'Front end, predictors, caches, and units for division and floating point',
  },
];

const families = [
  {
    presets: ['functional', 'inorder', 'scoreboard', 'tomasulo', 'dispatch-stack', 'hsp', 'ooo'],
    source: 'QEMU, for results. Their engines are those of the rows below',
    figure: 'They model no one machine',
    own: 'Every size and latency',
  },
];

export const ROWS = [...families, ...textbook, ...theses, ...dispatch, ...historic, ...scheduled];
