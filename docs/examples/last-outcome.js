import { Direction, PREDICTOR } from 'tagbus/contracts';
import { definePlugin, integer } from 'tagbus/kernel';

export default definePlugin({
  kind: PREDICTOR,
  name: 'lastOutcome',
  summary: 'Expects each branch to do what it did last time',
  parameters: { indexBits: integer({ default: 10, min: 0, max: 20, description: 'Address bits that pick an entry' }) },
  create({ indexBits }) {
    const wasTaken = new Uint8Array(1 << indexBits);
    const entryOf = (branch) => (branch.pc >> 2) & (wasTaken.length - 1);
    return {
      predict(branch, guess) {
        guess.direction = wasTaken[entryOf(branch)] ? Direction.Taken : Direction.NotTaken;
      },
      train(branch) {
        wasTaken[entryOf(branch)] = branch.taken ? 1 : 0;
      },
      storage: () => [{ name: 'outcomes', entries: wasTaken.length, bitsPerEntry: 1, role: 'table' }],
    };
  },
});
