/** What every predictor must do, whatever it guesses. Most checks compare one that is disturbed with one that is not. */
import { Random } from '../../kernel/index.js';
import { BranchKind, Direction, Guess, MAX_IN_FLIGHT } from '../../plugins/contracts/index.js';
import { type Check, checksOf, demand, demandSame, type Subject } from './check.js';
import { buildPredictor, type Fetched, type Fields, type PredictorBench } from './predictor-bench.js';

const { NotBranch, Conditional, Direct, Indirect, Return } = BranchKind;
const STEPS = 200;

/** Takes one branch from prediction to training. `others` are there to disturb the predictor with. */
type Execute = (bench: PredictorBench, fields: Fields, others: Fields[]) => Fetched;

function kindsOf({ predictor }: PredictorBench): BranchKind[] {
  return [NotBranch, Conditional, Direct, Indirect, Return].filter((kind) => kind & (predictor.kinds ?? Conditional));
}

/** Makes random instructions, of the kinds that the predictor asks for, on both sides of the sign boundary. */
function instructionsFor(bench: PredictorBench, seed: number): { one(): Fields; several(): Fields[] } {
  const random = new Random(seed);
  const kinds = kindsOf(bench);
  const address = (): number => (0x7fffffe0 + 4 * random.below(16)) | 0;
  const one = (): Fields => {
    const kind = kinds[random.below(kinds.length)];
    const jumps = kind !== Conditional && kind !== NotBranch;
    const taken = jumps || (kind === Conditional && random.below(2) === 0);
    const isCall = jumps && random.below(3) === 0;
    return { pc: address(), kind, isCall, taken, target: address(), directTarget: address() };
  };
  return { one, several: () => Array.from({ length: random.below(8) }, one) };
}

function undoAll({ predictor }: PredictorBench, fetched: Fetched[]): void {
  for (const { branch } of fetched.reverse()) predictor.undo?.(branch);
}

/** `exactRepair` is false for hardware that a wrong path is meant to damage. */
export function predictorChecks(subject: Subject, exactRepair: boolean): Check[] {
  const build = (): PredictorBench => buildPredictor(subject, () => ({ taken: true, nextPc: 0x40, address: 0 }));

  /** Guesses and statistics over one fixed run. */
  function observe(execute: Execute): unknown {
    const bench = build();
    const [path, others] = [instructionsFor(bench, 1), instructionsFor(bench, 2)];
    const guesses = Array.from({ length: STEPS }, () => execute(bench, path.one(), others.several()).guess);
    return { guesses, statistics: bench.statistics() };
  }

  let undisturbed: unknown;
  const makesNoDifference = (execute: Execute) => (): void => {
    undisturbed ??= observe((bench, fields) => bench.execute(fields));
    demandSame(observe(execute), undisturbed, 'the disturbed run');
  };

  const repairChecks = {
    'forgets a wrong path that is undone': makesNoDifference((bench, fields, wrongPath) => {
      undoAll(bench, wrongPath.map(bench.fetch));
      return bench.execute(fields);
    }),

    'learns the same from a mispredicted branch that trains before it is corrected': makesNoDifference(
      (bench, fields, wrongPath) => {
        const { predictor } = bench;
        const followed = { taken: fields.kind === Conditional ? !fields.taken : fields.taken, target: 0 };
        const fetched = bench.fetch({ ...fields, ...followed });
        const younger = wrongPath.map(bench.fetch);
        predictor.train(Object.assign(fetched.branch, fields, { leansTaken: fields.taken }));
        Object.assign(fetched.branch, followed);
        undoAll(bench, [fetched, ...younger]);
        predictor.follow?.(Object.assign(fetched.branch, fields));
        return fetched;
      },
    ),
  };

  return checksOf({
    'guesses the same in every run, whichever slots the branches have': makesNoDifference((bench, fields) =>
      bench.execute({ ...fields, slot: MAX_IN_FLIGHT - 1 }),
    ),

    'changes nothing by predicting': makesNoDifference((bench, fields, others) => {
      for (const other of others) bench.predict(other);
      return bench.execute(fields);
    }),

    ...(exactRepair && repairChecks),

    'comes to the same guesses about a steady branch when it trains out of order'() {
      const settle = (order: number[]): Guess[] => {
        const bench = build();
        return kindsOf(bench).map((kind) => {
          const fields = { pc: 4 * kind, kind, taken: kind !== Conditional && kind !== NotBranch, target: 0x80 };
          for (let round = 0; round < 50; round++) {
            const window = order.map(() => bench.fetch(fields));
            for (const index of order) bench.predictor.train(window[index].branch);
          }
          return bench.predict(fields).guess;
        });
      };
      demandSame(settle([3, 0, 2, 1]), settle([0, 1, 2, 3]), 'guesses');
    },

    'leaves alone the branch, and any earlier opinion that it does not replace'() {
      const earlier = { direction: Direction.Taken, hasTarget: true, target: 2, recognised: true };
      observe((bench, fields) => {
        const { guess: own } = bench.predict(fields);
        const { guess, branch } = bench.predict(fields, Object.assign(new Guess(), earlier));
        bench.predictor.follow?.(branch);
        bench.predictor.train(branch);
        const direction = own.direction === Direction.Unknown ? earlier.direction : own.direction;
        demandSame(guess, { ...earlier, direction, target: own.hasTarget ? own.target : earlier.target }, 'guess');
        demandSame(branch, { ...branch, ...fields }, 'branch');
        return { guess, branch };
      });
    },

    'reports its storage in whole bits, under distinct names, and the same after use'() {
      const bench = build();
      const storage = bench.predictor.storage?.() ?? [];
      for (const { name, entries, bitsPerEntry } of storage) {
        const whole = [entries - 1, bitsPerEntry].every((size) => Number.isInteger(size) && size >= 0);
        demand(whole, `${name} has ${entries} entries of ${bitsPerEntry} bits.`);
      }
      demand(new Set(storage.map(({ name }) => name)).size === storage.length, 'Two items of storage share a name.');
      instructionsFor(bench, 1).several().forEach(bench.execute);
      demandSame(bench.predictor.storage?.() ?? [], storage, 'storage');
    },
  });
}
