/** A row of decoders that need not be alike, as in Intel's P6. Instruction i of a group goes to decoder i or waits. */
import { countOf, definePlugin, flag, integer, limit } from '../../kernel/index.js';
import { DECODERS, Route, WINDOW } from '../contracts/index.js';

export const decoderRow = definePlugin({
  kind: DECODERS,
  name: 'row',
  summary: 'A row of decoders, of which perhaps only the first few take a store',
  parameters: {
    width: integer({ default: 2, min: 1, max: 256, unit: 'decoders', description: 'How many there are.' }),
    complex: limit({
      default: 'unlimited',
      min: 1,
      max: 256,
      unit: 'decoders',
      description: 'How many of the first can take a store, or an instruction that runs alone.',
    }),
    branchEndsGroup: flag(false, 'Whether a branch or jump is the last instruction to be decoded in its cycle.'),
    queueEntries: integer({
      default: 8,
      min: 1,
      max: 1024,
      unit: 'instructions',
      description: 'The size of the queue between them and the core.',
    }),
  },
  needs: { window: WINDOW },
  create({ width, complex, branchEndsGroup, queueEntries }, { window }) {
    const complexCount = countOf(complex);
    return {
      queueEntries,
      accepts({ route, sequence }, position) {
        if (position >= width) return false;
        if (position >= complexCount && (route === Route.Store || route === Route.Serial)) return false;
        return !(branchEndsGroup && position > 0 && window.at(sequence - 1).route === Route.Control);
      },
    };
  },
});
