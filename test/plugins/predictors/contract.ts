/** What every predictor must do, whatever it guesses. Most tests compare one that is disturbed with one that is not. */
import { describe, expect, it } from 'vitest';
import { Random } from '../../../kernel/index.js';
import { BranchKind } from '../../../plugins/contracts/instruction.js';
import { Direction, Guess, MAX_IN_FLIGHT } from '../../../plugins/contracts/predictor.js';
import { buildPredictor } from './harness.js';

const { NotBranch, Conditional, Direct, Indirect, Return } = BranchKind;
const STEPS = 200;

/** Some settings model hardware that a wrong path is meant to damage. */
const repairsExactly = (selection) => !/"repair":"(none|pointer)/.test(JSON.stringify(selection));

export function describePredictorContract(selection, name = JSON.stringify(selection)) {
  const build = () => buildPredictor(selection, () => ({ taken: true, nextPc: 0x40 }));
  const kindsOf = ({ predictor }) =>
    [NotBranch, Conditional, Direct, Indirect, Return].filter((kind) => kind & (predictor.kinds ?? Conditional));

  /** Makes random instructions, of the kinds that the predictor asks for, on both sides of the sign boundary. */
  function instructionsFor(built, seed) {
    const random = new Random(seed);
    const kinds = kindsOf(built);
    const address = () => (0x7fffffe0 + 4 * random.below(16)) | 0;
    const one = () => {
      const kind = kinds[random.below(kinds.length)];
      const jumps = kind !== Conditional && kind !== NotBranch;
      const taken = jumps || (kind === Conditional && random.below(2) === 0);
      const isCall = jumps && random.below(3) === 0;
      return { pc: address(), kind, isCall, taken, target: address(), directTarget: address() };
    };
    return { one, several: () => Array.from({ length: random.below(8) }, one) };
  }

  /** Guesses and statistics over one fixed run, in which `execute` takes each branch from prediction to training. */
  function observe(execute) {
    const built = build();
    const [path, others] = [instructionsFor(built, 1), instructionsFor(built, 2)];
    const guesses = Array.from({ length: STEPS }, () => execute(built, path.one(), others.several()).guess);
    return { guesses: guesses.map((guess) => Object.values(guess).join()), statistics: built.statistics() };
  }

  let baseline;
  const undisturbed = () => (baseline ??= observe((built, fields) => built.execute(fields)));
  const undoAll = ({ predictor }, fetched) => fetched.reverse().forEach(({ branch }) => predictor.undo?.(branch));

  describe(name, () => {
    it('guesses the same in every run, whichever slots the branches have', () => {
      const inLastSlot = observe((built, fields) => built.execute({ ...fields, slot: MAX_IN_FLIGHT - 1 }));
      expect(inLastSlot).toEqual(undisturbed());
    });

    it('changes nothing by predicting', () => {
      const questioned = observe((built, fields, others) => {
        for (const other of others) built.predict(other);
        return built.execute(fields);
      });
      expect(questioned).toEqual(undisturbed());
    });

    if (repairsExactly(selection)) {
      it('forgets a wrong path that is undone', () => {
        const misled = observe((built, fields, wrongPath) => {
          undoAll(built, wrongPath.map(built.fetch));
          return built.execute(fields);
        });
        expect(misled).toEqual(undisturbed());
      });

      it('learns the same from a mispredicted branch that trains before it is corrected', () => {
        const corrected = observe((built, fields, wrongPath) => {
          const { predictor } = built;
          const followed = { taken: fields.kind === Conditional ? !fields.taken : fields.taken, target: 0 };
          const fetched = built.fetch({ ...fields, ...followed });
          const younger = wrongPath.map(built.fetch);
          predictor.train(Object.assign(fetched.branch, fields, { leansTaken: fields.taken }));
          Object.assign(fetched.branch, followed);
          undoAll(built, [fetched, ...younger]);
          predictor.follow?.(Object.assign(fetched.branch, fields));
          return fetched;
        });
        expect(corrected).toEqual(undisturbed());
      });
    }

    it('comes to the same guesses about a steady branch when it trains out of order', () => {
      const settle = (order) => {
        const built = build();
        return kindsOf(built).map((kind) => {
          const fields = { pc: 4 * kind, kind, taken: kind !== Conditional && kind !== NotBranch, target: 0x80 };
          for (let round = 0; round < 50; round++) {
            const window = order.map(() => built.fetch(fields));
            for (const index of order) built.predictor.train(window[index].branch);
          }
          return built.predict(fields).guess;
        });
      };
      expect(settle([3, 0, 2, 1])).toEqual(settle([0, 1, 2, 3]));
    });

    it('leaves alone the branch, and any earlier opinion that it does not replace', () => {
      const earlier = { direction: Direction.Taken, hasTarget: true, target: 2, recognised: true };
      const overruled = [];
      const expected = [];
      observe((built, fields) => {
        const { guess: own } = built.predict(fields);
        const { guess, branch } = built.predict(fields, Object.assign(new Guess(), earlier));
        built.predictor.follow?.(branch);
        built.predictor.train(branch);
        const direction = own.direction === Direction.Unknown ? earlier.direction : own.direction;
        const target = own.hasTarget ? own.target : earlier.target;
        overruled.push(JSON.stringify([guess, Object.keys(fields).map((field) => branch[field])]));
        expected.push(JSON.stringify([{ ...earlier, direction, target }, Object.values(fields)]));
        return { guess };
      });
      expect(overruled).toEqual(expected);
    });

    it('reports its storage in whole bits, under distinct names, and the same after use', () => {
      const built = build();
      const storage = built.predictor.storage?.() ?? [];
      const sizes = storage.flatMap(({ entries, bitsPerEntry }) => [entries - 1, bitsPerEntry]);
      expect(sizes.filter((size) => !(Number.isInteger(size) && size >= 0))).toEqual([]);
      expect(new Set(storage.map((item) => item.name)).size).toBe(storage.length);
      instructionsFor(built, 1).several().forEach(built.execute);
      expect(built.predictor.storage?.() ?? []).toEqual(storage);
    });
  });
}
