/**
 * Static prediction: a fixed rule for conditional branches, which learns nothing and takes no storage. RISC-V has no
 * hint bit, so lists of addresses stand for the hints that a compiler or a profile would leave in the code.
 */
import * as z from 'zod';
import { choice, definePlugin, TagbusError } from '../../kernel/index.js';
import {
  type Address,
  type Branch,
  Direction,
  formatAddress,
  type Guess,
  type Predictor,
  PREDICTOR,
} from '../contracts/index.js';

/** The directions of a backward and of a forward branch. */
const RULES = {
  never: [Direction.NotTaken, Direction.NotTaken],
  always: [Direction.Taken, Direction.Taken],
  backward: [Direction.Taken, Direction.NotTaken],
  noOpinion: [Direction.Unknown, Direction.Unknown],
};

class StaticPredictor implements Predictor {
  constructor(
    private readonly rule: readonly Direction[],
    private readonly hints: ReadonlyMap<Address, Direction> | undefined,
  ) {}

  predict(branch: Branch, guess: Guess): void {
    const offset = (branch.directTarget - branch.pc) | 0;
    const direction = this.hints?.get(branch.pc) ?? this.rule[offset < 0 ? 0 : 1];
    if (direction !== Direction.Unknown) guess.direction = direction;
  }

  train(): void {}

  storage(): [] {
    return [];
  }
}

function addresses(description: string): z.ZodType<number[] | undefined> {
  const error = 'must be a list of addresses from 0 to 0xffffffff';
  const address = z.int({ error }).min(0, { error }).max(0xffffffff, { error });
  return z.array(address, { error }).optional().meta({ description });
}

export const staticPredictor = definePlugin({
  kind: PREDICTOR,
  name: 'static',
  summary: 'Predicts directions by a fixed rule, or from a list of hints',
  parameters: {
    direction: choice(
      ['never', 'always', 'backward', 'noOpinion'],
      'never',
      'Which unlisted branches are predicted taken: none, all, or those with a negative offset, which close loops; ' +
        'noOpinion leaves them to the next predictor of a chain',
    ),
    taken: addresses('Addresses of branches that are predicted taken, whatever the rule'),
    notTaken: addresses('Addresses of branches that are predicted not taken, whatever the rule'),
  },
  create({ direction, taken = [], notTaken = [] }) {
    const hints = new Map(taken.map((pc) => [pc | 0, Direction.Taken]));
    for (const pc of notTaken) {
      if (hints.get(pc | 0) === Direction.Taken) {
        throw new TagbusError(`${formatAddress(pc)} is under both taken and notTaken. Remove it from one.`);
      }
      hints.set(pc | 0, Direction.NotTaken);
    }
    return new StaticPredictor(RULES[direction], hints.size > 0 ? hints : undefined);
  },
});
